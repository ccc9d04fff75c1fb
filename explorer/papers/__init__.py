"""One folder for each method. The README in each says where to begin."""
