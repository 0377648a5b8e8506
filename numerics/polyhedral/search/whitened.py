"""The gap problem of a dense L as least squares: minimise ‖C⁻¹(Lx − b)‖, with CCᵀ = L give Lᵀ."""

import numpy as np
from scipy.linalg import blas

from numerics.polyhedral.aliases import Floats, Indices
from numerics.polyhedral.search.program import Program
from numerics.polyhedral.search.systems import Cholesky, NormalEquations, Solve


class Whitened(NormalEquations):
    """Eliminates dμ where fewer coordinates move than L has rows.

    The columns of C⁻¹L are computed as faces need them and kept with their inner products, so
    a face after the first costs one small factorisation. `face` is the latest, on `moving`.
    """

    regularisation = (1e-14, 1e-14)

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        rows, columns = program.L.shape
        self.metric = Cholesky(self.give_gram, self.regularisation[1])
        self._slot = np.full(columns, -1)
        self._columns, self._products = np.empty((0, rows)), np.empty((0, 0))
        self.moving, self.face = np.empty(0, int), Cholesky(self._products, 0.0)

    def projection(self, delta: float) -> Cholesky:
        return self.metric

    def columns(self, chosen: Indices) -> Floats:
        """Those columns of C⁻¹L, one a row."""
        taken = self.program.L.take(chosen, axis=1).T
        return blas.dtrsm(1.0, self.metric.lower, taken, side=1, lower=1, trans_a=1, overwrite_b=1)

    def factor(self, theta: Floats, delta: float) -> Solve:
        moving = theta.nonzero()[0]
        if moving.size > len(self.program.b):
            rho, delta = NormalEquations.regularisation
            return super().factor(np.minimum(theta, 1 / rho), delta)
        slots = self._slots(moving)
        self.moving = moving
        self.face = Cholesky(self._products.take(slots, 0).take(slots, 1), 1 / theta[moving])
        return self.solve

    def solve(self, f: Floats, r: Floats) -> tuple[Floats, Floats]:
        slots, whitened = self._slot[self.moving], self.metric.forward(r)
        dx, spread = np.zeros(f.size), np.zeros(len(self._columns))
        moves = self.face(f[self.moving] + (self._columns @ whitened)[slots])
        dx[self.moving] = spread[slots] = moves
        return dx, self.metric.backward(whitened - spread @ self._columns)

    def _slots(self, wanted: Indices) -> Indices:
        if len(self._columns) > 2 * len(self.program.b):  # the products must not grow to d × d
            self._slot[:] = -1
            self._columns, self._products = self._columns[:0], self._products[:0, :0]
        new, old = wanted[self._slot[wanted] < 0], len(self._columns)
        if new.size:
            self._slot[new] = np.arange(old, old + new.size)
            added = self.columns(new)
            products = np.empty((old + new.size,) * 2)
            products[:old, :old], products[old:, old:] = self._products, added @ added.T
            products[:old, old:] = self._columns @ added.T
            products[old:, :old] = products[:old, old:].T
            self._products = products
            self._columns = np.concatenate([self._columns, added]) if old else added
        return self._slot[wanted]
