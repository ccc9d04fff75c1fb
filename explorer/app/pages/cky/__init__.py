"""The page CKY by hand: a course's own grammar, and the textbook's table."""
