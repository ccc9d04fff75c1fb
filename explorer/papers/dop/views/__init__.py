"""The view DOP, on the page Two-level grammars."""
