"""Bounds on K⁻¹r, proved or estimated, for a matrix K known through its float64 rounding.

`sizes` bounds the row sums of |K|, and also those of the terms that were added to form K.
"""

from typing import Any, Protocol

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import LinearOperator, onenormest, splu

from numerics.polyhedral.aliases import Floats

EPSILON = float(np.finfo(float).eps)  # twice the unit roundoff, which absorbs second-order terms
_SAFETY = 10  # Hager's estimate of a norm is rarely low by a factor of 3


class IrregularFace(Exception):
    """The face's matrix is singular, or too near that for float64 to tell."""


class Inverse(Protocol):
    def solve(self, residual: Floats) -> Floats: ...

    def bound(self, residual: Floats) -> Floats:
        """Of |K⁻¹r|, entry by entry, for all r with |r| ≤ `residual`."""


class ProvedInverse:
    """If ‖I − RK‖ < 1 for some R, then K is regular and e = K⁻¹r has |e| ≤ |Rr| + |I − RK||e|.

    Rounding is bounded in advance: a sum of n products, in any order, is off by at most
    n × EPSILON times the sum of their sizes. `terms` counts those behind an entry of K.
    """

    def __init__(self, matrix: Any, sizes: Floats, terms: int) -> None:
        dense = matrix.toarray() if sparse.issparse(matrix) else matrix
        try:
            self._inverse = np.linalg.inv(dense)
        except np.linalg.LinAlgError as error:
            raise IrregularFace from error
        self._absolute = abs(self._inverse)
        defect = abs(np.eye(len(sizes)) - self._inverse @ dense).sum(axis=1)
        self._spread = defect + (terms + len(sizes)) * EPSILON * (self._absolute @ sizes)
        if not (self._spread < 0.25).all():
            raise IrregularFace

    def solve(self, residual: Floats) -> Floats:
        return self._inverse @ residual

    def bound(self, residual: Floats) -> Floats:
        direct = self._absolute @ residual
        return 1.01 * (direct + self._spread * direct.max(initial=0) / 0.75)


class EstimatedInverse:
    """An LU factorisation with a condition estimate, as in LAPACK's error bounds."""

    def __init__(self, matrix: Any, sizes: Floats) -> None:
        if sparse.issparse(matrix):
            try:
                factors = splu(sparse.csc_array(matrix))
            except RuntimeError as error:
                raise IrregularFace from error
            self.solve = factors.solve
            transposed = lambda vector: factors.solve(vector, "T")  # noqa: E731
            operator = LinearOperator(matrix.shape, transposed, factors.solve, dtype=float)
            self._norm = _SAFETY * onenormest(operator, t=1)
        else:
            lu, pivots, singular = lapack.dgetrf(matrix)
            reciprocal = 0 if singular else lapack.dgecon(lu, 1.0, norm="I")[0]
            self.solve = lambda residual: lapack.dgetrs(lu, pivots, residual)[0]
            self._norm = _SAFETY / reciprocal if reciprocal > 0 else np.inf
        if not self._norm * sizes.max() * EPSILON < 0.01:
            raise IrregularFace

    def bound(self, residual: Floats) -> Floats:
        return np.full(len(residual), self._norm * residual.max())
