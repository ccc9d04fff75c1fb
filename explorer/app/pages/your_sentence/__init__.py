"""The views of one parsed sentence, on Your sentence and beside a typed grammar."""
