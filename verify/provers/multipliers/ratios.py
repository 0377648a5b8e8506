"""Rational functions on FLINT polynomials; the search does too much arithmetic for SymPy's."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy
from flint import fmpq, fmpq_mpoly_ctx

from verify.algebra.polynomials import Polynomial


@dataclass(frozen=True, slots=True)
class Ratio:
    """A quotient in lowest terms with a monic denominator. Variables go by their index."""

    numerator: Polynomial
    denominator: Polynomial

    @staticmethod
    def of(numerator: Polynomial, denominator: Polynomial | None = None) -> Ratio:
        if denominator is None:
            return Ratio(numerator, numerator.context().constant(1))
        if denominator.is_one():
            return Ratio(numerator, denominator)
        if denominator.is_zero():
            raise ZeroDivisionError
        common = numerator.gcd(denominator) * denominator.leading_coefficient()
        return Ratio(numerator / common, denominator / common)

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __neg__(self) -> Ratio:
        return Ratio(-self.numerator, self.denominator)

    def __add__(self, other: Ratio) -> Ratio:
        if not (self and other):
            return self or other
        if self.denominator == other.denominator:
            return Ratio.of(self.numerator + other.numerator, self.denominator)
        numerator = self.numerator * other.denominator + other.numerator * self.denominator
        return Ratio.of(numerator, self.denominator * other.denominator)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        if not (self and other):
            return self and other
        return Ratio.of(self.numerator * other.numerator, self.denominator * other.denominator)

    def __truediv__(self, other: Ratio) -> Ratio:
        return Ratio.of(self.numerator * other.denominator, self.denominator * other.numerator)

    @property
    def size(self) -> int:
        """A measure of how long the expression is when written out."""
        return sum(len(p) + max(p.total_degree(), 0) for p in (self.numerator, self.denominator))

    def substitute(self, variable: int, value: Ratio) -> Ratio:
        if self.numerator.degrees()[variable] <= 0 and self.denominator.degrees()[variable] <= 0:
            return self
        return _horner(self.numerator, variable, value) / _horner(self.denominator, variable, value)


Rows = list[list[Ratio]]


def _horner(polynomial: Polynomial, variable: int, value: Ratio) -> Ratio:
    *lower, total = map(Ratio.of, coefficients(polynomial, variable))
    for coefficient in reversed(lower):
        total = total * value + coefficient
    return total


def coefficients(polynomial: Polynomial, variable: int) -> list[Polynomial]:
    """The coefficients of the powers of one variable, from the constant term up."""
    found = [polynomial.subs({variable: 0})]
    for power in range(1, polynomial.degrees()[variable] + 1):
        polynomial = polynomial.derivative(variable) / power
        found.append(polynomial.subs({variable: 0}))
    return found


def linear_root(polynomial: Polynomial, variable: int) -> Ratio:
    """The zero of a polynomial that has degree one in the variable."""
    constant, slope = coefficients(polynomial, variable)
    return Ratio.of(-constant, slope)


def variables(polynomial: Polynomial) -> list[int]:
    return [index for index, degree in enumerate(polynomial.degrees()) if degree > 0]


def irreducible_factors(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """The distinct nonconstant factors of all the polynomials, shortest first."""
    found = {str(factor): factor for p in polynomials for factor, _ in p.factor()[1]}
    return sorted(found.values(), key=len)


def content(entries: Sequence[Ratio]) -> Ratio:
    """What to divide by to leave coprime polynomials with integer coefficients; not all are 0."""
    numerator, denominator = entries[0].numerator, entries[0].denominator
    for entry in entries:
        numerator = numerator.gcd(entry.numerator)
        denominator = denominator * entry.denominator / denominator.gcd(entry.denominator)
    common = Ratio.of(numerator, denominator)
    numbers = [c for entry in entries for c in (entry / common).numerator.coeffs()]
    scale = fmpq(math.gcd(*(int(c.p) for c in numbers)), math.lcm(*(int(c.q) for c in numbers)))
    return Ratio(common.numerator * scale, common.denominator)


class Field:
    """Rational functions of the parameters, which come first, and of some unknown multipliers."""

    def __init__(self, parameters: Sequence[sympy.Symbol], unknowns: int) -> None:
        self.parameters = tuple(parameters)
        self.unknowns = range(len(parameters), len(parameters) + max(unknowns, 1))
        self._ring = fmpq_mpoly_ctx.get(("v", self.unknowns.stop), "lex")
        self._known = {symbol: self.variable(i) for i, symbol in enumerate(parameters)}
        self.zero, self.one = self.constant(0), self.constant(1)

    def constant(self, value: int | fmpq) -> Ratio:
        return Ratio.of(self._ring.constant(value))

    def variable(self, index: int) -> Ratio:
        return Ratio.of(self._ring.gen(index))

    def unknowns_in(self, polynomial: Polynomial) -> list[int]:
        return [index for index in variables(polynomial) if index in self.unknowns]

    def from_sympy(self, term: sympy.Expr) -> Ratio:
        if term not in self._known:
            self._known[term] = self._convert(term)
        return self._known[term]

    def _convert(self, term: sympy.Expr) -> Ratio:
        if term.is_Rational:
            return self.constant(fmpq(term.p, term.q))
        if term.is_Add:
            return sum(map(self.from_sympy, term.args), self.zero)
        if term.is_Mul:
            return math.prod(map(self.from_sympy, term.args), start=self.one)
        if term.is_Pow and term.exp.is_Integer:
            base, exponent = self.from_sympy(term.base), abs(int(term.exp))
            power = Ratio(base.numerator**exponent, base.denominator**exponent)
            return power if term.exp > 0 else self.one / power
        raise TypeError(f"{term} is not a rational function with rational coefficients")

    def to_sympy(self, ratio: Ratio) -> sympy.Expr:
        """The factored form of a ratio that is free of unknowns."""
        (top, above), (bottom, below) = ratio.numerator.factor(), ratio.denominator.factor()
        powers = [self.expanded(factor) ** power for factor, power in above]
        powers += [self.expanded(factor) ** -power for factor, power in below]
        return sympy.Mul(_rational(top / bottom), *powers)

    def expanded(self, polynomial: Polynomial) -> sympy.Expr:
        terms = (
            sympy.Mul(_rational(coefficient), *map(sympy.Pow, self.parameters, map(int, powers)))
            for powers, coefficient in polynomial.terms()
        )
        return sympy.Add(*terms)


def _rational(number: fmpq) -> sympy.Rational:
    return sympy.Rational(int(number.p), int(number.q))
