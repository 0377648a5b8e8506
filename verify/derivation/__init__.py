"""Closed-form resolvents, found from the optimality condition and returned only once proved."""
