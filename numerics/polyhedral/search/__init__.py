"""The float64 search: iterate until the face is known, then finish on it."""
