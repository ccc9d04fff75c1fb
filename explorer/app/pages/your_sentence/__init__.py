"""The page Your sentence. Grammar shows its parses and its chart too, for a typed grammar."""
