"""Rerankers that choose among a PCFG's best parses."""
