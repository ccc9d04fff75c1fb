"""The Grammar page: one module for each view, and in `listing` what they share."""
