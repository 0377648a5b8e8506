"""Parameters and inputs that meet assumptions on arrays."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from verify.implementation.coordinates import symmetrised
from verify.implementation.floats.bounds import Bounds
from verify.implementation.floats.intervals import ROUNDING, Interval, exactly
from verify.implementation.parameters import Sampler, repaired
from verify.language.space import Space
from verify.language.terms import Term, defined, names_in
from verify.language.vocabulary import ARGUMENT

_ORDERS = ("lt", "le", "gt", "ge")


def links(*conditions: Term) -> Iterator[Term]:
    """The conditions that must all hold, each in every entry."""
    for condition in map(defined, conditions):
        yield from links(*condition.args) if condition.head in ("and", "all") else [condition]


def as_intervals(
    values: Mapping[str, Any], shapes: Mapping[str, tuple[int, ...]]
) -> dict[str, Interval]:
    """Flat values, or rows of them, as `Bounds` takes them. Vectors stay flat."""
    return {
        name: exactly(np.transpose(value).reshape(*shapes[name], -1) if name in shapes else value)
        for name, value in values.items()
    }


class Conditions:
    """Conditions on one flat array of unknowns. `values` names the entries of rows of them.

    Inequalities must hold in spite of rounding, as code may check them. Equations hold to rounding.
    """

    def __init__(
        self, terms: Sequence[Term], dim: int, values: Callable[[np.ndarray], dict[str, Interval]]
    ) -> None:
        self._terms = terms
        self._bounds = lambda rows: Bounds(dim, values(rows), takes_ties=False)

    def violated(self, flat: np.ndarray) -> list[Term]:
        bounds = self._bounds(flat[None])
        return [
            term
            for term in self._terms
            if not (_vanishes(bounds, term) if term.head == "eq" else (bounds(term).low == 1).all())
        ]

    def correction(
        self, flat: np.ndarray, boundary: Term | None, overshoot: float
    ) -> np.ndarray | None:
        """A Newton step toward the admissible set, or None from within it."""
        violated = self.violated(flat)
        if not violated and (boundary is None or _vanishes(self._bounds(flat[None]), boundary)):
            return None
        terms = [t for t in self._terms if t.head == "eq" or t is boundary or t in violated]
        terms = [term for term in terms if term.head in ("eq", *_ORDERS)]
        if not overshoot or not terms:
            return np.zeros_like(flat)
        widths = 2.0 ** np.floor(np.log2(np.maximum(np.abs(flat), 1e-3)) - 20)
        rows = flat + np.vstack([np.zeros_like(flat), np.diag(widths)])
        bounds = self._bounds(rows)
        targets, gradients = [], []
        for term in terms:
            gaps = bounds(term.args[0]).middle - bounds(term.args[1]).middle
            gaps = np.broadcast_to(gaps, (*gaps.shape[:-1], len(rows))).reshape(-1, len(rows))
            target = gaps[:, 0]
            if term.head != "eq" and term is not boundary:
                side = 1 if term.head in ("lt", "le") else -1
                gaps = gaps[~(side * gaps[:, 0] < 0)]
                target = gaps[:, 0] + side * overshoot * np.maximum(1, np.abs(gaps[:, 0]))
            targets.append(target)
            gradients.append((gaps[:, 1:] - gaps[:, :1]) / widths)
        matrix, misses = np.nan_to_num(np.vstack(gradients)), np.nan_to_num(np.hstack(targets))
        return -np.linalg.lstsq(matrix, misses)[0]


def _vanishes(bounds: Bounds, term: Term) -> bool:
    left, right = map(bounds, term.args)
    slack = ROUNDING * np.abs(left.high)
    return bool(((left.low <= right.high + slack) & (right.low <= left.high + slack)).all())


class ArraySampler(Sampler):
    """Arrays are often positive, sorted, symmetric or definite, so some draws are."""

    def __init__(
        self,
        scalars: Sequence[str],
        spaces: Mapping[str, Space],
        shapes: Mapping[str, tuple[int, ...]],
        assumptions: Sequence[Term],
        rng: np.random.Generator,
    ) -> None:
        self._spaces = {name: space for name, space in spaces.items() if name != ARGUMENT}
        terms = [term for term in links(*assumptions) if ARGUMENT not in names_in(term)]
        super().__init__(scalars, {s: space.size for s, space in self._spaces.items()}, terms, rng)
        self._has_structure = False
        self._system = Conditions(
            terms, spaces[ARGUMENT].size, lambda rows: as_intervals(self._named(rows), shapes)
        )

    def _named(self, flat: np.ndarray) -> dict[str, Any]:
        values = super()._named(flat)
        return values | {s: symmetrised(space, values[s]) for s, space in self._spaces.items()}

    def _admissible(self, decades: float | None, boundary: Term | None) -> np.ndarray | None:
        """Every other choice starts without structure, lest an assumption let only that pass."""
        self._has_structure = not self._has_structure
        if (flat := super()._admissible(decades, boundary)) is not None or self._has_structure:
            return flat
        return self._admissible(decades, boundary)

    def _draw(self, decades: float | None) -> np.ndarray:
        values = super()._named(super()._draw(decades))
        for name, space in self._spaces.items():
            if decades:  # Entries of one size keep a matrix well conditioned.
                values[name] = abs(values[name][0]) * self._rng.standard_normal(space.size)
            if self._has_structure:
                values[name] = self._structured(values[name], space)
        return np.hstack([[], *values.values()])

    def _structured(self, flat: np.ndarray, space: Space) -> np.ndarray:
        forms = [flat, np.abs(flat), np.sort(np.abs(flat)), np.sort(np.abs(flat))[::-1]]
        if len(space.shape) == 2 and space.shape[0] ** 2 == space.size:
            matrix = flat.reshape(space.shape)
            gram = matrix @ matrix.T / (np.abs(flat).max() or 1)
            forms[2:] = [form.ravel() for form in (matrix + matrix.T, *[(gram + gram.T) / 2] * 2)]
        return forms[self._rng.integers(len(forms))]

    def _correction(
        self, flat: np.ndarray, boundary: Term | None, overshoot: float
    ) -> np.ndarray | None:
        return self._system.correction(flat, boundary, overshoot)


class Domain:
    """The x on which the code may be called, for one choice of the parameters."""

    def __init__(
        self, assumptions: Sequence[Term], space: Space, parameters: Mapping[str, Interval]
    ) -> None:
        def values(rows: np.ndarray) -> dict[str, Interval]:
            return {**parameters, ARGUMENT: exactly(symmetrised(space, rows).T)}

        terms = [term for term in links(*assumptions) if ARGUMENT in names_in(term)]
        self._space, self.is_everything = space, not terms
        self._system = Conditions(terms, space.size, values)

    def __contains__(self, x: np.ndarray) -> bool:
        return self.is_everything or not self._system.violated(x)

    def moved_inside(self, x: np.ndarray, rng: np.random.Generator) -> np.ndarray | None:
        """A point of the domain that keeps what it can of the zeros and ties of x."""
        for form in x, np.abs(x), -np.abs(x):
            if (point := symmetrised(self._space, form)) in self:
                return point
        found = repaired(x, lambda at, overshoot: self._system.correction(at, None, overshoot), rng)
        if found is None or not math.isfinite(found @ found):
            return None
        return symmetrised(self._space, found)
