"""Exact reasoning about real numbers and inner products, one case at a time."""
