"""Rows of floats that depend on others except for rounding.

A row computed as the sum of two others is, in binary, one more equation: an arbitrary one, which
moves the answer far. Nobody means that. Ill-conditioned rows are another matter and are kept:
they have no clear step from a sound rank down to rounding noise.
"""

import math
from typing import Any

import numpy as np
from scipy import linalg, sparse

from numerics.errors import InputError
from numerics.polyhedral.aliases import Floats, Indices, Mask
from numerics.polyhedral.certificate.inverses import EPSILON
from numerics.polyhedral.data import Numbers
from numerics.polyhedral.errors import listing
from numerics.polyhedral.finish.clock import Clock
from numerics.polyhedral.finish.rows import independent_rows
from numerics.polyhedral.problem import Problem

_SOUND = 1e-6  # the least distance of a unit row from the span of those before it
_NOISE = 4 * EPSILON
_MAX_FILLED = 4_000_000  # entries of a sparse L, zeros included


def rounded_repeats(problem: Problem, clock: Clock) -> Mask:
    """The equations to leave out; none if exact arithmetic finds the same dependence."""
    matrix, none = problem.floats.L, np.zeros(len(problem.b.floats), dtype=bool)
    rounded_matrix, rounded_b = _may_be_noisy(problem.L.entries), _may_be_noisy(problem.b)
    too_large = sparse.issparse(matrix) and math.prod(matrix.shape) > _MAX_FILLED
    if too_large or not (rounded_matrix or rounded_b):
        return none
    with np.errstate(all="ignore"):
        repeats, contradicting = _nearly_dependent(matrix, problem.floats.b)
    if not repeats.any():
        return none
    try:
        dependent = ~independent_rows(problem, clock)
    except InputError:
        if contradicting.any() or not rounded_b:
            raise
        return repeats
    if dependent.sum() == repeats.sum() or not rounded_matrix:
        return none
    if contradicting.any():
        raise InputError(
            f"b: the affine set V is empty: rows {listing(np.flatnonzero(contradicting))} of "
            "Lx = b contradict each other to within rounding; if every bit of L is meant, "
            "ask for the exact answer"
        )
    return repeats


def _may_be_noisy(numbers: Numbers) -> bool:
    """Binary floats may come from arithmetic; integers, decimals and fractions were chosen."""
    return not numbers.rounded and bool(np.any(numbers.floats % 1))


def _nearly_dependent(matrix: Any, b: Floats) -> tuple[Mask, Mask]:
    """The rows that repeat others, and those of one dependence that b contradicts."""
    repeats, contradicting = np.zeros((2, len(b)), dtype=bool)
    matrix = matrix.toarray() if sparse.issparse(matrix) else matrix
    sizes = np.linalg.norm(matrix, axis=1)
    scale = np.ldexp(1.0, -np.frexp(sizes)[1])
    rows, b = matrix * scale[:, np.newaxis], b * scale
    if not (np.isfinite(sizes).all() and np.isfinite(b).all()):
        return repeats, contradicting
    basis, triangle, order = linalg.qr(rows.T, mode="economic", pivoting=True)
    rank = int(np.sum(abs(triangle.diagonal()) > _SOUND))
    kept, rest = order[:rank], order[rank:]
    if not rank or not rest.size:
        return repeats, contradicting
    basis, triangle = basis[:, :rank], triangle[:rank, :rank]
    shares = _shares(rows, kept, rest, basis, triangle)

    def misfit(array: Floats, terms: Floats) -> Mask:
        excess = array[rest] - shares @ array[kept].astype(np.longdouble)
        return abs(excess) > _NOISE * (terms[rest] + abs(shares) @ terms[kept])

    if not misfit(rows, abs(rows)).any():
        repeats[rest] = True
        point = basis @ linalg.solve_triangular(triangle, b[kept], trans="T")
        for row in np.flatnonzero(misfit(b, 4 * (abs(b) + abs(rows) @ abs(point))))[:1]:
            contradicting[rest[row]], contradicting[kept] = True, shares[row] != 0
    return repeats, contradicting


def _shares(rows: Floats, kept: Indices, rest: Indices, basis: Floats, triangle: Floats) -> Floats:
    """The other rows as least-squares combinations of the kept ones, without stray terms."""
    shares = np.zeros((len(rest), len(kept)), dtype=np.longdouble)
    for _ in range(2):
        excess = (rows[rest] - shares @ rows[kept]).astype(float)
        shares += linalg.solve_triangular(triangle, basis.T @ excess.T).T
    return np.where(abs(shares) > 100 * _NOISE, shares, 0)
