"""Cones of exact linear and semidefinite constraints, and their coordinates in floating point."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from flint import arb, fmpq

from verify.semidefinite.coefficients import ZERO, Coefficient
from verify.semidefinite.search import exact, precision
from verify.semidefinite.search.central_path import Pencil
from verify.semidefinite.search.precision import Array, floats, like, product

Linear = Mapping[int, Coefficient]  # the weight of each variable


@dataclass(frozen=True)
class Block:
    """A symmetric matrix by its entries i ≤ j. Only the rows and columns in `kept` count."""

    entries: Mapping[tuple[int, int], Linear]
    kept: tuple[int, ...]

    def times(self, vector: Linear) -> list[Linear]:
        return [
            combined((c, self.entries.get((min(i, j), max(i, j)), {})) for j, c in vector.items())
            for i in self.kept
        ]


@dataclass(frozen=True)
class Cone:
    """The points with `equations` = 0, `rows` ≥ 0 and semidefinite `blocks`.

    Only points with `strict` > 0 are of use. `surds` span the irrational numbers to be expected.
    """

    size: int
    rows: tuple[Linear, ...]
    strict: tuple[Linear, ...]
    blocks: tuple[Block, ...]
    equations: tuple[Linear, ...]
    approximate: exact.Approximation
    surds: tuple[Coefficient, ...] = ()

    def with_zero_rows(self, numbers: Iterable[int]) -> Cone:
        zero = set(numbers)
        rows = tuple(row for number, row in enumerate(self.rows) if number not in zero)
        equations = (*self.equations, *(self.rows[number] for number in sorted(zero)))
        return replace(self, rows=rows, equations=equations).tidied()

    def tidied(self) -> Cone:
        """Take out the variables that must be zero, and the rows of blocks with a zero diagonal."""
        cone = self
        zero: set[int] = set()
        while True:
            new = {next(iter(row)) for row in cone.equations if len(row) == 1} - zero
            zero |= new
            cone = cone._without(new) if new else cone
            blocks, equations = [], list(cone.equations)
            for block in cone.blocks:
                empty = {i for i in block.kept if not block.entries.get((i, i))}
                equations += (row for i in empty for row in block.times({i: fmpq(1)}) if row)
                blocks.append(replace(block, kept=tuple(i for i in block.kept if i not in empty)))
            if not new and tuple(blocks) == cone.blocks and all(block.kept for block in blocks):
                return cone
            kept = tuple(block for block in blocks if block.kept)
            cone = replace(cone, blocks=kept, equations=tuple(equations))

    def _without(self, zero: set[int]) -> Cone:
        def rest(row: Linear) -> Linear:
            return {variable: c for variable, c in row.items() if variable not in zero}

        blocks = (
            Block({place: rest(entry) for place, entry in block.entries.items()}, block.kept)
            for block in self.blocks
        )
        return replace(
            self,
            rows=tuple(filter(None, map(rest, self.rows))),
            strict=tuple(map(rest, self.strict)),
            blocks=tuple(blocks),
            equations=tuple(filter(None, map(rest, self.equations))),
        )


class Chart:
    """Coordinates on the solutions of a cone's equations: some of its variables, the `free` ones.

    `pencil` has the rows, then the strict rows, and the blocks.
    """

    def __init__(self, cone: Cone, *, long: bool) -> None:
        self.cone, self._long = cone, long
        entries = (
            entry
            for block in cone.blocks
            for (i, j), entry in block.entries.items()
            if i in block.kept and j in block.kept
        )
        parts = (*cone.rows, *cone.strict, *entries, *cone.equations)
        self._live = sorted({variable for part in parts for variable in part})
        self._places = {variable: place for place, variable in enumerate(self._live)}
        rows = self._columns([*cone.rows, *cone.strict])
        whole = Pencil(rows, [self._tensor(block) for block in cone.blocks])
        self._directions, self._free = self._solutions()
        self.pencil = whole.along(self._directions) if self._pivots else whole
        if len(needed := self._telling()) < len(self._free):
            self._directions, self._free = self._directions[needed], self._free[needed]
            self.pencil = Pencil(self.pencil.rows[needed], [b[needed] for b in self.pencil.blocks])

    def linear(self, row: Linear) -> Array:
        known = {variable: c for variable, c in row.items() if variable in self._places}
        return product(self._directions, self._columns([known])[:, 0])

    def variables(self, point: Array) -> Array:
        """All the variables of the cone, as floats."""
        values = np.zeros(self.cone.size)
        values[self._live] = floats(product(self._directions.T, point))
        return values

    def exactly(self, point: Sequence[fmpq]) -> list[Coefficient]:
        """All the variables of the cone, given the free ones."""
        values: list[Coefficient] = [ZERO] * self.cone.size
        for place, value in zip(self._free, point, strict=True):
            values[self._live[place]] = value
        unknowns = [self._live[place] for place in self._pivots]
        equations = [self.cone.equations[number] for number in self._equations]
        matrix = [[row.get(variable, ZERO) for variable in unknowns] for row in equations]
        right = [-value_of(row, values) for row in equations]
        solution = exact.solve(matrix, right, self.cone.approximate)
        for variable, value in zip(unknowns, solution, strict=True):
            values[variable] = value
        return values

    def _solutions(self) -> tuple[Array, Array]:
        columns = self._columns(self.cone.equations)
        columns = columns / np.maximum(np.abs(floats(columns)).max(axis=0, initial=0), 1e-9)
        self._equations = precision.independent_columns(columns)
        matrix = columns[:, self._equations].T
        self._pivots = precision.independent_columns(matrix, tolerance=0)
        free = np.setdiff1d(np.arange(len(self._live)), self._pivots)
        directions = like(columns, np.eye(len(self._live))[free])
        if self._pivots and len(free):
            solved = precision.solve(matrix[:, self._pivots], matrix[:, free])
            directions[:, self._pivots] = -solved.T
        return directions, free

    def _telling(self) -> list[int]:
        """Coordinates enough to reach every value of the pencil."""
        blocks = (block[:, *np.triu_indices(block.shape[1])] for block in self.pencil.blocks)
        parts = floats(np.concatenate([self.pencil.rows, *blocks], axis=1))
        sizes = np.abs(parts).max(axis=1, initial=0)
        present = np.flatnonzero(sizes > 1e-12)
        scaled = parts[present] / sizes[present, None]
        return sorted(present[precision.independent_columns(scaled.T)])

    def _number(self, value: Coefficient) -> float | arb:
        near = value if isinstance(value, fmpq) else self.cone.approximate(value)
        return arb(near).mid() if self._long else float(near)

    def _zeros(self, *shape: int) -> Array:
        return np.full(shape, arb(0), dtype=object) if self._long else np.zeros(shape)

    def _columns(self, rows: Sequence[Linear]) -> Array:
        columns = self._zeros(len(self._live), len(rows))
        for number, row in enumerate(rows):
            columns[[self._places[v] for v in row], number] = list(map(self._number, row.values()))
        return columns

    def _tensor(self, block: Block) -> Array:
        size = len(block.kept)
        rows, columns = np.triu_indices(size)
        places = zip(rows, columns, strict=True)
        upper = self._columns(
            [block.entries.get((block.kept[i], block.kept[j]), {}) for i, j in places]
        )
        tensor = self._zeros(len(self._live), size, size)
        tensor[:, rows, columns] = tensor[:, columns, rows] = upper
        return tensor


def combined(terms: Iterable[tuple[Coefficient, Linear]]) -> Linear:
    total: dict[int, Coefficient] = {}
    for factor, row in terms:
        for variable, weight in row.items():
            total[variable] = total.get(variable, ZERO) + factor * weight
    return {variable: weight for variable, weight in total.items() if weight}


def value_of(row: Linear, values: Sequence[Coefficient]) -> Coefficient:
    return sum((weight * values[v] for v, weight in row.items() if values[v]), ZERO)
