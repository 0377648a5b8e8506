"""The projection onto V = {x : Lx = b}, for dense or sparse L with any rank."""

import numpy as np
from scipy import sparse

from numerics.errors import InputError
from numerics.polyhedral.aliases import Floats, Matrix
from numerics.polyhedral.search.program import TINY, Program, largest
from numerics.polyhedral.search.scaling import normalise_rows
from numerics.polyhedral.search.systems import Pivoted, fast_system

_REFINEMENTS = 30
_ROUNDING = 1e-15
_SOLVABLE = 1e-11


class AffineProjector:
    """P_V x = x + Lᵀ(LLᵀ)⁺(b − Lx), from one factorisation. Raises InputError if V is empty."""

    def __init__(self, L: Matrix, b: Floats) -> None:
        matrix = sparse.csc_array(L, dtype=float) if sparse.issparse(L) else np.asarray(L, float)
        zeros = np.zeros(matrix.shape[1])
        everywhere = Program(
            L=matrix,
            b=np.asarray(b, float),
            lower=zeros - np.inf,
            upper=zeros + np.inf,
            z=zeros,
            give=zeros + 1,
            pull=zeros,
        )
        self._program = normalise_rows(everywhere).program
        # Only the pivoted factors can tell nearly dependent rows from contradictory ones.
        for make_system, delta in ((fast_system, 1e-14), (Pivoted, 1e-22)):
            self._solve = make_system(self._program).projection(delta)
            if self._refine(zeros)[1] <= _SOLVABLE:
                return
        raise InputError("b: the equations Lx = b contradict each other, so V is empty")

    def project(self, x: Floats) -> Floats:
        return self._refine(x)[0]

    def _refine(self, x: Floats) -> tuple[Floats, float]:
        """The projection, and the relative error with which it meets the equations."""
        program, error = self._program, np.inf
        lack, size = program.b - program.L @ x, max(largest(x), largest(program.b), TINY)
        for _ in range(_REFINEMENTS):
            x = x + program.transpose @ self._solve(lack)
            lack = program.b - program.L @ x
            previous, error = error, largest(lack) / max(size, largest(x))
            if not _ROUNDING < error < 0.7 * previous:
                break
        return x, error
