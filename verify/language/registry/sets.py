"""The closed convex sets that have a name.

`condition` and `nonempty` write terms. The other formulas take an arithmetic m, a point x and the
data of the set. A box has bounds that may be infinite, and lists of numbers stand for them.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from numerics.arithmetic import Arithmetic, Scalar, Vector
from numerics.sets import Ball, Box, ConvexSet, Halfspace, Hyperplane
from verify.language.nodes import condition, scalar, vector
from verify.language.registry.definition import BuiltIn
from verify.language.terms import Sort, Term, number


class Constraint(NamedTuple):
    """At some point, `value` is "le", "ge" or "eq" to `bound`. The normal points outward."""

    value: Scalar
    relation: str
    bound: Scalar
    normal: Vector

    @property
    def slack(self) -> Scalar:
        return self.value - self.bound if self.relation == "ge" else self.bound - self.value


@dataclass(frozen=True, kw_only=True)
class NamedSet(BuiltIn):
    """A set.

    Attributes
    ----------
    region
        The dataclass of `numerics` that projects onto it, made from an arithmetic and the data.
    condition
        That x lies in it, from x and the data, and false if it is empty. This is what `in` and a
        theorem in Coq mean by the set. Only a box has none: each stage reads its bounds.
    nonempty
        The condition on the data for there to be such an x; None if there always is.
    constraints
        The nonempty set again, in differentiable convex inequalities and affine equations. The
        provers take the active normals to generate the normal cone, so Slater's condition must
        hold for the inequalities that are not affine. They owe nothing to the projection.
    squared_distance, support
        The squared distance from the set and its support function, from which a derivation finds
        P and inv(N). No proof uses them. Their arithmetic also has `maximum`.
    """

    result: Sort = Sort.SET
    region: Callable[..., ConvexSet]
    condition: Callable[..., Term] | None
    nonempty: Callable[..., Term] | None
    constraints: Callable[..., Iterator[Constraint]]
    squared_distance: Callable[..., Scalar] | None = None
    support: Callable[..., Scalar] | None = None

    def written(self, formula: Callable[..., Term], terms: Sequence[Term], dim: int | None) -> Term:
        """`condition` or `nonempty`. With `needs_coordinates`, it gets a vector as its entries."""

        def given(term: Term) -> Term | list[Term]:
            if not (self.needs_coordinates and dim and term.sort is Sort.VECTOR):
                return term
            return [Term("entry", Sort.SCALAR, (term,), place) for place in range(dim)]

        return formula(*map(given, terms))


def _in_ball(x: Term, centre: Term, radius: Term) -> Term:
    return condition("le", scalar("norm", x if centre.head == "zero" else x - centre), radius)


def _on_side(relation: str, x: Term, u: Term, b: Term) -> Term:
    return condition(relation, scalar("inner", x, u), b)


def _has_side(relation: str, u: Term, b: Term) -> Term:
    is_tilted = condition("lt", number(0), scalar("norm", u) ** 2)
    return condition("or", is_tilted, _on_side(relation, vector("zero"), u, b))


def _ball(m: Arithmetic, x: Vector, centre: Vector, radius: Scalar) -> Iterator[Constraint]:
    outward = x - centre
    yield Constraint(m.inner(outward, outward), "le", radius * radius, outward)


def _plane(relation: str, m: Arithmetic, x: Vector, u: Vector, b: Scalar) -> Iterator[Constraint]:
    yield Constraint(m.inner(x, u), relation, b, u)


def _box(
    m: Arithmetic, x: Vector, lower: Sequence[Scalar | None], upper: Sequence[Scalar | None]
) -> Iterator[Constraint]:
    for i, (entry, low, high) in enumerate(zip(m.entries(x), lower, upper, strict=True)):
        unit = m.vector([m.number(int(j == i)) for j in range(len(lower))])
        if low is not None:
            yield Constraint(entry, "ge", low, -unit)
        if high is not None:
            yield Constraint(entry, "le", high, unit)


_DEFINITIONS = (
    NamedSet(
        name="ball",
        parameters={"centre": Sort.VECTOR, "radius": Sort.SCALAR},
        region=Ball,
        condition=_in_ball,
        nonempty=lambda c, r: condition("le", number(0), r),
        constraints=_ball,
        squared_distance=lambda m, x, c, r: m.maximum(m.norm(x - c) - r, 0) ** 2,
        support=lambda m, x, c, r: m.inner(x, c) + r * m.norm(x),
    ),
    NamedSet(
        name="halfspace",
        parameters={"u": Sort.VECTOR, "b": Sort.SCALAR},
        region=Halfspace,
        condition=partial(_on_side, "le"),
        nonempty=partial(_has_side, "le"),
        constraints=partial(_plane, "le"),
        squared_distance=lambda m, x, u, b: m.maximum(m.inner(x, u) - b, 0) ** 2 / m.inner(u, u),
    ),
    NamedSet(
        name="hyperplane",
        parameters={"u": Sort.VECTOR, "b": Sort.SCALAR},
        region=Hyperplane,
        condition=partial(_on_side, "eq"),
        nonempty=partial(_has_side, "eq"),
        constraints=partial(_plane, "eq"),
        squared_distance=lambda m, x, u, b: (m.inner(x, u) - b) ** 2 / m.inner(u, u),
    ),
    NamedSet(
        name="box",
        parameters=None,
        region=Box,
        condition=None,
        nonempty=None,
        constraints=_box,
        squared_distance=lambda m, x, lower, upper: sum(
            m.maximum(low - t, 0, t - high) ** 2
            for low, t, high in zip(lower, m.entries(x), upper, strict=True)
        ),
        support=lambda m, x, lower, upper: sum(
            m.maximum(low * t, high * t)
            for low, t, high in zip(lower, m.entries(x), upper, strict=True)
        ),
        needs_coordinates=True,
    ),
)
SETS = {region.head: region for region in _DEFINITIONS}
