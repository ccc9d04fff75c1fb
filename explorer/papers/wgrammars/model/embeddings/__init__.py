"""Three parsers' models, each written as a W-grammar."""
