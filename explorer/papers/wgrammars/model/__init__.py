"""Constrained W-grammars, and the three parsers that are instances of them."""
