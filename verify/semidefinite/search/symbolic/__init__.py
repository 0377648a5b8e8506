"""Certificates whose weights are rational functions of the parameters.

The multipliers that cancel all function values form an affine `family`. Equations that `guesses`
proposes pin it down to one member; each is kept only if numerical solves at sample parameters stay
feasible. `covering` deals with the parts of the region where that member fails, and `scaling`
first sets to 1 the parameters that only choose a unit.
"""
