"""A course's own grammar, in plain Python: reading it, Chomsky normal form, CKY and counting.

Start with `cky.py`, which is the textbook's algorithm. Nothing here waits for a compiler.
"""
