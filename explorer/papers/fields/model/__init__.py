"""Random fields over attribute-value grammars (Abney 1997)."""
