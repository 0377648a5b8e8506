"""Exact verification of examples. A refutation rests on this module, never on the search."""

from collections.abc import Sequence
from itertools import combinations

from sympy.logic.boolalg import Boolean

from verify.semidefinite.coefficients import ZERO, Coefficient
from verify.semidefinite.forms import Form, Vector, combination
from verify.semidefinite.problem import Bound, Example, Kind, Problem, Relation, Row, Table
from verify.semidefinite.signs import Signs


def located(example: Example, vector: Vector) -> Vector:
    """The coordinates of a vector."""
    return combination((c, example.vectors.get(i, Vector())) for i, c in vector.weights.items())


def value_at(example: Example, form: Form) -> Coefficient:
    values = (c * example.values.get(i, ZERO) for i, c in form.values.weights.items())
    products = (c * _inner(example, left, right) for c, left, right in form.products)
    return sum((*values, *products), form.constant)


def realises(example: Example, problem: Problem, condition: Sequence[Boolean] = ()) -> bool:
    """Whether real functions and operators have these values, and all the facts hold for them.

    That must be so for all parameters in the region that meet the condition.
    """
    check = _Check(example, Signs(problem.parameters, [*problem.region, *condition]))
    tests = {
        Relation.NONNEGATIVE: check.signs.is_nonnegative,
        Relation.POSITIVE: check.signs.is_positive,
        Relation.ZERO: check.signs.is_zero,
    }
    numbers = [*example.values.values(), *example.squared_lengths]
    numbers += [c for vector in example.vectors.values() for c in vector.weights.values()]
    return (
        not problem.inexact
        and all(map(check.signs.is_defined, numbers))
        and all(map(check.signs.is_positive, example.squared_lengths))
        and all(tests[f.relation](value_at(example, f.form)) for f in reversed(problem.facts))
        and all(map(check.bound, problem.bounds))
        and all(map(check.is_function, problem.choices))
        and all(map(check.extends, problem.tables))
    )


def _inner(example: Example, left: Vector, right: Vector) -> Coefficient:
    a, b = located(example, left).weights, located(example, right).weights
    return sum((c * b[k] * example.squared_lengths[k] for k, c in a.items() if k in b), ZERO)


class _Check:
    def __init__(self, example: Example, signs: Signs) -> None:
        self.example, self.signs = example, signs

    def is_zero(self, vector: Vector) -> bool:
        return all(map(self.signs.is_zero, located(self.example, vector).weights.values()))

    def is_function(self, pairs: Sequence[tuple[Vector, Vector]]) -> bool:
        return all(
            any(map(self.signs.is_nonzero, located(self.example, x - y).weights.values()))
            or self.is_zero(u - v)
            for (x, u), (y, v) in combinations(pairs, 2)
        )

    def bound(self, bound: Bound) -> bool:
        """Gaussian elimination shows the matrix of the bound to be semidefinite."""
        _, steps, mixed, changes = bound.sector

        def entry(x: Vector, u: Vector, y: Vector, v: Vector) -> Coefficient:
            parts = (steps, x, y), (mixed / 2, x, v), (mixed / 2, u, y), (changes, u, v)
            return sum((c * _inner(self.example, a, b) for c, a, b in parts), ZERO)

        matrix = [[entry(*one, *other) for other in bound.pairs] for one in bound.pairs]
        while matrix:
            (pivot, *top), *rest = matrix
            if self.signs.is_positive(pivot):
                matrix = [
                    [c - row[0] * t / pivot for c, t in zip(row[1:], top, strict=True)]
                    for row in rest
                ]
            elif all(map(self.signs.is_zero, matrix[0])):
                matrix = [row[1:] for row in rest]
            else:
                return False
        return True

    def extends(self, table: Table) -> bool:
        rows = [*table.rows, *table.adjoint_rows]
        if table.kind in (Kind.LINEAR, Kind.SKEW):
            rows.append(Row(Vector(), Vector()))
            if not (self._is_linear(table.rows) and self._is_linear(table.adjoint_rows)):
                return False
        distinct = {(located(self.example, r.point), located(self.example, r.image)) for r in rows}
        return bool(table.theorem) or max(len(distinct), 1) <= table.most_rows

    def _is_linear(self, rows: Sequence[Row]) -> bool:
        """Whether each combination of points that vanishes does so for the images too."""
        pairs = [(row.point, row.image) for row in rows]
        while pairs:
            point, image = pairs.pop()
            size = _inner(self.example, point, point)
            if self.signs.is_positive(size):
                shares = [_inner(self.example, x, point) / size for x, _ in pairs]
                pairs = [
                    (x - point * c, u - image * c) for (x, u), c in zip(pairs, shares, strict=True)
                ]
            elif not (self.is_zero(point) and self.is_zero(image)):
                return False
        return True
