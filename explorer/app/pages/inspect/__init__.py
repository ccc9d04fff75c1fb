"""The parts of the Inspect page: where its parses come from, and its views of them."""
