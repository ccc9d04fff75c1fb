"""The Scores page: one module for each view, and in `sentences` the trees behind a cell."""
