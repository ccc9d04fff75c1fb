"""Data-oriented parsing at work on a small corpus, and on one tree of a treebank."""
