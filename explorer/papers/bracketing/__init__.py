"""Transformation-based bracketing (Brill 1993)."""
