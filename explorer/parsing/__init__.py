"""Grammars, charts and the algorithms that several models share."""
