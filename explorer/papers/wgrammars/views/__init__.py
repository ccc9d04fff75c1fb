"""The views of Two-level grammars, and the page Head words."""
