"""Maximally monotone operators, each known by its resolvent."""
