"""An arbitrary real Hilbert space: vectors are formal sums and inner products are symbols.

Nothing is assumed of the symbols but that they form a Gram matrix, so what is proved here holds
in every dimension.
"""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import sympy
from sympy import Expr, Symbol

from verify.algebra.case import Case
from verify.algebra.display import combination, scalar
from verify.algebra.real import Real, expr_of
from verify.algebra.reals import Fact
from verify.algebra.signs import NONNEGATIVE, NONPOSITIVE, ZERO
from verify.algebra.symbolic import SymbolicNumbers
from verify.language.terms import Sort, Term, name

_LARGEST_MINOR = 4
_MOST_VECTORS_FOR_MINORS = 6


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

    def __mul__(self, factor: Any) -> "FormalSum":
        expr = expr_of(factor)
        return NotImplemented if expr is None else self.scaled(expr)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Any) -> "FormalSum":
        return self * (Real(self.case, sympy.S.One) / divisor)

    def scaled(self, factor: Expr) -> "FormalSum":
        return FormalSum(self.case, {e: factor * weight for e, weight in self.weights.items()})


class Skew(NamedTuple):
    """An unknown bounded linear map with S* = −S."""

    space: "HilbertSpace"
    spelling: str

    def __call__(self, vector: FormalSum) -> FormalSum:
        return self.space.applied((self.spelling,), vector)

    @property
    def square(self) -> Real | None:
        """The c with S² = c·Id, if that is assumed."""
        square = self.space.squares.get(self.spelling)
        return None if square is None else Real(self.space.case, square)


