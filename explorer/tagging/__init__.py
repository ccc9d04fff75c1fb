"""From plain text to tagged words, as learned from a treebank."""
