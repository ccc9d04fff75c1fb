"""The algorithm, with no user interface."""
