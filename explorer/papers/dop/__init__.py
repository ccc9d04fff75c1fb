"""Data-oriented parsing (Bod 1995)."""
