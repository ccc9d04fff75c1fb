"""Data-oriented parsing: a treebank's fragments as a stochastic tree-substitution grammar.

`fragments` and `stsg` list every fragment, for small corpora. The other modules never list one, and
serve a whole treebank.
"""
