"""Sets by their definitions: membership and normal cones. No projection formula is used."""

from collections.abc import Callable, Iterator

from numerics.arithmetic import Scalar, Vector
from numerics.sets import Ball, Box, ConvexSet, EmptySetError, Halfspace, Hyperplane
from verify.language.terms import Term
from verify.semantics.cones import Cone, Generator
from verify.semantics.errors import Unsupported
from verify.semantics.scope import Scope, defined, unit_vectors

_KINDS: dict[str, Callable[..., ConvexSet]] = {
    "ball": Ball,
    "halfspace": Halfspace,
    "hyperplane": Hyperplane,
}


def build(scope: Scope, term: Term) -> ConvexSet:
    """The set as `numerics` has it. Raises `EmptySetError`."""
    if term.head == "box":
        lower, upper = term.args
        return Box(scope.arithmetic, _bounds(scope, lower, -1), _bounds(scope, upper, 1))
    return _KINDS[term.head](scope.arithmetic, *map(scope.value, term.args))


def contains(scope: Scope, term: Term, point: Vector) -> bool:
    try:
        constraints = _constraints(scope, scope.value(term), point)
        return all(slack == 0 if normal.both_ways else slack >= 0 for slack, normal in constraints)
    except EmptySetError:
        return False


def normal_cone(scope: Scope, term: Term, point: Vector) -> Cone | None:
    """The cone of the active constraints' gradients; None outside the set."""
    if not contains(scope, term, point):
        return None
    region = scope.value(term)
    if isinstance(region, Ball) and region.radius == 0:
        return Cone(scope.zero, is_whole_space=True)
    constraints = _constraints(scope, region, point)
    return Cone(scope.zero, tuple(normal for slack, normal in constraints if slack == 0))


def _constraints(
    scope: Scope, region: ConvexSet, point: Vector
) -> Iterator[tuple[Scalar, Generator]]:
    """Each constraint's slack at the point, with its outward normal there."""
    inner = scope.arithmetic.inner
    match region:
        case Ball():
            outward = point - region.centre
            yield region.radius * region.radius - inner(outward, outward), Generator(outward)
        case Halfspace() | Hyperplane():
            normal = Generator(region.normal, both_ways=isinstance(region, Hyperplane))
            yield region.offset - inner(point, region.normal), normal
        case Box():
            entries = scope.arithmetic.entries(point)
            for entry, low, high, unit in zip(
                entries, region.lower, region.upper, unit_vectors(scope), strict=True
            ):
                if low is not None:
                    yield entry - low, Generator(-unit)
                if high is not None:
                    yield high - entry, Generator(unit)
        case _:
            raise TypeError(f"the language has no set {region}")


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
