"""Which dependents a verb takes, smoothed by edits (Eisner 2002), and the rivals of that model."""
