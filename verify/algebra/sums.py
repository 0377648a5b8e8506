"""Vectors without coordinates, as formal linear combinations."""

from collections.abc import Mapping
from typing import NamedTuple

import sympy
from sympy import Expr

from verify.algebra.case import Case
from verify.algebra.real import Real, expr_of


class Element(NamedTuple):
    """Skew operators, outermost first, applied to an unknown vector."""

    base: int
    word: tuple[str, ...] = ()


class FormalSum:
    """A linear combination of elements."""

    def __init__(self, case: Case, weights: Mapping[Element, Expr]) -> None:
        self.case = case
        self.weights = weights

    def __add__(self, other: "FormalSum") -> "FormalSum":
        weights = dict(self.weights)
        for element, weight in other.weights.items():
            weights[element] = weights.get(element, 0) + weight
        return FormalSum(self.case, weights)

    def __sub__(self, other: "FormalSum") -> "FormalSum":
        return self + -other

    def __neg__(self) -> "FormalSum":
        return self.scaled(sympy.S.NegativeOne)

    def __mul__(self, factor: object) -> "FormalSum":
        expr = expr_of(factor)
        return NotImplemented if expr is None else self.scaled(expr)

    __rmul__ = __mul__

    def __truediv__(self, divisor: object) -> "FormalSum":
        return self * (Real(self.case, sympy.S.One) / divisor)

    def scaled(self, factor: Expr) -> "FormalSum":
        return FormalSum(self.case, {e: factor * weight for e, weight in self.weights.items()})

    def reduced_weights(self) -> dict[Element, Expr]:
        """The weights in normal form, without those that are zero."""
        reduced = {e: self.case.normal(weight).expr for e, weight in self.weights.items()}
        return {element: weight for element, weight in reduced.items() if weight != 0}