class HilbertSpace(SymbolicNumbers):
    """The coordinate-free `Arithmetic`."""

    dim = None

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._meanings: list[Callable[[], Term]] = []
        self._replacements: dict[int, FormalSum] = {}
        self._measured: set[int] = set()
        self.squares: dict[str, Expr] = {}
        self._symbols: dict[tuple[Element, Element], Symbol] = {}
        case.lemma_sources.append(self._minors)

    def unknown(self, meaning: Term) -> FormalSum:
        return self._new_base(lambda: meaning)

    def skew(self, spelling: str) -> Skew:
        return Skew(self, spelling)

    def assume_vanishes(self, operator: Callable[[FormalSum], FormalSum]) -> None:
        """Learn from operator = 0 if it says S² = c·Id. Other equations are not used."""
        probe = self.unknown(Term("zero", Sort.VECTOR))
        (identity,) = probe.weights
        weights = dict(self.weights(operator(probe)))
        constant = weights.pop(identity, sympy.S.Zero)
        match list(weights.items()):
            case [(Element(identity.base, (first, second)), weight)] if (
                first == second and weight.is_Rational
            ):
                self.squares[first] = -constant / weight
                self.case.assume(self.squares[first], NONPOSITIVE)  # ⟨v, S²v⟩ = −‖Sv‖²

    def vector(self, entries: Sequence[Real]) -> FormalSum:
        if entries:
            raise TypeError("a vector of an arbitrary Hilbert space has no entries")
        return FormalSum(self.case, {})

    def entries(self, vector: FormalSum) -> Sequence[Real]:
        raise TypeError("a vector of an arbitrary Hilbert space has no entries")

    def inner(self, left: FormalSum, right: FormalSum) -> Real:
        if left is right:
            self._adopt(left)
        pairs = itertools.product(self.weights(left).items(), self.weights(right).items())
        return Real(self.case, sympy.Add(*(a * b * self.gram(e, f) for (e, a), (f, b) in pairs)))

    def norm(self, vector: FormalSum) -> Real:
        return self._root_of_nonnegative(self.inner(vector, vector))

    def vanishes_identically(self, vector: FormalSum) -> bool:
        return not self.weights(vector)

    def describe(self, vector: FormalSum) -> Term:
        return self._sum_term(self.weights(vector))

    def weights(self, vector: FormalSum) -> dict[Element, Expr]:
        """The nonzero coefficients of a vector, in the present basis."""
        total = self.vector([])
        for element, weight in vector.weights.items():
            if element.base in self._replacements:
                part = self.applied(element.word, self._replacements[element.base])
                total += FormalSum(self.case, self.weights(part)).scaled(weight)
            elif not self._is_null(element.base):
                total += FormalSum(self.case, {element: weight})
        reduced = {e: self.case.normal(weight).expr for e, weight in total.weights.items()}
        return {element: weight for element, weight in reduced.items() if weight != 0}

    def gram(self, left: Element, right: Element) -> Expr:
        """The inner product of two elements. Moving S across it changes the sign."""
        if right.base < left.base:
            left, right = right, left
        factor, word = self._reduced((*reversed(left.word), *right.word))
        factor *= (-1) ** len(left.word)
        if left.base == right.base:
            if word == word[::-1] and len(word) % 2:
                return sympy.S.Zero
            if word[::-1] < word:
                factor, word = factor * (-1) ** len(word), word[::-1]
        half = len(word) // 2
        pair = Element(left.base, word[:half][::-1]), Element(right.base, word[half:])
        symbol = self._symbols.get(pair) or self._new_symbol(*pair)
        return factor * (-1) ** half * (symbol**2 if pair[0] == pair[1] else symbol)

    @property
    def symbols(self) -> Mapping[tuple[Element, Element], Symbol]:
        """For each pair of elements met so far their inner product; for one element, its norm."""
        return self._symbols

    def element_term(self, element: Element) -> Term:
        term = self._meanings[element.base]()
        for spelling in reversed(element.word):
            term = Term("apply", Sort.VECTOR, (name(spelling, Sort.OPERATOR), term))
        return term

    def _new_base(self, meaning: Callable[[], Term]) -> FormalSum:
        self._meanings.append(meaning)
        return FormalSum(self.case, {Element(len(self._meanings) - 1): sympy.S.One})

    def _new_symbol(self, left: Element, right: Element) -> Symbol:
        self._measured |= {left.base, right.base}
        case, term = self.case, self.element_term
        if left == right:
            symbol = case.new_symbol(lambda: scalar("norm", term(left)), NONNEGATIVE)
        else:
            symbol = case.new_symbol(lambda: scalar("inner", term(left), term(right)))
            cauchy_schwarz = self.gram(left, left) * self.gram(right, right) - symbol**2
            case.definitions[symbol].append(case.fact(cauchy_schwarz, NONNEGATIVE))
        self._symbols[left, right] = symbol
        return symbol

    def _adopt(self, vector: FormalSum) -> None:
        """Make a vector part of the basis, in place of an unknown that has no symbols yet.

        Then ‖x − c‖ is one symbol rather than the root of a sum of three.
        """
        weights = self.weights(vector)
        under_words = {element.base for element in weights if element.word}
        free = [
            element
            for element, weight in weights.items()
            if weight.is_Rational and element.base not in self._measured | under_words
        ]
        if len(weights) > 1 and free:
            old = max(free)
            new = self._new_base(lambda: self._sum_term(weights))
            rest = FormalSum(self.case, {e: w for e, w in weights.items() if e != old})
            self._replacements[old.base] = (new - rest).scaled(1 / weights[old])

    def _is_null(self, base: int) -> bool:
        norm = self._symbols.get((Element(base), Element(base)))
        return norm is not None and self.case.evident_signs(norm) == ZERO

    def applied(self, word: tuple[str, ...], vector: FormalSum) -> FormalSum:
        total = self.vector([])
        for element, weight in vector.weights.items():
            factor, reduced = self._reduced(word + element.word)
            total += FormalSum(self.case, {Element(element.base, reduced): factor * weight})
        return total

    def _reduced(self, word: tuple[str, ...]) -> tuple[Expr, tuple[str, ...]]:
        factor, kept = sympy.S.One, list[str]()
        for letter in word:
            if letter in self.squares and kept[-1:] == [letter]:
                factor *= self.squares[kept.pop()]
            else:
                kept.append(letter)
        return factor, tuple(kept)

    def _sum_term(self, weights: Mapping[Element, Expr]) -> Term:
        return combination(self.case, [(w, self.element_term(e)) for e, w in weights.items()])

    def _minors(self) -> Iterator[Fact]:
        elements = sorted({element for pair in self._symbols for element in pair})
        if len(elements) > _MOST_VECTORS_FOR_MINORS:
            return
        for size in range(3, _LARGEST_MINOR + 1):
            for chosen in itertools.combinations(elements, size):
                matrix = sympy.Matrix([[self.gram(e, f) for f in chosen] for e in chosen])
                yield self.case.fact(matrix.det(method="laplace"), NONNEGATIVE)
