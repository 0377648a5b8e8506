"""Roots, as new symbols with a polynomial equation and a sign."""

import sympy
from sympy import Expr, Rational, Symbol

from verify.algebra.case import Case
from verify.algebra.constants import Constants
from verify.algebra.display import to_term
from verify.algebra.signs import NONNEGATIVE, POSITIVE, ZERO
from verify.language.nodes import scalar
from verify.language.terms import Term, number

_LARGEST_TRIAL_DIVISOR = 1000


class Roots:
    """The roots taken in one case."""

    def __init__(self, case: Case, constants: Constants) -> None:
        self._case = case
        self._constants = constants
        self.radicands: dict[Symbol, tuple[Expr, int]] = {}

    def root(self, radicand: Expr, degree: int) -> Expr:
        """The nonnegative root of an expression that is nonnegative in this case."""
        case = self._case
        form = case.normal(radicand)
        if form.constant == 0:
            return sympy.S.Zero
        outside = _whole_root(abs(form.constant), degree)
        inside = form.constant / outside**degree
        for factor, power in form.powers:
            pulled, left = divmod(power, degree)
            inside *= factor**left
            if pulled:
                sign = 1 if case.holds(factor, NONNEGATIVE) else -1
                outside *= (sign * factor) ** pulled
                inside *= sign ** abs(pulled * degree)
        # Where the part taken out vanishes, the rest may be negative, as in √(x²y).
        if not case.knows(inside, NONNEGATIVE) and case.holds(outside, ZERO):
            return sympy.S.Zero
        return outside * self._symbol(inside, degree)

    def _symbol(self, radicand: Expr, degree: int) -> Expr:
        if radicand == 1:
            return sympy.S.One
        for symbol, known in self.radicands.items():
            if known == (radicand, degree):
                return symbol
        case = self._case
        possible = POSITIVE if case.knows(radicand, POSITIVE) else NONNEGATIVE
        symbol = case.new_symbol(lambda: _root_term(to_term(case, radicand), degree), possible)
        self.radicands[symbol] = (radicand, degree)
        self._constants.enclose(symbol, lambda ball: ball.root(degree), radicand)
        case.add_rule(symbol, symbol**degree - radicand)
        return symbol


def _whole_root(value: Rational, degree: int) -> Rational:
    """A rational c such that value / c^degree is a small whole number."""
    whole = value.p * value.q ** (degree - 1)
    root, exact = sympy.integer_nthroot(whole, degree)
    if not exact:
        factors = sympy.factorint(whole, limit=_LARGEST_TRIAL_DIVISOR, use_rho=False, use_pm1=False)
        root = sympy.prod(prime ** (power // degree) for prime, power in factors.items())
    return Rational(root, value.q)


def _root_term(radicand: Term, degree: int) -> Term:
    if degree == 2:
        return scalar("sqrt", radicand)
    return scalar("pow", radicand, scalar("div", number(1), number(degree)))
