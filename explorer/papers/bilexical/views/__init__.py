"""The view Bilexical, on the page Two-level grammars."""
