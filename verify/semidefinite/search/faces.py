"""Points in the relative interior of a cone, from where rounding cannot leave it.

A tight inequality has a cone without interior. The central path shows which rows and which
directions of the blocks vanish on all of it; those are read as fractions and become exact
equations, until an interior is left. This is facial reduction.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from flint import fmpq

from verify.semidefinite.coefficients import Coefficient
from verify.semidefinite.search import precision
from verify.semidefinite.search.central_path import Iterate, Pencil, follow
from verify.semidefinite.search.cones import Block, Chart, Cone, Linear
from verify.semidefinite.search.exact import recognised
from verify.semidefinite.search.precision import Array, floats, is_long, like, product

_GAPS = {False: 1e-11, True: 1e-64}  # where the path is left, in floats and in long floats
_NOISE = {False: 1e-13, True: 1e-80}
_SHRINKING = 0.2  # what a vanishing number at least loses while the gap falls a thousandfold
_MAX_REDUCTIONS = 10
_MAX_LONG_WORK = 4e6  # multiplications in one step of the path
_ROUNDING_BITS = (1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 26, 32, 40, 52, 80, 120, 200)


@dataclass(frozen=True)
class Face:
    """A chart of a cone's relative interior, with a point well inside."""

    chart: Chart
    centre: Array

    def rounded(self, point: Array, least_bits: int = 0) -> list[Coefficient] | None:
        """Exact variables with few digits, near a multiple of an interior point."""
        point = point / np.abs(floats(point)).max()
        for bits in (bits for bits in _ROUNDING_BITS if bits >= least_bits):
            whole = [(precision.exact(entry) * 2**bits + fmpq(1, 2)).floor() for entry in point]
            near = like(
                point, np.array(whole, dtype=object) if is_long(point) else floats(np.array(whole))
            )
            if _is_inside(self.chart.pencil, near):
                try:
                    return self.chart.exactly(list(map(fmpq, whole)))
                except ZeroDivisionError:
                    return None
        return None


def maximise(
    pencil: Pencil, centre: Array, top: Array, bottom: Array, *, reach: float, tolerance: float
) -> Iterate:
    """Raise top/bottom, among the points at most `reach` times the size of the centre."""
    start = centre / (bottom * centre).sum()
    room = bottom - pencil.trace / (reach * (pencil.trace * start).sum())
    bounded = Pencil(np.column_stack([pencil.rows, room]), pencil.blocks)
    directions = np.vstack([start, _orthogonal_to(bottom)])
    objective = product(directions, top)
    scale = float(np.abs(floats(objective)).max()) or 1.0
    best = Iterate(start, objective[0], 0.0, 0.0)
    if len(directions) > 1:
        for point, value, gap, error in follow(bounded.along(directions), objective / scale):
            best = Iterate(product(directions.T, point), value * scale, gap * scale, error)
            if (
                gap < tolerance * max(abs(float(value)), _GAPS[is_long(top)] ** 0.5)
                and error < tolerance
            ):
                break
    return best


def interior(cone: Cone, *, long: bool = False) -> Face | None:
    """The relative interior, if it was found and the strict rows are positive there."""
    if long and not _is_affordable(cone):
        return None
    cone, before_guessing = cone.tidied(), None
    for _ in range(_MAX_REDUCTIONS):
        chart = Chart(cone, long=long)
        found = _centre(chart.pencil) if all(cone.strict) else None
        if not isinstance(found, tuple):
            if found is not None:
                return Face(chart, found)
            break
        rows, kernels = _vanishing(chart.pencil, *found)
        if any(number >= len(cone.rows) for number in rows):
            break
        if any(dimension for dimension in kernels) and before_guessing is None:
            before_guessing = cone.with_zero_rows(rows)
        smaller = _with_kernels(cone, chart.pencil, kernels, *found)
        if not rows and smaller == cone:
            break
        cone = smaller.with_zero_rows(rows)
    return None if long or before_guessing is None else interior(before_guessing, long=True)


def _centre(pencil: Pencil) -> Array | tuple[Array, Array] | None:
    """Raise the least eigenvalue at a fixed trace.

    Return an interior point; or None if there is only 0; or else two points on the way to the
    boundary, each followed by its least eigenvalue.
    """
    trace, long = pencil.trace, is_long(pencil.rows)
    if not np.abs(floats(trace)).max(initial=0) > 1e-12:
        return None
    start = trace * pencil.order / (trace * trace).sum()
    directions = np.vstack([start, _orthogonal_to(trace)])
    moving, floor = pencil.along(directions), _least(pencil, start) - 1
    shifts = np.concatenate([[-floor], np.zeros(len(directions) - 1), [-1]])
    blocks = [_padded(b) + shifts[:, None, None] * np.eye(b.shape[1]) for b in moving.blocks]
    shifted = Pencil(_padded(moving.rows) + shifts[:, None], blocks)
    path, least = [], 0.0
    for point, _, gap, error in follow(shifted, like(trace, np.eye(len(shifts))[-1])):
        margin = point[-1] + floor
        path.append((gap, np.append(product(directions.T, point[:-1]), margin)))
        least, doubt = float(margin), gap + error * pencil.order
        if least + doubt < -_NOISE[long]:
            return None
        if doubt < max(_GAPS[long], 3 * least):
            break
    if least > _NOISE[long]:
        return path[-1][1][:-1]
    earlier = [point for gap, point in path if gap > 1000 * path[-1][0]]
    return (earlier[-1], path[-1][1]) if earlier else None


