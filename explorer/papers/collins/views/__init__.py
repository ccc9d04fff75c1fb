"""The view Markov, on the page Two-level grammars."""
