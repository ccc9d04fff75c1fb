"""The views of Random fields."""
