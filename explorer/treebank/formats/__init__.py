"""One module for each file format. `treebank/reading.py` lists them, and says how to add one."""
