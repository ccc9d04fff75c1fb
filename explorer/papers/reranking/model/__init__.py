"""A conditional random field over each sentence's best parses."""
