"""Polynomials whose unknowns are formulas, and what is known of their signs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from math import prod
from typing import Any, NamedTuple, TypeAlias

import flint

from verify.formal.certificate import Fact
from verify.formal.statement.formula import ZERO, Node, number, power

Poly: TypeAlias = Any  # flint.fmpq_mpoly

_LONGEST_SUM = 250


class Full(Exception):
    """The ring has no room for another unknown."""


class Ring:
    """In its lexicographic order, the newest unknown leads. It has the lowest index."""

    def __init__(self, size: int) -> None:
        self.context = flint.fmpq_mpoly_ctx.get(("v", size), "lex")
        self.one: Poly = self.context.constant(1)
        self.unknowns: dict[int, Node] = {}
        self.indices: dict[Node, int] = {}

    def unknown(self, node: Node) -> Poly:
        if node not in self.indices:
            index = self.context.nvars() - 1 - len(self.indices)
            if index < 0:
                raise Full
            self.indices[node], self.unknowns[index] = index, node
        return self.context.gen(self.indices[node])

    def constant(self, value: Fraction | int) -> Poly:
        return self.one * flint.fmpq(value.numerator, value.denominator)

    def formula(self, poly: Poly) -> Node:
        """The polynomial written out, with its positive terms first."""
        terms = []
        for exponents, weight in sorted(poly.terms(), key=lambda term: term[1] < 0):
            size = abs(as_fraction(weight))
            factors = [power(self.unknowns[i], int(e)) for i, e in enumerate(exponents) if e]
            factors += [number(size)] * (size != 1 or not factors)
            term = reduce(lambda left, right: Node("*", left, right), reversed(factors))
            terms.append(("+" if weight > 0 else "-", term))
        return _sum(terms) if terms else ZERO


def _sum(terms: Sequence[tuple[str, Node]]) -> Node:
    """A long sum is bracketed in halves, since every walk over a formula recurses on its depth."""
    if len(terms) > _LONGEST_SUM:
        return Node("+", _sum(terms[: len(terms) // 2]), _sum(terms[len(terms) // 2 :]))
    (sign, first), *rest = terms
    written = first if sign == "+" else Node("neg", first)
    for sign, term in rest:
        written = Node(sign, written, term)
    return written


@dataclass(frozen=True, eq=False)
class Known:
    """A comparison that holds, with its gap: right − left."""

    fact: Fact
    gap: Poly

    @property
    def is_strict(self) -> bool:
        return self.fact.says.op == "<"

    @property
    def is_equation(self) -> bool:
        return self.fact.says.op == "="

    @cached_property
    def unknowns(self) -> frozenset[int]:
        return unknowns_of(self.gap)


class Product(NamedTuple):
    """A weight times some gaps."""

    weight: Poly
    factors: tuple[Known, ...] = ()

    @property
    def value(self) -> Poly:
        return prod((factor.gap for factor in self.factors), start=self.weight)

    def times(self, weight: Poly, factors: Iterable[Known] = ()) -> "Product":
        return Product(self.weight * weight, (*self.factors, *factors))


def unknowns_of(poly: Poly) -> frozenset[int]:
    return frozenset(index for index, degree in enumerate(poly.degrees()) if degree and degree > 0)


def factors_of(poly: Poly) -> list[tuple[Poly, int]]:
    """The irreducible factors, primitive and with a positive leading coefficient."""
    # FLINT's time grows with the square of the number of variables, used or not.
    wide = poly.context()
    names = [f"v{index}" for index in sorted(unknowns_of(poly))]
    if not names:
        return []
    narrow = poly.project_to_context(flint.fmpq_mpoly_ctx.get(names, "lex"))
    return [(factor.project_to_context(wide), exponent) for factor, exponent in narrow.factor()[1]]


def primitive(poly: Poly) -> Poly:
    """The positive multiple that has coprime whole coefficients."""
    weights = poly.coeffs()
    top = reduce(lambda a, b: a.gcd(b), (weight.p for weight in weights), flint.fmpz(0))
    return poly * flint.fmpq(common_denominator(weights), top or 1)


def common_denominator(weights: Iterable[Any]) -> Any:
    return reduce(lambda a, b: a.lcm(b), (weight.q for weight in weights), flint.fmpz(1))


def top_coefficient(poly: Poly, index: int, degree: int) -> Poly:
    """The coefficient of the highest power of one unknown, which has that degree."""
    for order in range(1, degree + 1):
        poly = poly.derivative(index) / order
    return poly


def as_fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))
