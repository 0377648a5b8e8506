"""Normal forms of rational functions: SymPy expressions in and out, FLINT in between."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import flint
import sympy
from sympy import Expr, Rational, Symbol

Polynomial: TypeAlias = Any  # flint.fmpq_mpoly

_REWRITING_PASSES = 4


@dataclass(frozen=True)
class Rule:
    """An equation, polynomial = 0, that lowers the degree in `symbol`.

    The highest power of `symbol` has a constant coefficient, so no division is involved.
    """

    symbol: Symbol
    polynomial: Expr


@dataclass(frozen=True)
class Product:
    """A rational constant times integer powers of distinct irreducible polynomials."""

    constant: Rational
    powers: tuple[tuple[Expr, int], ...] = ()

    @property
    def expr(self) -> Expr:
        product = sympy.Mul(*(factor**power for factor, power in self.powers))
        return self.constant * product


class _Ring:
    """The polynomials in the symbols of some expressions."""

    def __init__(self, exprs: Iterable[Expr]) -> None:
        symbols = set().union(*(expr.free_symbols for expr in exprs))
        self.symbols = sorted(symbols, key=sympy.default_sort_key)
        self.names = tuple(f"v{index}" for index in range(len(self.symbols)))
        self.context = flint.fmpq_mpoly_ctx.get(self.names, "lex")
        self.one = self.context.constant(1)
        self._fractions = {
            symbol: (generator, self.one)
            for symbol, generator in zip(self.symbols, self.context.gens(), strict=True)
        }

    def fraction(self, expr: Expr) -> tuple[Polynomial, Polynomial]:
        if expr not in self._fractions:
            self._fractions[expr] = self._convert(expr)
        return self._fractions[expr]

    def _convert(self, expr: Expr) -> tuple[Polynomial, Polynomial]:
        if expr.is_Rational:
            return self.context.constant(flint.fmpq(expr.p, expr.q)), self.one
        if expr.is_Pow and expr.exp.is_Integer:
            top, bottom = self.fraction(expr.base)
            power = int(expr.exp)
            return (top**power, bottom**power) if power > 0 else (bottom**-power, top**-power)
        if not (expr.is_Add or expr.is_Mul):
            raise TypeError(f"{expr} is not a rational function with rational coefficients")
        top, bottom = self.fraction(expr.args[0])
        for other_top, other_bottom in map(self.fraction, expr.args[1:]):
            if expr.is_Mul:
                top, bottom = top * other_top, bottom * other_bottom
            else:
                shared = bottom.gcd(other_bottom)
                top = top * (other_bottom / shared) + other_top * (bottom / shared)
                bottom = bottom * (other_bottom / shared)
        shared = top.gcd(bottom)
        return top / shared, bottom / shared

    def expr(self, polynomial: Polynomial) -> Expr:
        return sympy.Add(
            *(
                sympy.Mul(
                    _rational(coefficient),
                    *(
                        s ** int(power)
                        for s, power in zip(self.symbols, powers, strict=True)
                        if power
                    ),
                )
                for powers, coefficient in polynomial.terms()
            )
        )

    def rewritten(self, polynomial: Polynomial, rules: Sequence[Rule]) -> Polynomial:
        for _ in range(_REWRITING_PASSES):
            before = polynomial
            for rule in reversed(rules):
                polynomial = self._remainder(polynomial, rule)
            if polynomial == before:
                break
        return polynomial

    def _remainder(self, polynomial: Polynomial, rule: Rule) -> Polynomial:
        index = self.symbols.index(rule.symbol)
        divisor = self.fraction(rule.polynomial)[0]
        if polynomial.degrees()[index] < divisor.degrees()[index]:
            return polynomial
        # FLINT divides by the leading term, so the rule's symbol must come first in the order.
        names = (self.names[index], *self.names[:index], *self.names[index + 1 :])
        order = flint.fmpq_mpoly_ctx.get(names, "lex")
        remainder = polynomial.project_to_context(order) % divisor.project_to_context(order)
        return remainder.project_to_context(self.context)


def _rational(value: flint.fmpq) -> Rational:
    return Rational(int(value.p), int(value.q))


def as_fraction(expr: Expr, rules: Sequence[Rule] = ()) -> tuple[Expr, Expr]:
    """Cancel and expand; return the numerator, rewritten by the rules, and the denominator."""
    expr = sympy.S(expr)
    ring = _Ring([expr, *(rule.polynomial for rule in rules)])
    top, bottom = ring.fraction(expr)
    scale = bottom.leading_coefficient()
    return ring.expr(ring.rewritten(top, rules) / scale), ring.expr(bottom / scale)


def factored(expr: Expr) -> Expr:
    return factorise(sympy.S(expr)).expr


@lru_cache(maxsize=1 << 14)
def factorise(expr: Expr, rules: tuple[Rule, ...] = ()) -> Product:
    """Factor, rewrite each factor by the rules, and factor again.

    Rewriting the factors rather than the whole keeps squares such as (1 + √e)² visible.
    """
    if expr.is_Rational:
        return Product(expr)
    ring = _Ring([expr, *(rule.polynomial for rule in rules)])
    constant = flint.fmpq(1)
    powers: Counter[Expr] = Counter()
    for part, direction in zip(ring.fraction(expr), (1, -1), strict=True):
        content, factors = part.factor()
        constant *= content**direction
        for factor, power in factors:
            simpler = ring.rewritten(factor, rules)
            if simpler == factor or (direction < 0 and simpler.is_zero()):
                powers[ring.expr(factor)] += direction * int(power)
                continue
            content, pieces = simpler.factor()
            constant *= content ** (direction * int(power))
            for piece, multiplicity in pieces:
                powers[ring.expr(piece)] += direction * int(power * multiplicity)
    if constant == 0:
        return Product(sympy.S.Zero)
    return Product(_rational(constant), tuple(item for item in powers.items() if item[1]))


def coefficients(exprs: Sequence[Expr]) -> list[dict[Any, Rational]]:
    """Write rational functions over one denominator and return their numerators' coefficients."""
    ring = _Ring(exprs)
    fractions = [ring.fraction(expr) for expr in exprs]
    common = ring.one
    for _, bottom in fractions:
        common *= bottom / common.gcd(bottom)
    return [
        {powers: _rational(value) for powers, value in (top * (common / bottom)).terms()}
        for top, bottom in fractions
    ]


def combination(
    target: Mapping[Any, Rational], basis: Sequence[Mapping[Any, Rational]]
) -> list[Rational] | None:
    """Write a sparse rational vector as a combination of others, if it is one."""
    columns = [*basis, target]
    keys = list(dict.fromkeys(key for column in columns for key in column))
    matrix = sympy.Matrix(len(keys), len(columns), lambda i, j: columns[j].get(keys[i], 0))
    echelon, pivots = matrix.rref()
    if len(basis) in pivots:
        return None
    weights = [sympy.S.Zero] * len(basis)
    for row, column in enumerate(pivots):
        weights[column] = echelon[row, len(basis)]
    return weights
