"""The gap vector and the normal solution of two maximally monotone operators."""
