"""The parts of Before and after: building a pipeline, and walking a tree through it."""
