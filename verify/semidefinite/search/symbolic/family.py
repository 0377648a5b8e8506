"""An affine family of multipliers, symbolically and at samples of the parameters."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from verify.semidefinite.coefficients import ONE, Coefficient, Quotient
from verify.semidefinite.forms import Vector
from verify.semidefinite.problem import Problem, Relation
from verify.semidefinite.search.exact import symmetric
from verify.semidefinite.search.precision import Array
from verify.semidefinite.search.program import matrix_of
from verify.semidefinite.search.symbolic.feasibility import feasible_point
from verify.semidefinite.search.symbolic.field import Field, Sample, float_at

UNIT = 0  # the variable that stands for the number 1; the multiplier of fact k is variable k + 1
CONSTANT = "constant"

Place = tuple[int, int] | int | str  # an entry of the matrix, a fact's multiplier, or CONSTANT

_CANCELLED = 1e-11


@dataclass
class Setting:
    """What the families of one search share. `samples` grows when a guess fails elsewhere."""

    problem: Problem
    field: Field
    samples: list[Sample]
    solves_left: int

    @cached_property
    def offsets(self) -> list[int]:
        """Where each bound's multipliers start in the matrix, after the slack; then its size."""
        sizes = [len(self.problem.vectors), *(len(bound.pairs) for bound in self.problem.bounds)]
        return [int(offset) for offset in np.cumsum(sizes)]


@dataclass(frozen=True, eq=False)
class Family:
    """Each place as a combination of variables. The matrix must be semidefinite.

    A family is its `parent` with variable `pivot` replaced by `solution`.
    """

    setting: Setting
    parent: Family | Mapping[Place, Vector]
    pivot: int = UNIT
    solution: Vector = field(default_factory=Vector)
    _tables: dict[int, Mapping[int, Array] | None] = field(default_factory=dict)
    _points: dict[int, Array | None] = field(default_factory=dict)

    @cached_property
    def places(self) -> Mapping[Place, Vector]:
        if not isinstance(self.parent, Family):
            return self.parent
        return {place: self._replaced(row) for place, row in self.parent.places.items()}

    @cached_property
    def variables(self) -> list[int]:
        return sorted({v for row in self.places.values() for v in row.weights} - {UNIT})

    def reduced(self, row: Vector) -> Vector:
        """A combination of the variables of any ancestor, in those of this family."""
        return self._replaced(self.parent.reduced(row)) if isinstance(self.parent, Family) else row

    def with_zeros(self, rows: Iterable[Vector]) -> Family | None:
        family = self
        for row in rows:
            row = family.reduced(row)
            choices = row.weights.keys() - {UNIT}
            if choices:
                pivot = min(choices, key=lambda v: (_size(row.weights[v]), -v))
                solution = (Vector.unit(pivot) - row / row.weights[pivot]).mapped(
                    self.setting.field.normal
                )
                family = Family(self.setting, family, pivot, solution)
            elif row:
                return None
        return family

    def is_feasible(self) -> bool:
        """Whether it is so at every sample but the poles, and there is such a sample."""
        numbers = [k for k in range(len(self.setting.samples))[::-1] if self._table(k) is not None]
        return bool(numbers) and all(self.point(k) is not None for k in numbers)

    def point(self, number: int) -> Array | None:
        """The value of every place at a feasible point for one sample."""
        if number not in self._points:
            self._points[number] = self._solve(self._table(number))
        return self._points[number]

    def matrix(self, values: Array) -> Array:
        """The symmetric matrix among the values of the places, which run along the last axis."""
        size = self.setting.offsets[-1]
        matrix = np.zeros((*values.shape[:-1], size, size))
        rows, columns = np.triu_indices(size)
        matrix[..., rows, columns] = matrix[..., columns, rows] = values[..., : len(rows)]
        return matrix

    def _replaced(self, row: Vector) -> Vector:
        if self.pivot not in row.weights:
            return row
        change = (self.solution - Vector.unit(self.pivot)) * row.weights[self.pivot]
        return (row + change).mapped(self.setting.field.normal)

    def _table(self, number: int) -> Mapping[int, Array] | None:
        """The weights of each variable in all the places, as floats."""
        if number not in self._tables:
            try:
                self._tables[number] = self._new_table(number)
            except (ZeroDivisionError, OverflowError):
                self._tables[number] = None
        return self._tables[number]

    def _new_table(self, number: int) -> Mapping[int, Array] | None:
        sample = self.setting.samples[number]
        if not isinstance(self.parent, Family):
            table = {v: np.zeros(len(self.places)) for v in (UNIT, *self.variables)}
            for position, row in enumerate(self.places.values()):
                for variable, weight in row.weights.items():
                    table[variable][position] = float_at(weight, sample)
            return table
        if (before := self.parent._table(number)) is None:
            return None
        table = dict(before)
        gone = table.pop(self.pivot)
        for variable, weight in self.solution.weights.items():
            old, change = table[variable], float_at(weight, sample) * gone
            table[variable] = np.where(abs(old + change) > _CANCELLED * abs(old), old + change, 0)
        return table

    def _solve(self, table: Mapping[int, Array] | None) -> Array | None:
        if table is None:
            return None
        self.setting.solves_left -= 1
        weights = np.array([table[UNIT], *(row for v, row in table.items() if v != UNIT)])
        facts, matrix = self.setting.problem.facts, self.matrix(weights)
        signed = [
            k - len(facts) - 1 for k, f in enumerate(facts) if f.relation is not Relation.ZERO
        ]
        signs, live = weights[:, [*signed, -1]], np.flatnonzero(matrix.any(axis=(0, 1)))
        found = feasible_point(matrix[:, live][:, :, live], signs[:, signs.any(axis=0)])
        return None if found is None else weights[0] + found @ weights[1:]


def families(setting: Setting) -> Iterable[Family]:
    """One for each strict fact whose multiplier may be 1, and one for a positive constant."""
    problem, normal = setting.problem, setting.field.normal
    size = setting.offsets[-1]
    rows: dict[Place, dict[int, Coefficient]] = {
        (i, j): {} for i in range(size) for j in range(i, size)
    }
    rows |= {k: {k + 1: ONE} for k in range(len(problem.facts))}
    rows[CONSTANT] = {}
    forms = [fact.form for fact in problem.facts]
    for offset, bound in zip(setting.offsets, problem.bounds, strict=False):
        for (i, j), form in matrix_of(bound):
            forms.append(form * (ONE + (i != j)))
            rows[offset + i, offset + j] = {len(forms): ONE}
    values: list[dict[int, Coefficient]] = [{} for _ in problem.values]
    for variable, form in enumerate(forms, start=1):
        rows[CONSTANT][variable] = -form.constant
        for place, weight in symmetric(form.entries).items():
            rows[place][variable] = -weight
        for index, weight in form.values.weights.items():
            values[index][variable] = weight
    whole = Family(setting, {place: Vector(row).mapped(normal) for place, row in rows.items()})
    strict = [k for k, fact in enumerate(problem.facts) if fact.relation is Relation.POSITIVE]
    units: Sequence[Place] = [*reversed(strict), CONSTANT]
    for unit in units:
        equations = [Vector(row).mapped(normal) for row in values]
        if family := whole.with_zeros([whole.places[unit] - Vector.unit(UNIT), *equations]):
            yield family


def _size(value: Coefficient) -> int:
    """A monomial is the safest divisor after a number."""
    return len(value.top) if isinstance(value, Quotient) else 0
