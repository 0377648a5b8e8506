"""Equations that may pin a family down, the likeliest first."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain, combinations

import numpy as np

from verify.semidefinite.coefficients import (
    MAX_PARAMETERS,
    ONE,
    ZERO,
    Coefficient,
    Quotient,
    parameter,
    parameters_in,
)
from verify.semidefinite.forms import Vector, combination
from verify.semidefinite.search import precision
from verify.semidefinite.search.exact import simplest_near
from verify.semidefinite.search.precision import Array
from verify.semidefinite.search.samples import coefficients_of, conditions
from verify.semidefinite.search.symbolic.family import UNIT, Family, Place
from verify.semidefinite.search.symbolic.field import as_linear, factors_of, float_at

Guess = list[Vector]  # each is to be zero

_FIT = 1e-3  # the relative error of a solve on the edge of feasibility
_BEAM, _MOST_FACTORS, _MOST_WORDS = 30, 10, 40
_FEW_VARIABLES, _FEW_ROWS, _FEW_TERMS = 4, 6, 400


def forced(family: Family) -> Guess:
    """A semidefinite matrix has zeros beside a zero on its diagonal."""
    entries = {p: row for p, row in family.places.items() if isinstance(p, tuple)}
    empty = {i for (i, j), row in entries.items() if i == j and not row}
    return [row for place, row in entries.items() if row and not empty.isdisjoint(place)]


def guesses(family: Family) -> Iterator[Guess]:
    fitting, places = _Fitting(family), family.places
    moving = {p: row for p, row in places.items() if row.weights.keys() - {UNIT}}
    entries = [p for p in moving if isinstance(p, tuple)]
    yield from ([row] for place, row in moving.items() if not isinstance(place, tuple))
    yield from ([moving[i, j]] for i, j in entries if i == j)
    yield from fitting.kernels()
    fitted, minors = fitting.values(moving, exactly=True), _from_minors(family)
    yield from minors if len(family.variables) <= 2 else fitted
    yield from ([moving[i, j]] for i, j in entries if i != j)
    yield from chain(fitted, minors)
    yield from fitting.values(moving, exactly=False)


class _Fitting:
    """Reads numbers at the samples as products of the polynomials that the problem has."""

    def __init__(self, family: Family) -> None:
        self._family = family
        setting = family.setting
        points = {k: family.point(k) for k in range(len(setting.samples))}
        inner = [k for k, p in points.items() if p is not None and self._is_inner(k)]
        self._samples = [setting.samples[k] for k in inner]
        self._points = np.array([points[k] for k in inner])

    def kernels(self) -> Iterator[Guess]:
        """A worst case that attains the bound is a null vector of every certificate."""
        family, pivots = self._family, None
        solved = []
        for matrix in family.matrix(self._points) if self._samples else ():
            scales = np.sqrt(np.where(np.diagonal(matrix) > 1e-9, np.diagonal(matrix), np.inf))
            balanced = matrix / np.outer(scales, scales)
            if pivots is None:
                pivots = sorted(precision.independent_columns(balanced, 1e-5))
            core = balanced[np.ix_(pivots, pivots)]
            rest = -np.linalg.lstsq(core, matrix[pivots] / scales[pivots, None], rcond=None)[0]
            solved.append(
                np.where(abs(rest) * 1e4 > 1 / np.maximum(1 / scales, 1e-9), rest, 0)
                / scales[pivots, None]
            )
        size = family.setting.offsets[-1]
        for free in (i for i in range(size) if pivots is not None and i not in pivots):
            weights = {free: ONE}
            for row, pivot in enumerate(pivots or ()):
                weights[pivot] = self._fitted(np.array([rest[row, free] for rest in solved]), True)
                if weights[pivot] is None:
                    break
            else:
                rows = (
                    ((c, family.places[min(i, j), max(i, j)]) for j, c in weights.items())
                    for i in range(size)
                )
                yield [combination(row).mapped(family.setting.field.normal) for row in rows]

    def values(self, moving: Mapping[Place, Vector], *, exactly: bool) -> Iterator[Guess]:
        positions = {place: position for position, place in enumerate(self._family.places)}
        for place, row in moving.items() if self._samples else ():
            if not isinstance(place, tuple) or place[0] == place[1]:
                value = self._fitted(self._points[:, positions[place]], exactly)
                if value is not None:
                    yield [row - Vector({UNIT: value})]

    def _is_inner(self, number: int) -> bool:
        sample = self._family.setting.samples[number]
        return all(float_at(word, sample) for word in self._edges)

    @cached_property
    def _edges(self) -> list[Quotient]:
        setting = self._family.setting
        values = (setting.field.normal(value) for value, _ in conditions(setting.problem))
        return [factor for value in values for factor in factors_of(value)]

    @cached_property
    def _words(self) -> tuple[list[Quotient], Array]:
        """Polynomials that vanish at no sample, and their values there."""
        setting = self._family.setting
        own = list(map(parameter, range(len(setting.problem.parameters))))
        sources = [*own, *self._edges, *coefficients_of(setting.problem)]
        sources += [p + sign for p in own for sign in (ONE, -ONE)]
        sources += [c for row in self._family.places.values() for c in row.weights.values()]
        normal = map(setting.field.normal, dict.fromkeys(sources))
        words = dict.fromkeys(factor for value in normal for factor in factors_of(value))
        values = {w: [float_at(w, sample) for sample in self._samples] for w in words}
        kept = [word for word in words if all(values[word])][:_MOST_WORDS]
        return kept, np.array([values[word] for word in kept]).reshape(-1, len(self._samples))

    def _fitted(self, numbers: Array, exactly: bool) -> Coefficient | None:
        """The product that fits; or, if not `exactly`, one of few factors that comes near."""
        if not numbers.all():
            return None if numbers.any() else ZERO
        words, values = self._words
        exponents = _exponents(np.log(abs(numbers)), np.log(abs(values)), exactly)
        if exponents is None:
            return None
        ratios = numbers / np.prod(values ** exponents[:, None], axis=0)
        typical = float(np.median(ratios))
        scale = simplest_near(precision.exact(typical), abs(typical) * (_FIT if exactly else 0.1))
        if exactly and int(scale.q) ** 2 * abs(typical) * _FIT > 0.5 and exponents.any():
            return None  # On a narrow region some product always comes near.
        return math.prod(
            (w ** int(e) for w, e in zip(words, exponents, strict=True) if e), start=scale
        )


def _exponents(target: Array, logarithms: Array, exactly: bool) -> Array | None:
    """Small integers with target ≈ constant + exponents·logarithms, by a beam search."""
    centred = logarithms - logarithms.mean(axis=1, keepdims=True)
    moves = np.vstack([np.eye(len(centred)), -np.eye(len(centred))])
    beam = best = np.zeros((1, len(centred)))
    least = float(target.std())
    for _ in range(_MOST_FACTORS if len(centred) else 0):
        if least < _FIT:
            break
        beam = np.unique((beam[:, None] + moves).reshape(-1, len(centred)), axis=0)
        errors = (target - beam @ centred).std(axis=1)
        order = np.argsort(errors)[:_BEAM]
        beam = beam[order]
        if errors[order[0]] < (1 if exactly else 0.7) * least:
            best, least = beam[:1], errors[order[0]]
    return best[0] if least < _FIT or not exactly else None


def _from_minors(family: Family) -> Iterator[Guess]:
    """Where a principal minor vanishes or peaks, if that is linear in the variables."""
    first = len(family.setting.problem.parameters)
    if len(family.variables) > min(_FEW_VARIABLES, MAX_PARAMETERS - first):
        return
    letters = {v: first + k for k, v in enumerate(family.variables)}
    symbols = {UNIT: ONE} | {v: parameter(index) for v, index in letters.items()}
    matrix = {
        place: sum((c * symbols[v] for v, c in row.weights.items()), ZERO)
        for place, row in family.places.items()
        if isinstance(place, tuple)
    }
    seen: set[Quotient] = set()
    for minor in _minors(matrix, family):
        for factor in factors_of(minor):
            slopes = (factor.top.derivative(i) for i in parameters_in(factor) if i >= first)
            for candidate in (
                factor,
                *(f for s in slopes if not s.is_constant() for f in factors_of(Quotient(s))),
            ):
                if candidate not in seen and (row := as_linear(candidate, letters)):
                    seen.add(candidate)
                    yield [row.mapped(family.setting.field.normal)]


def _minors(matrix: dict[tuple[int, int], Coefficient], family: Family) -> Iterator[Coefficient]:
    """The pivots of an elimination, then all minors of order two."""
    normal = family.setting.field.normal
    live = [i for (i, j), entry in matrix.items() if i == j and entry]
    rest, left = dict(matrix), list(live)
    while left := [i for i in left if rest[i, i]]:
        k = min(left, key=lambda i: len(repr(rest[i, i])))
        yield rest[k, k]
        if isinstance(rest[k, k], Quotient) and len(rest[k, k].top) > _FEW_TERMS:
            break
        left.remove(k)
        column = {i: rest[min(i, k), max(i, k)] for i in left}
        for i in left:
            for j in (j for j in left if i <= j):
                rest[i, j] = normal(rest[i, j] - column[i] * column[j] / rest[k, k])
    for i, j in combinations(live[:_FEW_ROWS], 2):
        yield normal(matrix[i, i] * matrix[j, j] - matrix[i, j] ** 2)
