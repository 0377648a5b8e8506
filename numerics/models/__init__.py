"""Explain and repair infeasible linear models."""
