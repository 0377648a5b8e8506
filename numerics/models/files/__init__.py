"""Read and write MPS and LP files."""
