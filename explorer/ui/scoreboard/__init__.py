"""The views of Scores."""
