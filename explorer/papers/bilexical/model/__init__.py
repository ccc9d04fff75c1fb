"""Split bilexical grammars (Eisner 1996): each word has a left and a right automaton."""
