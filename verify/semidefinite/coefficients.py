"""Rational numbers, and rational functions of numbered parameters."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import sympy
from flint import fmpq, fmpq_mpoly_ctx

from verify.algebra.polynomials import Polynomial

MAX_PARAMETERS = 64
ZERO, ONE = fmpq(0), fmpq(1)

Coefficient: TypeAlias = Any  # an fmpq or a Quotient
_Monomial: TypeAlias = tuple[fmpq, list[tuple[int, int]]]  # a weight, and powers of parameters

_RING = fmpq_mpoly_ctx.get(("p", MAX_PARAMETERS), "lex")
_UNIT = _RING.constant(1)


class Quotient:
    """A rational function that is not constant, in lowest terms with a monic denominator."""

    def __init__(self, top: Polynomial, bottom: Polynomial = _UNIT) -> None:
        self.top, self.bottom = top, bottom

    @cached_property
    def parameters(self) -> frozenset[int]:
        pairs = zip(self.top.degrees(), self.bottom.degrees(), strict=True)
        return frozenset(index for index, (above, below) in enumerate(pairs) if above or below)

    @cached_property
    def terms(self) -> tuple[list[_Monomial], list[_Monomial]]:
        """Those of the top and of the bottom. FLINT lists every exponent, and most are 0."""
        used = sorted(self.parameters)
        top, bottom = (
            [(c, [(i, int(powers[i])) for i in used if powers[i]]) for powers, c in part.terms()]
            for part in (self.top, self.bottom)
        )
        return top, bottom

    def __add__(self, other: Coefficient) -> Coefficient:
        top, bottom = _parts(other)
        if bottom == self.bottom:
            return _lowest_terms(self.top + top, bottom)
        return _lowest_terms(self.top * bottom + top * self.bottom, self.bottom * bottom)

    def __mul__(self, other: Coefficient) -> Coefficient:
        top, bottom = _parts(other)
        return _lowest_terms(self.top * top, self.bottom * bottom)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Quotient:
        return Quotient(-self.top, self.bottom)

    def __sub__(self, other: Coefficient) -> Coefficient:
        return self + -other

    def __rsub__(self, other: Coefficient) -> Coefficient:
        return -self + other

    def __truediv__(self, other: Coefficient) -> Coefficient:
        top, bottom = _parts(other)
        return _lowest_terms(self.top * bottom, self.bottom * top)

    def __rtruediv__(self, other: Coefficient) -> Coefficient:
        return _lowest_terms(self.bottom * other, self.top)

    def __pow__(self, exponent: int) -> Coefficient:
        power = _lowest_terms(self.top ** abs(exponent), self.bottom ** abs(exponent))
        return power if exponent >= 0 else ONE / power

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quotient) and (self.top, self.bottom) == (other.top, other.bottom)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        return f"({self.top})/({self.bottom})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_terms, (self.top.to_dict(), self.bottom.to_dict())


def parameter(index: int) -> Quotient:
    return Quotient(_RING.gen(index))


def rational(value: Fraction | int) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def parameters_in(value: Coefficient) -> frozenset[int]:
    return value.parameters if isinstance(value, Quotient) else frozenset()


def evaluate(
    value: Coefficient, values: Sequence[Any] | Mapping[int, Any], number: Callable[[fmpq], Any]
) -> Any:
    """The value in any arithmetic, given that of each parameter and of each rational number."""
    if not isinstance(value, Quotient):
        return number(value)

    def polynomial(terms: list[_Monomial]) -> Any:
        summands = [
            math.prod((values[i] ** e for i, e in powers), start=number(c)) for c, powers in terms
        ]
        while len(summands) > 1:  # In pairs, since an exact irrational remembers each addition.
            pairs = (summands[i : i + 2] for i in range(0, len(summands), 2))
            summands = [sum(pair[1:], pair[0]) for pair in pairs]
        return summands[0]

    top, bottom = value.terms
    return polynomial(top) if value.bottom.is_one() else polynomial(top) / polynomial(bottom)


def with_power(value: Coefficient, index: int, degree: int, power: Coefficient) -> Coefficient:
    """The value with `power` in place of that power of parameter `index`, wherever it divides."""
    if not isinstance(value, Quotient):
        return value

    def replaced(polynomial: Polynomial) -> Coefficient:
        rest, low = divmod(polynomial, _RING.gen(index) ** degree)
        whole = _lowest_terms(low, _UNIT)
        return whole if rest.is_zero() else whole + replaced(rest) * power

    if max(value.top.degrees()[index], value.bottom.degrees()[index]) < degree:
        return value
    return replaced(value.top) / replaced(value.bottom)


def to_sympy(value: Coefficient, symbols: Sequence[sympy.Symbol]) -> sympy.Expr:
    return evaluate(value, symbols, lambda c: sympy.Rational(int(c.p), int(c.q)))


def from_sympy(expr: sympy.Expr, value_of: Callable[[sympy.Symbol], Coefficient]) -> Coefficient:
    if expr.is_Rational:
        return fmpq(expr.p, expr.q)
    if expr.is_Symbol:
        return value_of(expr)
    if expr.is_Pow and expr.exp.is_Integer:
        return from_sympy(expr.base, value_of) ** int(expr.exp)
    if not (expr.is_Add or expr.is_Mul):
        raise TypeError(f"{expr} is not a rational function with rational coefficients")
    parts = [from_sympy(part, value_of) for part in expr.args]
    return sum(parts, ZERO) if expr.is_Add else math.prod(parts, start=ONE)


def _parts(value: Coefficient) -> tuple[Polynomial, Polynomial]:
    if isinstance(value, Quotient):
        return value.top, value.bottom
    return _RING.constant(value), _UNIT


def _lowest_terms(top: Polynomial, bottom: Polynomial) -> Coefficient:
    if bottom.is_zero():
        raise ZeroDivisionError("division by zero")
    if not bottom.is_one():
        common = top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top / common, bottom / common
    if top.is_constant() and bottom.is_one():
        return top.leading_coefficient()
    return Quotient(top, bottom)


def _from_terms(top: dict[Any, fmpq], bottom: dict[Any, fmpq]) -> Quotient:
    return Quotient(_RING.from_dict(top), _RING.from_dict(bottom))
