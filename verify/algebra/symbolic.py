"""The symbolic arithmetic: its numbers, and its vectors when they have coordinates."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

import sympy
from sympy import Expr

from numerics.arithmetic import Coordinates, Elementary, Vector
from verify.algebra.angles import Angles
from verify.algebra.case import Case
from verify.algebra.characterised import Characterised
from verify.algebra.constants import Constants
from verify.algebra.display import simplified
from verify.algebra.exponentials import Exponentials
from verify.algebra.real import Real, expr_of
from verify.algebra.roots import Roots
from verify.algebra.satisfiability import Fact
from verify.algebra.signs import NONNEGATIVE
from verify.language import nodes
from verify.language.building import SoleIndex
from verify.language.registry import FUNCTIONS
from verify.language.terms import Sort, Term


class SymbolicNumbers:
    """The scalar half of an `Arithmetic`. Callers keep each function inside its domain."""

    def __init__(self, case: Case) -> None:
        self.case = case
        constants = Constants(case)
        self._roots = Roots(case, constants)
        self._exponentials = Exponentials(case, constants, self._roots)
        self._angles = Angles(case, constants, self._roots)
        self._characterised = Characterised(case, constants, self)

    def symbol(self, spelling: str) -> Real:
        return Real(self.case, sympy.Symbol(spelling))

    def number(self, value: int | Fraction) -> Real:
        return Real(self.case, expr_of(value))

    def pi(self) -> Real:
        return Real(self.case, self._angles.pi)

    def sqrt(self, value: Real) -> Real:
        if value < 0:
            raise ValueError("the square root of a negative number")
        return self._root_of_nonnegative(value)

    def elementary(self, function: Elementary, value: Real) -> Real:
        known = FUNCTIONS[function]
        if known.closed_form:
            return known.closed_form(self, value)
        if function in ("cos", "sin"):
            return Real(self.case, getattr(self._angles.turn(value.expr), function))
        if function in ("exp", "log", "lambertw"):
            return Real(self.case, getattr(self._exponentials, function)(value.expr))
        return Real(self.case, self._characterised.value(known, value.expr))

    def _root_of_nonnegative(self, value: Real) -> Real:
        return Real(self.case, self._roots.root(value.expr, 2))


class CoordinateSpace(SymbolicNumbers):
    """ℝⁿ, with a symbol for each entry of an unknown vector."""

    def __init__(self, case: Case, dim: int) -> None:
        super().__init__(case)
        self.dim = dim
        self._norms: dict[Expr, Vector] = {}
        case.lemma_sources.append(self._cauchy_schwarz)

    def unknown(self, meaning: Term) -> Vector:
        def entry(index: int) -> Real:
            term = Term("entry", Sort.SCALAR, (meaning,), index)
            if self.dim == 1:
                term = replace(term, value=SoleIndex())
            return Real(self.case, self.case.new_symbol(lambda: term))

        return Coordinates([entry(index) for index in range(self.dim)])

    def skew(self, spelling: str) -> Callable[[Vector], Vector]:
        """An unknown skew matrix."""
        rows = [[self.number(0)] * self.dim for _ in range(self.dim)]
        for i in range(self.dim):
            for j in range(i):
                rows[i][j] = self.symbol(f"{spelling}_{i + 1}_{j + 1}′")
                rows[j][i] = -rows[i][j]
        return lambda vector: Coordinates([self.inner(row, vector) for row in rows])

    def vector(self, entries: Sequence[Real]) -> Vector:
        return Coordinates(entries)

    def entries(self, vector: Vector) -> Sequence[Real]:
        return list(vector)

    def inner(self, left: Vector, right: Vector) -> Real:
        return sum((a * b for a, b in zip(left, right, strict=True)), self.number(0))

    def norm(self, vector: Vector) -> Real:
        norm = self._root_of_nonnegative(self.inner(vector, vector))
        if len(vector) > 1:
            self._norms[norm.expr] = vector
        return norm

    def vanishes_identically(self, vector: Vector) -> bool:
        return all(self.case.normal(entry.expr).constant == 0 for entry in vector)

    def describe(self, vector: Vector) -> Term:
        return nodes.vector("vector", *(simplified(self.case, e.expr) for e in vector))

    def _cauchy_schwarz(self) -> Iterator[Fact]:
        """Z3 could find this from the coordinates, but from three of them on not in time."""
        for (first, a), (second, b) in itertools.combinations(self._norms.items(), 2):
            if len(a) == len(b):
                for sign in (1, -1):
                    margin = first * second + sign * self.inner(a, b).expr
                    yield self.case.fact(margin, NONNEGATIVE)
