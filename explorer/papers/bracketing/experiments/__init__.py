"""Experiments on the model: settings in, results out."""
