"""The least value of a problem's one free parameter at which it has no solution, in floats."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from verify.semidefinite.coefficients import (
    ONE,
    ZERO,
    Coefficient,
    Quotient,
    evaluate,
    parameters_in,
)
from verify.semidefinite.examples import value_at
from verify.semidefinite.forms import Form, Vector
from verify.semidefinite.problem import DEFINITION, Example, Fact, Origin, Problem, Relation
from verify.semidefinite.search.exact import simplest_near
from verify.semidefinite.search.faces import interior, maximise
from verify.semidefinite.search.precision import exact, is_long, long_floats
from verify.semidefinite.search.program import Program
from verify.semidefinite.search.samples import (
    at_point,
    free_parameters,
    is_inside,
    points,
    substitution,
)
from verify.semidefinite.search.worst_cases import find_example

_SHORT = 2000
# In floats, and in long floats.
_REACHES = {False: 1e4, True: 1e12}
_TOLERANCES = {False: 1e-10, True: 1e-30}


class _Quotient(NamedTuple):
    """Fact `number` is top − shape·bottom, where `shape` is a function of `parameter`."""

    problem: Problem  # at the parameter for which the shape is 0
    number: int
    bottom: Form
    shape: Quotient
    parameter: int

    @property
    def top(self) -> Form:
        return self.problem.facts[self.number].form


@long_floats()
def threshold(problem: Problem, *, long: bool = False) -> fmpq | None:
    """For a parameter τ that stands in one fact, as P − φ(τ)·Q > 0. It solves φ(τ) = sup P/Q."""
    parts = _as_quotient(problem)
    ratio = None if parts is None else _supremum(parts.problem, parts.number, parts.bottom, long)
    if parts is None or ratio is None:
        return None
    line = [fmpq_poly([0, 1])] * (parts.parameter + 1)
    equation = evaluate(Quotient((parts.shape - ratio).top), line, lambda c: fmpq_poly([c]))
    roots = [exact(root.real) for root, _ in equation.complex_roots() if root.imag == 0]
    shifted = (
        (root, {parts.parameter: root + exact(e)}) for root in roots for e in (0, 1e-7, -1e-7)
    )
    return max((root for root, point in shifted if is_inside(problem, point)), default=None)


def unbounded_examples(problem: Problem) -> Iterator[Example]:
    """Candidates for all τ at once: one with Q = 0, and a growing multiple of it beside another."""
    parts = _as_quotient(problem)
    if parts is None:
        sample = next(points(problem), None)
        yield from () if sample is None else _examples(at_point(problem, sample))
        return
    flat = Fact(parts.bottom, Relation.ZERO, Origin(DEFINITION))
    yield from _examples(replace(parts.problem, facts=(*parts.problem.facts, flat)))
    facts = [
        replace(fact, form=replace(fact.form, constant=ZERO))
        for fact in (*parts.problem.facts, flat)
    ]
    facts = [fact if k == parts.number else _closed(fact) for k, fact in enumerate(facts)]
    rays = _examples(replace(parts.problem, facts=tuple(facts)))
    for ray, start in product(
        rays, _examples(with_positive(parts.problem, parts.bottom, parts.number, None))
    ):
        need = abs(value_at(start, parts.top)) + value_at(start, parts.bottom)
        size = (1 + parts.shape**2) * need / value_at(ray, facts[parts.number].form)
        moved = {
            i: Vector({start.dim + k: c for k, c in vector.weights.items()})
            for i, vector in ray.vectors.items()
        }
        yield Example(
            (*start.squared_lengths, *(length * size for length in ray.squared_lengths)),
            {
                i: start.vectors.get(i, Vector()) + moved.get(i, Vector())
                for i in {*moved, *start.vectors}
            },
            (Vector(start.values) + Vector(ray.values) * size).weights,
        )


@long_floats()
def extreme_example(problem: Problem, accepts: Callable[[Example], bool]) -> Example | None:
    """The very worst case of a bound P ≤ Q, which is often the simplest, if its ratio is short."""
    strict = [k for k, fact in enumerate(problem.facts) if fact.relation is Relation.POSITIVE]
    if len(strict) != 1 or not all(
        isinstance(c, fmpq) for c in _weights(problem.facts[strict[0]].form)
    ):
        return None
    (number,), fact = strict, problem.facts[strict[0]]
    squares = (p for p in fact.form.products if p.left == p.right and isinstance(p.weight, fmpq))
    bottom = (
        Form(tuple(p for p in squares if p.weight < 0), constant=min(fact.form.constant, ZERO))
        * -ONE
    )
    ratio = _supremum(problem, number, bottom, False) if any(bottom.coefficients()) else None
    if ratio is None or ratio <= 0 or (short := simplest_near(ratio, 1e-8)).q > _SHORT:
        return None
    tight = Fact(fact.form - bottom * short, Relation.NONNEGATIVE, fact.origin)
    posed = with_positive(replace(problem, facts=(*problem.facts, tight)), bottom, number, None)
    return find_example(Program(posed), accepts)


def _examples(problem: Problem) -> list[Example]:
    return list(filter(None, [find_example(Program(problem), lambda _: True)]))


def _as_quotient(problem: Problem) -> _Quotient | None:
    free, some = free_parameters(problem), list(islice(points(problem, generic=True), 8))
    if len(free) != 1 or len(some) < 2:
        return None
    (index,) = free
    # Small values lose the fewest digits, and positive ones keep a square increasing.
    nearest = sorted(some, key=lambda point: (point[index] < 0, abs(point[index])))[:2]
    low, high = sorted(nearest, key=lambda point: point[index])
    first, second = at_point(problem, low), at_point(problem, high)
    moving = [k for k, fact in enumerate(first.facts) if fact != second.facts[k]]
    if len(moving) != 1 or first.bounds != second.bounds:
        return None
    (number,) = moving
    varying = [w for w in _weights(problem.facts[number].form) if parameters_in(w) == {index}]
    ends = [(w, substitution(w, low), substitution(w, high)) for w in varying]
    shape = next(((w - a) / (b - a) for w, a, b in ends if a != b), None)
    bottom = first.facts[number].form - second.facts[number].form
    return None if shape is None else _Quotient(first, number, bottom, shape, index)


def with_positive(problem: Problem, form: Form, number: int, relation: Relation | None) -> Problem:
    """The problem with form > 0, and with fact `number` under another relation or left out."""
    changed = [replace(problem.facts[number], relation=relation)] if relation else []
    others = (*problem.facts[:number], *changed, *problem.facts[number + 1 :])
    return replace(problem, facts=(*others, Fact(form, Relation.POSITIVE, Origin(DEFINITION))))


def _weights(form: Form) -> list[Coefficient]:
    return [*form.entries.values(), *form.values.weights.values(), form.constant]


def _supremum(problem: Problem, number: int, form: Form, long: bool) -> fmpq | None:
    """Of P/Q, for fact `number` and the form. It is the least multiplier of Q beside P.

    A worst case may lie at infinity, where the primal program would not reach it.
    """
    others = [fact for k, fact in enumerate(problem.facts) if k != number]
    facts = [
        Fact(problem.facts[number].form, Relation.POSITIVE, Origin(DEFINITION)),
        Fact(form, Relation.ZERO, Origin(DEFINITION)),
        *map(_closed, others),
    ]
    program = Program(replace(problem, facts=tuple(facts)))
    face = interior(replace(program.dual(), strict=({0: ONE},)), long=long)
    if face is None:
        return None
    top, bottom = (face.chart.linear({k: program.rows[k][0]}) for k in (0, 1))
    pencil, tolerance = face.chart.pencil, _TOLERANCES[long]
    best = maximise(
        pencil, face.centre, bottom, top, reach=_REACHES[is_long(top)], tolerance=tolerance
    )
    return -exact(best.value)


def _closed(fact: Fact) -> Fact:
    return fact if fact.relation is Relation.ZERO else replace(fact, relation=Relation.NONNEGATIVE)
