"""Rows of L that depend on others, found and verified exactly."""

import numpy as np

from numerics.errors import InputError
from numerics.polyhedral.aliases import Mask
from numerics.polyhedral.errors import listing
from numerics.polyhedral.finish.clock import Clock
from numerics.polyhedral.finish.lifting import LinearSystem
from numerics.polyhedral.matrices import zeros
from numerics.polyhedral.problem import Problem

_ROUNDING = 1e-12


def independent_rows(problem: Problem, clock: Clock) -> Mask:
    """Rows that alone define V = {x : Lx = b}. Raises `InputError` if V is empty."""
    data = problem.exact
    matrix, rhs = data.L.integers, data.b * data.L.denominators
    system = LinearSystem(matrix.T, clock)
    needed = ~system.undetermined
    for row in np.flatnonzero(system.undetermined):
        choice = zeros(len(rhs))
        choice[row] = 1
        dependence = system.solve(zeros(matrix.shape[1]), choice)
        if dependence is None:  # the row is dependent only modulo the prime
            needed[row] = True
        elif mismatch := abs(dependence.values @ rhs):
            slight = mismatch / (abs(dependence.values) @ abs(rhs)) < _ROUNDING
            raise InputError(_empty_message(np.flatnonzero(dependence.values).tolist(), slight))
    return needed


def _empty_message(rows: list[int], slight: bool) -> str:
    cause = f"rows {listing(rows)} of Lx = b contradict each other"
    if len(rows) == 1:
        cause = f"row {listing(rows)} of L is zero and its entry of b is not"
    advice = "; they differ only by rounding, so drop one or give exact numbers" if slight else ""
    return f"b: the affine set V is empty: {cause}{advice}"
