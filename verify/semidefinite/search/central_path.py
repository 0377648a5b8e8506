"""A primal–dual interior-point method whose every iterate is strictly feasible.

Rounding to a certificate needs that, and sometimes more digits than a float has. General solvers
give neither: Clarabel's iterates approach the optimum from outside, in float64.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from verify.semidefinite.search import precision
from verify.semidefinite.search.precision import Array, floats, like, product

_MAX_STEPS = 150
_STALLED = 1e-3  # the length of a step that is no progress
_ILL_CONDITIONED = 1e-6  # the ratio of a Cholesky factor's least pivot to its largest


@dataclass(frozen=True)
class Pencil:
    """Numbers and symmetric matrices that are linear in a point. Axis 0 runs over its entries."""

    rows: Array
    blocks: list[Array]

    def rows_at(self, point: Array) -> Array:
        return product(self.rows.T, point)

    def blocks_at(self, point: Array) -> list[Array]:
        return [product(_flat(block).T, point).reshape(block.shape[1:]) for block in self.blocks]

    def along(self, directions: Array) -> "Pencil":
        """The pencil in the coordinates of these directions, one a row."""
        count = len(directions)
        blocks = [product(directions, _flat(b)).reshape(count, *b.shape[1:]) for b in self.blocks]
        return Pencil(product(directions, self.rows), blocks)

    @property
    def order(self) -> int:
        return self.rows.shape[1] + sum(block.shape[1] for block in self.blocks)

    @property
    def trace(self) -> Array:
        return self.rows.sum(axis=1) + sum(np.trace(b, axis1=1, axis2=2) for b in self.blocks)


class Iterate(NamedTuple):
    """If `infeasibility` is negligible, the maximum is at most `value` + `gap`."""

    point: Array
    value: Any  # in the precision of the point
    gap: float
    infeasibility: float


class _Pair(NamedTuple):
    """An element of the cone, or a direction in it."""

    rows: Array
    blocks: list[Array]

    def moved(self, length: float, direction: "_Pair") -> "_Pair":
        pairs = zip(self.blocks, direction.blocks, strict=True)
        blocks = [like(block, block + length * step) for block, step in pairs]
        return _Pair(like(self.rows, self.rows + length * direction.rows), blocks)

    def dot(self, other: "_Pair") -> float:
        pairs = zip((self.rows, *self.blocks), (other.rows, *other.blocks), strict=True)
        return float(sum((mine * theirs).sum() for mine, theirs in pairs))


def follow(pencil: Pencil, objective: Array) -> Iterator[Iterate]:
    """Maximise ⟨objective, point⟩ with point[0] = 1, for as long as rounding allows.

    The pencil must be positive at the first unit vector, which is the start.
    """
    point = like(pencil.rows, np.eye(len(objective))[0])
    moving = Pencil(pencil.rows[1:], [block[1:] for block in pencil.blocks])
    slack = _Pair(pencil.rows[0], [block[0] for block in pencil.blocks])
    try:
        dual = _Pair(1 / slack.rows, list(map(precision.inverse, slack.blocks)))
        infeasibility = 1.0
        for _ in range(_MAX_STEPS):
            newton = _Newton(moving, objective[1:], slack, dual)
            yield Iterate(point, (objective * point).sum(), slack.dot(dual), infeasibility)
            step, length, dual_step, dual_length = newton.step()
            if max(length, dual_length) < _STALLED:
                return
            point = like(point, point + length * np.concatenate([[0], step]))
            slack = _Pair(pencil.rows_at(point), pencil.blocks_at(point))
            dual = dual.moved(dual_length, dual_step)
            infeasibility *= 1 - dual_length
    except np.linalg.LinAlgError:  # as close to the boundary as rounding allows
        return


class _Newton:
    """Mehrotra's predictor and corrector along the Helmberg–Kojima–Monteiro direction."""

    def __init__(self, pencil: Pencil, objective: Array, slack: _Pair, dual: _Pair) -> None:
        if not (floats(slack.rows) > 0).all():
            raise np.linalg.LinAlgError("a row is not positive")
        self._pencil, self._objective, self._slack, self._dual = pencil, objective, slack, dual
        self._roots = [precision.inverse(precision.cholesky(block)) for block in slack.blocks]
        self._inverses = [precision.gram(root.T) for root in self._roots]
        self._dual_factors = list(map(precision.cholesky, dual.blocks))

    def step(self) -> tuple[Array, float, _Pair, float]:
        slack, dual = self._slack, self._dual
        solve, dual_roots = self._schur_solver(), list(map(precision.inverse, self._dual_factors))
        nothing = _Pair(0 * slack.rows, [0 * block for block in slack.blocks])
        _, slack_step, dual_step = self._towards(nothing, solve)
        reach = _length(slack, self._roots, slack_step), _length(dual, dual_roots, dual_step)
        gap = slack.dot(dual)
        predicted = slack.moved(reach[0], slack_step).dot(dual.moved(reach[1], dual_step))
        centre = max(predicted / gap, 0) ** max(1, 3 * min(reach) ** 2) * gap / self._pencil.order
        parts = zip(self._inverses, slack_step.blocks, dual_step.blocks, strict=True)
        target = _Pair(
            (centre - slack_step.rows * dual_step.rows) / slack.rows,
            [centre * inverse - product(inverse, product(a, b)) for inverse, a, b in parts],
        )
        step, slack_step, dual_step = self._towards(target, solve)
        length = _length(slack, self._roots, slack_step)
        return step, length, dual_step, _length(dual, dual_roots, dual_step)

    def _schur_solver(self) -> Callable[[Array], Array]:
        from scipy.linalg import cho_solve

        scaled = [self._pencil.rows * np.sqrt(self._dual.rows / self._slack.rows)]
        parts = zip(self._pencil.blocks, self._roots, self._dual_factors, strict=True)
        for block, root, factor in parts:
            half = product(block.reshape(-1, len(root)), factor).reshape(block.shape)
            whole = product(half.transpose(0, 2, 1).reshape(-1, len(root)), root.T)
            scaled.append(whole.reshape(len(block), -1))
        rows = np.concatenate(scaled, axis=1)
        if precision.is_long(rows):
            return partial(precision.solve, precision.gram(rows))
        sizes = np.sqrt(np.einsum("ij,ij->i", rows, rows))
        upper = _triangular_factor(rows / sizes[:, None])
        return lambda right: cho_solve((upper, False), right / sizes, check_finite=False) / sizes

    def _towards(self, target: _Pair, solve: Callable[[Array], Array]) -> tuple[Any, _Pair, _Pair]:
        pencil, slack, dual = self._pencil, self._slack, self._dual
        right = self._objective + product(pencil.rows, target.rows)
        for block, aim in zip(pencil.blocks, target.blocks, strict=True):
            right = right + product(_flat(block), aim.ravel())
        step = solve(right)
        change = _Pair(pencil.rows_at(step), pencil.blocks_at(step))
        parts = zip(target.blocks, dual.blocks, self._inverses, change.blocks, strict=True)
        blocks = [aim - x - product(inverse, product(d, x)) for aim, x, inverse, d in parts]
        rows = target.rows - dual.rows - change.rows * dual.rows / slack.rows
        return step, change, _Pair(rows, [(block + block.T) / 2 for block in blocks])


def _triangular_factor(rows: Array) -> Array:
    """U with UᵀU = rows·rowsᵀ. Forming that product is quicker, but loses half the digits."""
    from scipy.linalg import qr

    try:
        lower = np.linalg.cholesky(rows @ rows.T)
        if np.diagonal(lower).min() > _ILL_CONDITIONED:
            return lower.T
    except np.linalg.LinAlgError:
        pass
    upper = qr(rows.T, mode="r", check_finite=False)[0][: len(rows)]
    if len(upper) < len(rows) or not np.abs(np.diagonal(upper)).min() > 0:
        raise np.linalg.LinAlgError("the directions are dependent")
    return upper


def _length(start: _Pair, inverse_roots: list[Array], step: _Pair) -> float:
    """How much of a step stays well inside the cone."""
    least = floats(step.rows / start.rows).min(initial=0)
    for root, block in zip(inverse_roots, step.blocks, strict=True):
        relative = floats(product(root, product(block, root.T)))
        least = min(least, np.linalg.eigvalsh(relative)[0])
    return 0.93 / max(-least, 0.93)


def _flat(block: Array) -> Array:
    return block.reshape(len(block), block.shape[1] ** 2)
