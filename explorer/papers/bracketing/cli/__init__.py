"""The method's commands."""
