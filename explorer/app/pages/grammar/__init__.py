"""The parts of the Grammar page: one module for each view, and what they share."""
