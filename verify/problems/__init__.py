"""Problem files: tell their kind, read them and hand them to a solver."""
