"""Markov rules: a phrase generates its head child, then its modifiers from the head outward."""
