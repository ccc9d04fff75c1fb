"""Constrained W-grammars, and the three parsers that they unite."""
