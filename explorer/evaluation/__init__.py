"""Models by name, and how they are trained, scored and compared."""
