"""Split bilexical grammars and Eisner's dependency parser."""
