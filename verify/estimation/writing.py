"""Coefficients, vectors and forms as terms of the claim language."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import mul

from flint import fmpq

from verify.algebra.polynomials import Polynomial
from verify.language import nodes
from verify.language.terms import Sort, Term, name, number
from verify.semidefinite.coefficients import ONE, Coefficient, Quotient, fraction
from verify.semidefinite.forms import Form, Vector
from verify.semidefinite.problem import Problem


class Writer:
    """Writes what the claim has a name for by that name."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._parameters = [parameter.meaning for parameter in problem.parameters]
        self._labels: dict[Vector, Term] = {}
        for term, meaning in problem.meanings.items():
            if isinstance(meaning, Vector) and meaning:
                self._labels.setdefault(meaning, term)
        self._values = {
            meaning.values: term
            for term, meaning in problem.meanings.items()
            if isinstance(meaning, Form) and term.head == "name"
        }
        for table in problem.tables:
            for row in table.rows:
                value = nodes.scalar(
                    "value", name(table.name, Sort.FUNCTION), self.vector(row.point)
                )
                self._values.setdefault(row.value.values, value)

    def coefficient(self, value: Coefficient) -> Term:
        is_negative, size = self._signed(value)
        return -size if is_negative else size

    def vector(self, vector: Vector) -> Term:
        """By its name, as a difference of two names, or else in the unknowns."""
        if vector in self._labels:
            return self._labels[vector]
        if len(vector.weights) > 1:
            for known, label in self._labels.items():
                if other := self._labels.get(known - vector):
                    return label - other
        return self.spelt_out(vector)

    def spelt_out(self, vector: Vector) -> Term:
        words, weights = self._problem.vectors, sorted(vector.weights.items())
        return self.sum(((c, name(words[i], Sort.VECTOR)) for i, c in weights), Sort.VECTOR)

    def form(self, form: Form) -> Term:
        parts = [(c, self._values[Vector.unit(i)]) for i, c in form.values.weights.items()]
        for weight, left, right in form.products:
            first = self.vector(left)
            parts.append(
                (weight, nodes.Terms().inner(first, first if left == right else self.vector(right)))
            )
        return self.sum([*parts, (form.constant, None)], Sort.SCALAR)

    def sum(self, parts: Iterable[tuple[Coefficient, Term | None]], sort: Sort) -> Term:
        total = None
        for weight, term in (part for part in parts if part[0]):
            is_negative, size = self._signed(weight)
            piece = size if term is None else term if weight in (ONE, -ONE) else size * term
            if total is None:
                total = -piece if is_negative else piece
            else:
                total = total - piece if is_negative else total + piece
        return total or (number(0) if sort is Sort.SCALAR else nodes.vector("zero"))

    def _signed(self, value: Coefficient) -> tuple[bool, Term]:
        if not isinstance(value, Quotient):
            return value < 0, _rational(abs(fmpq(value)))
        (above, top), (below, bottom) = value.top.factor(), value.bottom.factor()
        scale = above / below
        top, bottom = self._product(abs(scale.p), top), self._product(scale.q, bottom)
        return scale < 0, top if bottom.head == "number" and bottom.value == 1 else top / bottom

    def _product(self, whole: int, powers: Sequence[tuple[Polynomial, int]]) -> Term:
        factors = [_power(self._polynomial(base), power) for base, power in powers]
        return reduce(mul, [number(int(whole))] * (whole != 1 or not factors) + factors)

    def _polynomial(self, polynomial: Polynomial) -> Term:
        parts = []
        for powers, weight in polynomial.terms():
            factors = [_power(self._parameters[i], int(e)) for i, e in enumerate(powers) if e]
            parts.append((weight, reduce(mul, factors) if factors else None))
        return self.sum(parts, Sort.SCALAR)


def _rational(value: fmpq) -> Term:
    whole = fraction(value)
    top = number(whole.numerator)
    return top if whole.denominator == 1 else top / whole.denominator


def _power(base: Term, exponent: int) -> Term:
    return base if exponent == 1 else base**exponent
