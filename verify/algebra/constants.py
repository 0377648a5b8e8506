"""Rational bounds on the symbols that stand for constants such as π and log 2."""

import math
from collections.abc import Callable

import sympy
from flint import arb, ctx, fmpq
from sympy import Expr, Symbol

from verify.algebra.case import Case
from verify.algebra.signs import NONNEGATIVE

_BITS = 256
_GRID = 10**40


class Constants:
    """Ball enclosures of the constant symbols of a case."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._balls: dict[Symbol, arb] = {}

    def enclose(self, symbol: Symbol, function: Callable[[arb], arb], argument: Expr) -> None:
        """If the argument is constant, add bounds on `symbol` = function(argument)."""
        if not argument.free_symbols <= self._balls.keys():
            return
        with ctx.workprec(_BITS):
            ball = function(self._ball(argument))
            if not abs(ball) < _GRID:
                return
            self._balls[symbol] = ball
            lower = sympy.Rational(int((ball * _GRID).lower().floor().unique_fmpz()), _GRID)
            upper = sympy.Rational(int((ball * _GRID).upper().ceil().unique_fmpz()), _GRID)
        self._case.definitions[symbol] += [
            self._case.fact(symbol - lower, NONNEGATIVE),
            self._case.fact(upper - symbol, NONNEGATIVE),
        ]

    def _ball(self, expr: Expr) -> arb:
        if expr.is_Symbol:
            return self._balls[expr]
        if expr.is_Rational:
            return arb(fmpq(expr.p, expr.q))
        if expr.is_Pow:
            return self._ball(expr.base) ** int(expr.exp)
        return (sum if expr.is_Add else math.prod)(map(self._ball, expr.args))
