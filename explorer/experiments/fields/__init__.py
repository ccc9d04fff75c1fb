"""Experiments with random fields."""
