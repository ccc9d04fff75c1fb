"""Choosing again among a PCFG's best parses."""
