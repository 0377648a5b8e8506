"""Pairs of operators whose gap and normal solution are known without iterating."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeAlias

import numerics
from numerics import Arithmetic, Box, Halfspace, NormalCone, Operator, Tilted

Number: TypeAlias = int | Fraction


@dataclass(frozen=True)
class Instance:
    """Two operators, a start, and what the paper predicts for them."""

    name: str
    a: Operator
    b: Operator
    start: Any
    solution: Any
    gap: Any


Recipe: TypeAlias = Callable[[Arithmetic], Instance]


def exchanged(recipe: Recipe, arithmetic: Arithmetic) -> Instance:
    """The operators in the other order, for a gap that joins the nearest points of the domains."""
    old = recipe(arithmetic)
    name, solution = f"{old.name}, exchanged", old.solution - old.gap
    return replace(old, name=name, a=old.b, b=old.a, solution=solution, gap=-old.gap)


def quadratic_on(
    domain: numerics.Box | numerics.Halfspace | numerics.Hyperplane,
    r: Number,
    centre: Sequence[Number],
) -> Operator:
    """The subdifferential of (r/2)‖· − centre‖² plus the indicator of the domain."""
    arithmetic = domain.arithmetic
    curved = numerics.PlusIdentity(NormalCone(domain), arithmetic.number(r))
    return Tilted(curved, arithmetic.vector([-r * entry for entry in centre]))


def two_balls(
    arithmetic: Arithmetic,
    half_turns: Number = Fraction(1, 4),
    gamma: Number = Fraction(-7, 2),
    r: Number = Fraction(3, 2),
) -> Instance:
    """Example 4.5 with θ = half_turns·π and β = −sign(γ) sin θ. The defaults are its figure's."""
    number, vector, sign = arithmetic.number, arithmetic.vector, (gamma > 0) - (gamma < 0)
    theta = number(half_turns) * arithmetic.pi()
    unit_ball = numerics.Ball(arithmetic, vector([0, 0]), number(1))
    second_ball = numerics.Ball(arithmetic, vector([gamma, 0]), number(r))
    return Instance(
        f"θ = {half_turns}·π, γ = {gamma}, r = {r}",
        numerics.constrained(numerics.rotation(arithmetic, theta), unit_ball),
        Tilted(NormalCone(second_ball), vector([0, -sign * arithmetic.elementary("sin", theta)])),
        start=vector([1, 2]),
        solution=vector([sign, 0]),
        gap=vector([sign * min(0, r + 1 - sign * gamma), 0]),
    )


def line_and_box(
    arithmetic: Arithmetic,
    lower: Sequence[Number] = (-1, 1),
    upper: Sequence[Number] = (1, 3),
    w: Number = 1,
) -> Instance:
    """Example 5.6. The defaults are its figure's."""
    number, vector = arithmetic.number, arithmetic.vector
    line = numerics.Hyperplane(arithmetic, vector([0, 1]), number(0))
    return Instance(
        f"a line and the box from {lower} to {upper}, w₁ = {w}",
        quadratic_on(line, 1, (w, 0)),
        NormalCone(Box(arithmetic, [*map(number, lower)], [*map(number, upper)])),
        start=vector([-5, 2]),
        solution=vector([min(max(w, lower[0]), upper[0]), 0]),
        gap=vector([0, min(max(0, -upper[1]), -lower[1])]),
    )


def rotation_on_halfplane(arithmetic: Arithmetic) -> Instance:
    """A of Example 2.14, and B = (0, −1) + N on ξ₁ ≥ 1. At (0, t) their sum ends in t/2 − 1."""
    vector, turn = arithmetic.vector, numerics.rotation(arithmetic, arithmetic.pi() / 3)
    left, right = _facing_halfplanes(arithmetic)
    return Instance(
        "a rotation on a halfplane",
        numerics.constrained(turn, left),
        Tilted(NormalCone(right), vector([0, -1])),
        start=vector([3, -2]),
        solution=vector([0, 2]),
        gap=vector([-1, 0]),
    )


def cube_on_halfplane(arithmetic: Arithmetic) -> Instance:
    """A = ‖u‖u + N on ξ₁ ≤ 0, B = (0, −2) + N on ξ₁ ≥ 1. At (0, t) their sum ends in |t|t − 2."""
    vector = arithmetic.vector
    left, right = _facing_halfplanes(arithmetic)
    return Instance(
        "the cubed norm on a halfplane",
        numerics.ConstrainedCubedNorm(left),
        Tilted(NormalCone(right), vector([0, -2])),
        start=vector([3, -2]),
        solution=vector([0, arithmetic.sqrt(arithmetic.number(2))]),
        gap=vector([-1, 0]),
    )


def flat_cube(arithmetic: Arithmetic) -> Instance:
    """A = ‖u‖u, whose derivative vanishes at the solution 0, and a line through it."""
    vector, origin = arithmetic.vector, arithmetic.vector([0, 0])
    line = NormalCone(numerics.Hyperplane(arithmetic, vector([1, 2]), arithmetic.number(0)))
    cube = numerics.CubedNorm(arithmetic)
    return Instance("the cubed norm and a line", cube, line, vector([3, -2]), origin, origin)


def cube_and_halfspace(arithmetic: Arithmetic, *, quadratic_on_cube: bool) -> Instance:
    """The edge (1, 1, ·) of the unit cube is nearest to ξ₁ + 2ξ₂ ≥ 4; w picks its midpoint."""
    number, vector, w = arithmetic.number, arithmetic.vector, (0, 0, Fraction(1, 2))
    cube = Box(arithmetic, [number(0)] * 3, [number(1)] * 3)
    halfspace = Halfspace(arithmetic, vector([-1, -2, 0]), number(-4))
    edge, across = vector([1, 1, w[2]]), vector([Fraction(1, 5), Fraction(2, 5), 0])
    start = vector([3, -2, 4])
    if quadratic_on_cube:
        a = quadratic_on(cube, 2, w)
        return Instance("U a cube, r = 2", a, NormalCone(halfspace), start, edge, -across)
    a = quadratic_on(halfspace, Fraction(2, 3), w)
    return Instance("U a halfspace, r = 2/3", a, NormalCone(cube), start, edge + across, across)


def _facing_halfplanes(arithmetic: Arithmetic) -> tuple[Halfspace, Halfspace]:
    normal = arithmetic.vector([1, 0])
    left = Halfspace(arithmetic, normal, arithmetic.number(0))
    return left, Halfspace(arithmetic, -normal, arithmetic.number(-1))
