"""Vectors that the facts force to be zero.

From ‖v‖² ≤ 0 no multipliers get ⟨v, w⟩ = 0, so such a problem may have neither a solution nor a
certificate. It gets one once v is eliminated.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from verify.semidefinite.coefficients import MAX_PARAMETERS, ONE, ZERO, parameter
from verify.semidefinite.forms import Form, Vector, square
from verify.semidefinite.problem import CASE, Fact, Origin, Problem, Relation, Row
from verify.semidefinite.search.faces import interior
from verify.semidefinite.search.precision import long_floats
from verify.semidefinite.search.program import Program
from verify.semidefinite.search.samples import Point, at_point
from verify.semidefinite.search.symbolic.field import as_linear, factors_of
from verify.semidefinite.signs import Signs

_MOST_VECTORS = 16


class Elimination(NamedTuple):
    """A vector that is zero, solved for the unknown `pivot`, whose weight in it is 1."""

    vector: Vector
    pivot: int

    def moved(self, old: Vector) -> Vector:
        return old - self.vector * old.weights[self.pivot] if self.pivot in old.weights else old

    def applied(self, problem: Problem) -> Problem:
        moved = self.moved
        return replace(
            problem,
            facts=tuple(replace(f, form=f.form.with_vectors(moved)) for f in problem.facts),
            bounds=tuple(
                replace(b, pairs=tuple((moved(x), moved(u)) for x, u in b.pairs))
                for b in problem.bounds
            ),
            tables=tuple(
                replace(t, rows=tuple(Row(moved(r.point), moved(r.image)) for r in t.rows))
                for t in problem.tables
            ),
        )


@long_floats()
def vanishing_vector(problem: Problem, point: Point) -> Elimination | None:
    """One that is zero at these parameters, whether or not the strict facts hold."""
    facts = tuple(fact for fact in problem.facts if fact.relation is not Relation.POSITIVE)
    if len(problem.vectors) > _MOST_VECTORS:
        return None
    candidates = list(filter(None, dict.fromkeys(_differences(problem))))
    if not candidates:
        return None
    lengths = tuple(Fact(square(v), Relation.NONNEGATIVE, Origin(CASE)) for v in candidates)
    special = at_point(replace(problem, facts=(*facts, *lengths)), point)
    forms = [fact.form for fact in special.facts[len(facts) :]]
    program = Program(replace(special, facts=special.facts[: len(facts)]), *forms)
    face = interior(program.primal())
    if face is None:
        return None
    unknowns = face.chart.variables(face.centre)
    for vector, form in zip(candidates, forms, strict=True):
        row = {k: float(program.approximate(c)) for k, c in program.row(form).items()}
        size = sum(map(abs, row.values())) * abs(unknowns).max()
        is_null = abs(sum(c * unknowns[k] for k, c in row.items())) < 1e-12 * size
        if is_null and (solved := _solved(vector, problem)):
            return solved
    return None


def _solved(vector: Vector, problem: Problem) -> Elimination | None:
    signs = Signs(problem.parameters, problem.region)
    for pivot, weight in sorted(vector.weights.items(), reverse=True):
        if all(map(signs.is_defined, (unit := vector / weight).weights.values())):
            return Elimination(unit, pivot)
    return None


def _differences(problem: Problem) -> Iterator[Vector]:
    for table in problem.tables:
        for one, other in combinations(table.rows, 2):
            step, change = one.point - other.point, one.image - other.image
            yield from (step, change)
            yield from (change - step * table.constants.get(key, ONE) for key in ("mu", "L"))
    for fact in problem.facts:
        if not fact.origin.subject:
            yield from fact.form.vectors()
            yield from _factors(fact.form, problem)


def _factors(form: Form, problem: Problem) -> Iterator[Vector]:
    """The vectors a and b, if the inner products of the form add up to ⟨a, b⟩."""
    letters = dict(enumerate(range(len(problem.parameters), MAX_PARAMETERS)))
    if len(problem.vectors) <= len(letters):
        letters = {i: letters[i] for place in form.entries for i in place}
        terms = (
            c * parameter(letters[i]) * parameter(letters[j]) for (i, j), c in form.entries.items()
        )
        yield from filter(None, (as_linear(f, letters) for f in factors_of(sum(terms, ZERO))))
