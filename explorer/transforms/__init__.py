"""Tree transforms, each beside its inverse. Johnson's own are in `explorer.papers.johnson`."""
