"""Treebank grammars and their exact parser."""
