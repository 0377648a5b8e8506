"""The paper's two examples in the plane, with the answers that it predicts."""

from dataclasses import dataclass
from fractions import Fraction

from numerics.arithmetic import Arithmetic, Vector
from numerics.operators.base import NormalCone, Operator
from numerics.operators.calculus import PlusIdentity, Tilted
from numerics.operators.constrained import constrained
from numerics.operators.linear import rotation
from numerics.sets import Ball, Box, Hyperplane


@dataclass(frozen=True, eq=False)
class Example:
    a: Operator
    b: Operator
    solution: Vector
    gap: Vector


def two_balls(
    arithmetic: Arithmetic,
    half_turns: Fraction = Fraction(1, 4),
    gamma: Fraction = Fraction(-7, 2),
    radius: Fraction = Fraction(3, 2),
) -> Example:
    """Example 4.5(vi) for θ = half_turns·π and |γ| ≥ r + 1. The defaults are its figure's."""
    number, vector = arithmetic.number, arithmetic.vector
    side = 1 if gamma > 0 else -1
    turn = rotation(arithmetic, number(half_turns) * arithmetic.pi())
    disc = Ball(arithmetic, vector([gamma, 0]), number(radius))
    return Example(
        a=constrained(turn, Ball(arithmetic, vector([0, 0]), number(1))),
        b=Tilted(NormalCone(disc), vector([0, -side * turn.beta])),
        solution=vector([side, 0]),
        gap=vector([side * (radius + 1) - gamma, 0]),
    )


def line_and_box(arithmetic: Arithmetic) -> Example:
    """Example 5.6 with the parameters of its figure."""
    number, vector = arithmetic.number, arithmetic.vector
    line = Hyperplane(arithmetic, vector([0, 1]), number(0))
    return Example(
        a=Tilted(PlusIdentity(NormalCone(line), number(1)), vector([-1, 0])),
        b=NormalCone(Box(arithmetic, [number(-1), number(1)], [number(1), number(3)])),
        solution=vector([1, 0]),
        gap=vector([0, -1]),
    )
