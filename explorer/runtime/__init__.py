"""Jobs, caches, progress, compiling and writing: what long work needs, whatever it computes."""
