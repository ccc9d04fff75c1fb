"""Eisner's transformation model: a frame is where a random walk of edits halts."""
