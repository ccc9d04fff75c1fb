"""The Inspect page: where its parses come from, in `runs`, and its views of them."""
