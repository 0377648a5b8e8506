"""Vectors that the facts force to be zero.

From ‖v‖² ≤ 0 no multipliers get ⟨v, w⟩ = 0, so such a problem may have neither a solution nor a
certificate. It gets certificates once it is split into the cases v = 0 and v ≠ 0.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from verify.semidefinite.coefficients import ONE
from verify.semidefinite.forms import Vector, square
from verify.semidefinite.problem import CASE, Fact, Origin, Problem, Relation
from verify.semidefinite.search.faces import interior
from verify.semidefinite.search.precision import long_floats
from verify.semidefinite.search.program import Program
from verify.semidefinite.search.samples import Point, at_point

_MOST_VECTORS = 16


@long_floats()
def vanishing_vector(problem: Problem, point: Point) -> Vector | None:
    """One that is zero at these parameters, whether or not the strict facts hold."""
    facts = tuple(fact for fact in problem.facts if fact.relation is not Relation.POSITIVE)
    done = {v for fact in problem.facts if fact.origin.rule == CASE for v in fact.form.vectors()}
    candidates = [v for v in dict.fromkeys(_differences(problem)) if v and v not in done]
    if not candidates or len(problem.vectors) > _MOST_VECTORS:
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
        if abs(sum(c * unknowns[k] for k, c in row.items())) < 1e-12 * size:
            return vector
    return None


def _differences(problem: Problem) -> Iterator[Vector]:
    for table in problem.tables:
        for one, other in combinations(table.rows, 2):
            step, change = one.point - other.point, one.image - other.image
            yield from (step, change)
            yield from (change - step * table.constants.get(key, ONE) for key in ("mu", "L"))
    yield from (
        vector
        for fact in problem.facts
        if not fact.origin.subject
        for vector in fact.form.vectors()
    )
