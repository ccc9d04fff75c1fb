"""The models of a verb's frames: Eisner's transformation model, and his baselines."""
