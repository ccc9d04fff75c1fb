"""Markov rules, and Collins's lexicalised model 1 (1997)."""
