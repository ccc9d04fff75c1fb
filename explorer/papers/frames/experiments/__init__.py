"""Experiments on the frames of verbs (Eisner 2002)."""
