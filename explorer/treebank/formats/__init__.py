"""How treebanks are written in files."""