def _vanishing(pencil: Pencil, earlier: Array, later: Array) -> tuple[list[int], list[int]]:
    """The rows that tend to zero, and how many eigenvalues of each block do."""

    def sizes(point: Array) -> list[Array]:
        blocks = (b - point[-1] * np.eye(len(b)) for b in pencil.blocks_at(point[:-1]))
        spectra = (np.linalg.eigvalsh(floats(block)) for block in blocks)
        rows = floats(pencil.rows_at(point[:-1]) - point[-1])
        return [rows, *(np.where(s > 1e-14 * max(s[-1], 1), s, 0) for s in spectra)]

    pairs = zip(sizes(earlier), sizes(later), strict=True)
    rows, *spectra = ((now <= _SHRINKING * before) & (now < 1e-2) for before, now in pairs)
    return list(np.flatnonzero(rows)), [int(np.cumprod(small).sum()) for small in spectra]


def _with_kernels(
    cone: Cone, pencil: Pencil, dimensions: list[int], earlier: Array, later: Array
) -> Cone:
    """Impose each kernel whose entries are clearly fractions."""
    blocks, equations = [], list(cone.equations)
    matrices = pencil.blocks_at(earlier[:-1]), pencil.blocks_at(later[:-1])
    for block, dimension, before, now in zip(cone.blocks, dimensions, *matrices, strict=True):
        reduced, implied = (
            _with_kernel(cone, block, dimension, before, now) if dimension else (block, [])
        )
        blocks.append(reduced)
        equations += filter(None, implied)
    return replace(cone, blocks=tuple(blocks), equations=tuple(equations))


def _with_kernel(
    cone: Cone, block: Block, dimension: int, before: Array, now: Array
) -> tuple[Block, list[Linear]]:
    span = np.linalg.eigh(floats(now))[1][:, dimension:]
    pivots = sorted(precision.independent_columns(span.T, tolerance=0))
    others = [i for i in range(len(now)) if i not in pivots]
    vectors = [{block.kept[i]: fmpq(1)} for i in others]
    if pivots:
        rough, fine = (
            -precision.solve(matrix[np.ix_(pivots, pivots)], matrix[np.ix_(pivots, others)])
            for matrix in (before, now)
        )
        tolerance = max(np.abs(floats(fine - rough)).max(), 1e3 * _NOISE[is_long(now)]) / 2
        for (row, column), entry in np.ndenumerate(fine):
            simple = recognised(precision.exact(entry), tolerance, cone.surds, cone.approximate)
            if simple is None:
                return block, []
            vectors[column] |= {block.kept[pivots[row]]: simple} if simple else {}
    equations = [row for vector in vectors for row in block.times(vector)]
    return replace(block, kept=tuple(block.kept[i] for i in pivots)), equations


def _orthogonal_to(normal: Array) -> Array:
    """Rows that span the vectors orthogonal to this one."""
    pivot = int(np.abs(floats(normal)).argmax())
    rows = like(normal, np.eye(len(normal)))
    rows[:, pivot] = -normal / normal[pivot]
    return np.delete(rows, pivot, axis=0)


def _padded(array: Array) -> Array:
    return np.concatenate([array, 0 * array[:1]])


def _least(pencil: Pencil, point: Array) -> float:
    spectra = (np.linalg.eigvalsh(floats(block)) for block in pencil.blocks_at(point))
    return float(np.concatenate([floats(pencil.rows_at(point)), *spectra]).min())


def _is_inside(pencil: Pencil, point: Array) -> bool:
    noise = _NOISE[is_long(point)] / 100 * np.abs(floats(point)).max()
    try:
        for block in pencil.blocks_at(point):
            precision.cholesky(block - noise * np.eye(len(block)))
    except np.linalg.LinAlgError:
        return False
    return bool((floats(pencil.rows_at(point)) > noise).all())


def _is_affordable(cone: Cone) -> bool:
    width = len(cone.rows) + sum(len(block.kept) ** 2 for block in cone.blocks)
    used = {v for row in (*cone.rows, *cone.equations) for v in row}
    return len(used) ** 2 * width <= _MAX_LONG_WORK
