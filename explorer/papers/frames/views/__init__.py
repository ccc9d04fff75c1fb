"""The views of Transformation graph."""
