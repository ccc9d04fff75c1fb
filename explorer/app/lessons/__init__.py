"""Lessons: their file format, the numbers in their text, and the bar above the page."""
