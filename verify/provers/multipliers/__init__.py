"""Quadratic inequalities between vectors, proved by nonnegative multipliers and a sum of squares.

`search` finds certificates with the help of floating point and is not trusted. `checker` verifies
them exactly and shares no code with it.
"""
