"""The proof that one quadratic form is nonnegative wherever some others are."""

from dataclasses import dataclass
from typing import NamedTuple

from sympy import Expr
from sympy.logic.boolalg import Boolean


class Square(NamedTuple):
    """The term weight · ‖Σ coefficients[i] · basis[i]‖²."""

    weight: Expr
    coefficients: tuple[Expr, ...]


@dataclass(frozen=True)
class Certificate:
    """Where `condition` holds, goal = Σ multiplier · hypothesis + Σ squares.

    There, the multipliers and the weights are nonnegative and no denominator vanishes.
    """

    condition: Boolean
    multipliers: tuple[Expr, ...]
    squares: tuple[Square, ...]
