"""The view Bilexical parser, on the page Head words."""
