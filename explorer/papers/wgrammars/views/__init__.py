"""The views of Two-level grammars."""
