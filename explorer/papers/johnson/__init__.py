"""Tree transforms for PCFGs (Johnson 1998)."""
