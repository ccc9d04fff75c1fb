"""Transformational smoothing of verb frames (Eisner 2002)."""
