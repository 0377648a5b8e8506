"""Resolvents in more than one dimension, by reduction to the line or by active sets."""
