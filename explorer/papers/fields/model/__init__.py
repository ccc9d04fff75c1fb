"""Random fields over attribute-value grammars (Abney 1997), and over a parser's k best trees."""
