"""A symbolic real number that ordinary Python code can compute with and compare."""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import sympy
from sympy import Expr

from verify.algebra import signs
from verify.algebra.case import Case


def expr_of(value: object) -> Expr | None:
    """The expression of a `Real`, an integer or a fraction; None for anything else."""
    if isinstance(value, Real):
        return value.expr
    if isinstance(value, int | Fraction):
        return sympy.Rational(value.numerator, value.denominator)
    return None


def _binary(function: Callable[["Real", Expr], Any]) -> Callable[["Real", object], Any]:
    def method(self: "Real", other: object) -> Any:
        expr = expr_of(other)
        return NotImplemented if expr is None else function(self, expr)

    return method


def _arithmetic(function: Callable[[Expr, Expr], Expr]) -> Callable[["Real", object], Any]:
    return _binary(lambda self, other: Real(self.case, function(self.expr, other)))


def _comparison(allowed: signs.Signs) -> Callable[["Real", object], Any]:
    return _binary(lambda self, other: self.case.holds(self.expr - other, allowed))


class Real:
    """A rational function of a case's symbols. Comparing two may split the case."""

    __slots__ = ("case", "expr")

    def __init__(self, case: Case, expr: Expr) -> None:
        self.case = case
        self.expr = expr

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__ = _arithmetic(operator.sub)
    __rsub__ = _arithmetic(lambda right, left: left - right)
    __truediv__ = _binary(lambda self, other: self._quotient(self.expr, other))
    __rtruediv__ = _binary(lambda self, other: self._quotient(other, self.expr))
    __lt__ = _comparison(signs.NEGATIVE)
    __le__ = _comparison(signs.NONPOSITIVE)
    __eq__ = _comparison(signs.ZERO)
    __ne__ = _comparison(signs.NONZERO)
    __ge__ = _comparison(signs.NONNEGATIVE)
    __gt__ = _comparison(signs.POSITIVE)

    def __neg__(self) -> "Real":
        return Real(self.case, -self.expr)

    def __abs__(self) -> "Real":
        return self if self >= 0 else -self

    def __pow__(self, exponent: int) -> "Real":
        if exponent < 0:
            return self._quotient(sympy.S.One, self.expr**-exponent)
        return Real(self.case, self.expr**exponent)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def _quotient(self, top: Expr, bottom: Expr) -> "Real":
        # Checked before dividing, since SymPy cancels x/x at once.
        if not self.case.holds(bottom, signs.NONZERO):
            raise ZeroDivisionError("division by zero")
        return Real(self.case, top / bottom)
