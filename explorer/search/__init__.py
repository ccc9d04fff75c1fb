"""Finding subtrees: the pattern language and its matcher."""

MAX_SECONDS = 10.0
"""One pattern may take this much processor time. It is here, so that `--help` needs no NumPy."""
