"""Models beyond the PCFG, one package each. They do not import each other."""
