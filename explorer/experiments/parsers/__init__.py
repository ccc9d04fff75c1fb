"""The models that parse a test set: how each is trained, and its name."""
