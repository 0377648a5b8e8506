"""Sets by their definitions: membership and normal cones. No projection formula is used."""

from collections.abc import Iterator
from dataclasses import fields

from numerics.arithmetic import Scalar, Vector
from numerics.sets import Ball, Box, ConvexSet, EmptySetError
from verify.language.registry import SETS
from verify.language.registry.sets import Constraint
from verify.language.terms import Term, defined
from verify.semantics.cones import Cone, Generator
from verify.semantics.errors import Unsupported, no_rule
from verify.semantics.scope import Scope


def build(scope: Scope, term: Term) -> ConvexSet:
    """The set as `numerics` has it. Raises `EmptySetError`."""
    if term.head == "box":
        lower, upper = term.args
        return Box(scope.arithmetic, _bounds(scope, lower, -1), _bounds(scope, upper, 1))
    if term.head not in SETS:
        raise no_rule(term)
    return SETS[term.head].region(scope.arithmetic, *map(scope.value, term.args))


def contains(scope: Scope, term: Term, point: Vector) -> bool:
    try:
        return all(
            known.slack == 0 if known.relation == "eq" else known.slack >= 0
            for known in _constraints(scope, term, point)
        )
    except EmptySetError:
        return False


def normal_cone(scope: Scope, term: Term, point: Vector) -> Cone | None:
    """The cone of the active constraints' gradients; None outside the set."""
    if not contains(scope, term, point):
        return None
    if is_point(scope.value(term)):
        return Cone(scope.zero, is_whole_space=True)
    active = (known for known in _constraints(scope, term, point) if known.slack == 0)
    generators = (Generator(known.normal, known.relation == "eq") for known in active)
    return Cone(scope.zero, tuple(generators))


def is_point(region: ConvexSet) -> bool:
    """Whether a set is a ball of radius 0, whose constraint has no normal."""
    return isinstance(region, Ball) and region.radius == 0


def _constraints(scope: Scope, term: Term, point: Vector) -> Iterator[Constraint]:
    if (head := defined(term).head) not in SETS:
        raise no_rule(term)
    region = scope.value(term)
    arithmetic, *data = (getattr(region, field.name) for field in fields(region) if field.init)
    return SETS[head].constraints(arithmetic, point, *data)


def _bounds(scope: Scope, term: Term, side: int) -> list[Scalar | None]:
    term = defined(term)
    if term.head != "vector":
        return list(scope.arithmetic.entries(scope.value(term)))
    bounds: list[Scalar | None] = []
    for entry in term.args:
        infinity = _infinity(entry)
        if infinity == -side:
            raise Unsupported("a box has a lower bound of +inf or an upper bound of −inf")
        bounds.append(None if infinity else scope.value(entry))
    return bounds


def _infinity(term: Term) -> int:
    """1 for inf, −1 for −inf, otherwise 0."""
    return -_infinity(term.args[0]) if term.head == "neg" else int(term.head == "inf")
