"""Examples for a problem without free parameters, in few dimensions and with short numbers."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from flint import fmpq

from verify.semidefinite.coefficients import ONE, Coefficient
from verify.semidefinite.forms import Vector
from verify.semidefinite.problem import Example
from verify.semidefinite.search import precision
from verify.semidefinite.search.central_path import Pencil
from verify.semidefinite.search.exact import completed_squares, simplest_near
from verify.semidefinite.search.faces import Face, interior, maximise
from verify.semidefinite.search.precision import Array
from verify.semidefinite.search.program import Program

_REWEIGHTINGS = 4
_FEW_VECTORS = 12
_MARGINS = (0.3, 0.02, 1e-3)  # of each fact's value at the centre, so that rounding breaks none
_PARTS = 4  # of a squared step of the grid, for function values
_FEW_ENTRIES = 200
_GRIDS = (1, 2, 3, 4, 5, 6, 8, 10, 20, 50, *(10**k for k in range(2, 16)))


@precision.long_floats()
def find_example(
    program: Program, accepts: Callable[[Example], bool], *, long: bool = False, tidy: bool = True
) -> Example | None:
    face = interior(program.primal(), long=long)
    return example_in(program, face, accepts, tidy=tidy) if face else None


def example_in(
    program: Program, face: Face, accepts: Callable[[Example], bool], *, tidy: bool = True
) -> Example | None:
    """The flattest example that is accepted or, without `tidy`, the first."""
    points = [face.centre]
    if tidy and program.vectors and not precision.is_long(face.centre):
        points = [_flattest(program, face), face.centre]
    candidates = (example for point in points for example in examples_near(program, face, point))
    return next(filter(accepts, candidates), None)


def examples_near(program: Program, face: Face, point: Array) -> Iterator[Example]:
    """Rounded coordinates if they keep the facts; and last a rounded Gram matrix, which must."""
    unknowns = face.chart.variables(point)
    weights, directions = np.linalg.eigh(_gram(program, unknowns))
    rank = int(np.count_nonzero(weights > 1e-7 * weights.max(initial=0)))
    for dim in dict.fromkeys(
        [*range(min(rank, 1), min(rank, 3)), rank, np.count_nonzero(weights > 0)]
    ):
        factor = (directions * np.sqrt(np.maximum(weights, 0)))[:, len(weights) - dim :]
        yield from _rounded(program, _echelon(factor), unknowns)
    for bits in (0, 52):
        if variables := face.rounded(point, bits):
            yield example_from(program, variables)


def example_from(program: Program, variables: Sequence[Coefficient]) -> Example:
    """The example at an exact point of the primal cone."""
    *scaled, one = variables
    unit = one * precision.exact(program.value_scales[-1])
    scales = list(map(precision.exact, program.vector_scales))
    places = zip(program.pairs, scaled, strict=False)
    gram = {(i, j): entry * scales[i] * scales[j] / unit for (i, j), entry in places}
    values = {
        index: value * precision.exact(program.value_scales[index]) / unit
        for index, value in zip(program.values, scaled[len(program.pairs) :], strict=True)
    }

    def is_zero(value: Coefficient) -> bool:
        return abs(float(program.approximate(value))) < 1e-90

    axes = list(completed_squares(gram, program.vectors, is_zero))
    vectors = {
        i: Vector({k: axis.weights[i] for k, (_, axis) in enumerate(axes) if i in axis.weights})
        for i in program.vectors
    }
    return Example(tuple(length for length, _ in axes), vectors, values)


def _flattest(program: Program, face: Face) -> Array:
    """With the widest margin that gives the least rank, since that allows the shortest numbers."""
    found: dict[int, Array] = {}
    for margin in _MARGINS if len(program.vectors) <= _FEW_VECTORS else _MARGINS[1:2]:
        *_, point = _flattened(program, face, margin)
        gram = _gram(program, face.chart.variables(point))
        found.setdefault(int(np.linalg.matrix_rank(gram, rtol=1e-7, hermitian=True)), point)
        if min(found) <= 1:
            break
    return found[min(found)]


def _flattened(program: Program, face: Face, margin: float) -> Iterator[Array]:
    """Points of falling rank, by minimising a reweighted trace: the log-det heuristic."""
    pencil = face.chart.pencil
    strict = len(face.chart.cone.strict)
    at_centre = pencil.rows_at(face.centre)
    bottom = (pencil.rows[:, -strict:] / at_centre[-strict:])[:, : max(strict - 1, 1)].mean(axis=1)
    rows = pencil.rows - margin * np.outer(bottom, at_centre)
    narrow = Pencil(rows, pencil.blocks)
    gram = np.array([_gram(program, face.chart.variables(unit)) for unit in np.eye(len(bottom))])
    weight = np.linalg.inv(_regular(np.tensordot(face.centre, gram, 1), 1))
    for _ in range(_REWEIGHTINGS):
        cost = np.tensordot(gram, weight, 2)
        point = maximise(narrow, face.centre, -cost, bottom, reach=30, tolerance=1e-9).point
        yield point
        reached = np.tensordot(point, gram, 1)
        if np.linalg.matrix_rank(reached, rtol=1e-7, hermitian=True) <= 1:
            return
        weight = np.linalg.inv(_regular(reached, 1e-3))


def _regular(matrix: Array, share: float) -> Array:
    return matrix + share * (np.trace(matrix) or 1) * np.eye(len(matrix))


def _gram(program: Program, unknowns: Array) -> Array:
    gram = np.zeros((len(program.vectors),) * 2)
    gram[np.triu_indices(len(gram))] = unknowns[: len(program.pairs)]
    return gram + np.triu(gram, 1).T


def _echelon(factor: Array) -> Array:
    """Turn the space so that the first vector lies on the first axis, and so on."""
    if not factor.size:
        return factor
    triangle = np.asarray(np.linalg.qr(factor.T, mode="r"))
    leading = [row[np.abs(row) > 1e-6 * np.abs(row).max()][:1].sum() for row in triangle]
    return triangle.T * np.where(np.array(leading) < 0, -1, 1)


def _rounded(program: Program, factor: Array, unknowns: Array) -> Iterator[Example]:
    """Coordinates on ever finer grids, and as fractions, where the facts then seem to hold."""
    unit = unknowns[-1] * program.value_scales[-1]
    points = factor * program.vector_scales[program.vectors, None] / np.sqrt(unit)
    values = unknowns[len(program.pairs) : -1] * program.value_scales[program.values] / unit
    if program.is_homogeneous and points.any():
        size = np.abs(points).max()
        points, values = points / size, values / size**2
    grids = list(_GRIDS)
    if points.size < _FEW_ENTRIES:  # An exact worst case may have a denominator of its own.
        near = (simplest_near(precision.exact(entry), 1e-6) for entry in points.flat)
        grids.append(min(math.lcm(*(int(fraction.q) for fraction in near)), grids[-1]))
    for grid in sorted(set(grids)):
        whole, heights = np.rint(points * grid), np.rint(values * grid**2 * _PARTS)
        if program.seems_to_hold(whole / grid, heights / (grid**2 * _PARTS)):
            scale = ONE if program.is_homogeneous else fmpq(1, grid)
            vectors = (Vector({k: int(c) * scale for k, c in enumerate(row)}) for row in whole)
            numbers = (int(height) * scale**2 / _PARTS for height in heights)
            yield Example(
                (ONE,) * points.shape[1],
                dict(zip(program.vectors, vectors, strict=True)),
                dict(zip(program.values, numbers, strict=True)),
            )
