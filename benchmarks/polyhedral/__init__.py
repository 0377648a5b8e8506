"""Benchmarks of `solve_polyhedral`."""
