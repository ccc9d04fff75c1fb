"""Lessons at work: their shelf, their figures, and the bar above the page."""
