"""The views of Bracketing rules."""
