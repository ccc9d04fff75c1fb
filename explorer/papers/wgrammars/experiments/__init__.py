"""Experiments with two-level grammars."""
