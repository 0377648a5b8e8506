"""An arbitrary real Hilbert space: vectors are formal sums and inner products are symbols.

Nothing is assumed of the symbols but that they form a Gram matrix, so what is proved here holds
in every dimension.
"""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from verify.algebra.case import Case
from verify.algebra.display import combination, to_term
from verify.algebra.real import Real
from verify.algebra.satisfiability import Fact
from verify.algebra.signs import NONNEGATIVE, NONPOSITIVE, POSITIVE, ZERO
from verify.algebra.sums import Element, FormalSum
from verify.algebra.symbolic import SymbolicNumbers
from verify.language import nodes
from verify.language.nodes import operator, scalar
from verify.language.printing import to_text
from verify.language.terms import Sort, Term, name

_LARGEST_MINOR = 4
_MOST_VECTORS_FOR_MINORS = 6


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

    def solve(self, step: Real, target: FormalSum) -> FormalSum:
        """The p with step·p + Sp = target. There is exactly one if the step is not zero."""
        total = self.space.vector([])
        for element, weight in self.space.weights(target).items():
            total += self.space.resolved(self.spelling, step, element).scaled(weight)
        return total


class HilbertSpace(SymbolicNumbers):
    """The coordinate-free `Arithmetic`."""

    dim = None

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._meanings: list[Callable[[], Term]] = []
        self._replacements: dict[int, FormalSum] = {}
        self._expansions: dict[int, FormalSum] = {}
        self._resolved: dict[tuple[str, Expr, Element], FormalSum] = {}
        self._images: dict[Element, FormalSum] = {}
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
        probe = self.unknown(nodes.vector("zero"))
        (identity,) = probe.weights
        weights = dict(self.weights(operator(probe)))
        constant = weights.pop(identity, sympy.S.Zero)
        match list(weights.items()):
            case [(Element(identity.base, (first, second)), weight)] if (
                first == second and weight.is_Rational
            ):
                self.squares[first] = -constant / weight
                self.case.assume(self.squares[first], NONPOSITIVE)  # ⟨v, S²v⟩ = −‖Sv‖²

    def resolved(self, spelling: str, step: Real, element: Element) -> FormalSum:
        """A new unknown p for (step·Id + S)⁻¹ of an element, with Sp = element − step·p."""
        if element.word[:1] == (spelling,):
            inside = Element(element.base, element.word[1:])
            return self.applied((spelling,), self.resolved(spelling, step, inside))
        key = spelling, self.case.normal(step.expr).expr, element
        if key not in self._resolved:
            point = self._resolved[key] = self._new_base(lambda: self._resolved_term(*key))
            (unknown,) = point.weights
            given = FormalSum(self.case, {element: sympy.S.One})
            self._images[Element(unknown.base, (spelling,))] = given - step * point
            skew = self.skew(spelling)
            for other in [known for (s, *_), known in self._resolved.items() if s == spelling]:
                balance = self.inner(skew(point), other) + self.inner(point, skew(other))
                self.case.assume(balance.expr, ZERO)
            point_size, size = (self.inner(v, v).expr for v in (point, given))
            injective = self.case.fact(point_size, POSITIVE) | self.case.fact(size, ZERO)
            self.case.facts.append(injective)
        return self._resolved[key]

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
        """The vector in the present basis or in the declared names, whichever is shorter."""
        ways = (self._sum_term(self._expanded(vector)), self._sum_term(self.weights(vector)))
        return min(ways, key=lambda term: len(to_text(term)))

    def weights(self, vector: FormalSum) -> dict[Element, Expr]:
        """The nonzero coefficients of a vector, in the present basis."""
        total = self.vector([])
        for element, weight in vector.weights.items():
            if element.base in self._replacements:
                part = self.applied(element.word, self._replacements[element.base])
                total += FormalSum(self.case, self.weights(part)).scaled(weight)
            elif image := self._images.get(Element(element.base, element.word[-1:])):
                part = self.applied(element.word[:-1], image)
                total += FormalSum(self.case, self.weights(part)).scaled(weight)
            elif not self._is_null(element.base):
                total += FormalSum(self.case, {element: weight})
        return total.reduced_weights()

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
            term = nodes.vector("apply", name(spelling, Sort.OPERATOR), term)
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
            expansion = self._expanded(vector)
            new = self._new_base(lambda: self._sum_term(expansion))
            self._expansions[len(self._meanings) - 1] = FormalSum(self.case, expansion)
            rest = FormalSum(self.case, {e: w for e, w in weights.items() if e != old})
            self._replacements[old.base] = (new - rest).scaled(1 / weights[old])

    def _expanded(self, vector: FormalSum) -> dict[Element, Expr]:
        """The weights on the unknowns as they were declared, before any was replaced."""
        total = self.vector([])
        for (base, word), weight in vector.weights.items():
            declared = FormalSum(self.case, {Element(base): sympy.S.One})
            total += self.applied(word, self._expansions.get(base, declared)).scaled(weight)
        return total.reduced_weights()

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

    def _resolved_term(self, spelling: str, step: Expr, element: Element) -> Term:
        shift = operator("mul", to_term(self.case, step), operator("identity"))
        skew = name(spelling, Sort.OPERATOR)
        inverse = operator("resolvent", skew)
        if step != 1:
            inverse = operator("inverse", operator("add", shift, skew))
        return nodes.vector("apply", inverse, self.element_term(element))

    def _minors(self) -> Iterator[Fact]:
        elements = sorted({element for pair in self._symbols for element in pair})
        if len(elements) > _MOST_VECTORS_FOR_MINORS:
            return
        for size in range(3, _LARGEST_MINOR + 1):
            for chosen in itertools.combinations(elements, size):
                matrix = sympy.Matrix([[self.gram(e, f) for f in chosen] for e in chosen])
                yield self.case.fact(matrix.det(method="laplace"), NONNEGATIVE)
