"""Problems that together have the solutions of one. A proof of each proves the whole."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy
from sympy.logic.boolalg import Boolean

from verify.semidefinite.forms import Form, Vector, square
from verify.semidefinite.problem import CASE, Fact, Origin, Problem, Relation, Row
from verify.semidefinite.signs import Signs


def outside(problem: Problem, conditions: Sequence[Boolean]) -> Iterator[Problem]:
    """Where each condition is the first that fails."""
    for count, condition in enumerate(conditions):
        yield inside(problem, [*conditions[:count], sympy.Not(condition)])


def inside(problem: Problem, conditions: Sequence[Boolean]) -> Problem:
    return replace(problem, region=(*problem.region, *conditions))


def by_vector(problem: Problem, vector: Vector) -> tuple[Problem, ...]:
    """Where the vector is not zero, and where it is; nothing if no unknown can be solved for."""
    signs = Signs(problem.parameters, problem.region)
    weights = sorted(vector.weights.items(), reverse=True)
    pivot = next((i for i, c in weights if signs.is_nonzero(c)), None)
    if pivot is None or not all(map(signs.is_defined, vector.weights.values())):
        return ()
    unit = vector / vector.weights[pivot]

    def moved(old: Vector) -> Vector:
        return old - unit * old.weights[pivot] if pivot in old.weights else old

    def rows(old: Sequence[Row]) -> tuple[Row, ...]:
        return tuple(replace(r, point=moved(r.point), image=moved(r.image)) for r in old)

    zero = replace(
        problem,
        facts=tuple(replace(f, form=f.form.with_vectors(moved)) for f in problem.facts),
        bounds=tuple(
            replace(b, pairs=tuple((moved(x), moved(u)) for x, u in b.pairs))
            for b in problem.bounds
        ),
        tables=tuple(
            replace(t, rows=rows(t.rows), adjoint_rows=rows(t.adjoint_rows)) for t in problem.tables
        ),
        meanings={
            term: m.with_vectors(moved) if isinstance(m, Form) else moved(m)
            for term, m in problem.meanings.items()
        },
        zeros=(*problem.zeros, vector),
    )
    other = Fact(square(vector), Relation.POSITIVE, Origin(CASE))
    return replace(problem, facts=(*problem.facts, other)), zero
