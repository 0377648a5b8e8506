"""Which facts of a certificate a reader is shown, and what each then rests on.

A certificate spells out every step for Coq. A reader needs none of those that expand a product,
rewrite by an equation or apply a rule of logic: each is replaced by the facts that it uses.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import sympy
from sympy import Expr

from verify.explaining.notation import Notation
from verify.formal.certificate import (
    Cited,
    Combination,
    Expansion,
    Fact,
    Linear,
    Proof,
    Summand,
    facts_used,
)
from verify.formal.statement.formula import ZERO, Node, nodes_in
from verify.language.printing import to_text

_EVIDENT = frozenset(
    (
        "square_nonneg",
        "inner_nonneg",
        "norm_nonneg",
        "sqrt_pos",
        "root_nonneg",
        "exp_pos",
        "PI_RGT_0",
    )
)
_ALGEBRA = frozenset(("eq_refl", "norm_squared", "skew_linear", "equal_products"))
_LOGIC = frozenset(
    """
    same conj I not_not not_first not_second neither or_introl or_intror by_premise by_conclusion
    not_implied Rlt_not_eq Rgt_not_eq Rle_not_lt Rlt_not_le
    """.split()  # noqa: SIM905
)
_PARTS = ("proj1", "proj2")
_LONGEST_BRACKET = 30  # characters
_LARGEST_EQUATION = 5  # terms


class Sum(NamedTuple):
    """multiplier × a gap = Σ terms. Each is a product of squares and of gaps of the facts `signs`.

    The identity holds where the `equations` do.
    """

    multiplier: Expr
    terms: tuple[Expr, ...]
    signs: tuple[Fact, ...] = ()
    equations: tuple[Fact, ...] = ()


class Reasons:
    """The reasons in a proof. A fact without one is given; one in `silent` needs no mention."""

    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.of: dict[Fact, object] = {}
        self.first: dict[Fact, Fact] = {}  # the earliest fact in scope that says the same
        self.silent: set[Node] = set()
        self.shown: set[Fact] = set()  # whatever their reasons are
        self.passed: set[Fact] = set()  # never shown
        self.premises: dict[Fact, list[Fact]] = {}  # in place of those in the reason
        self.rewritten: dict[Node, Fact] = {}  # the assumption by which a point is written out
        self.evaluates: dict[Fact, Fact] = {}  # for "u = 0" in a case, the definition of u
        self.grounds = cache(self._grounds)
        self.sum = cache(self._sum)

    def rule(self, fact: Fact) -> str | Fact | None:
        reason = self.of.get(fact)
        return reason.rule if isinstance(reason, Cited) else None

    def used(self, fact: Fact) -> list[Fact]:
        if fact in self.premises:
            return self.premises[fact]
        return [self.first.get(each, each) for each in facts_used(self.of.get(fact))]

    def is_logic(self, fact: Fact) -> bool:
        return self.rule(fact) in _LOGIC

    def origin(self, fact: Fact) -> Fact:
        """The fact of which this is a part, an instance or the definition spelt out."""
        while isinstance(rule := self.rule(fact), Fact) or rule in _PARTS:
            fact = self.used(fact)[0]
        return fact

    def cited(self, fact: Fact) -> tuple[Fact, ...]:
        """The facts shown that the line of this one refers to."""
        if self.is_sum(fact):
            found = self.sum(fact)
            return _distinct(found.equations, found.signs)
        return self._needed(fact, _distinct(*map(self.grounds, self.used(fact))))

    def _needed(self, fact: Fact, found: tuple[Fact, ...]) -> tuple[Fact, ...]:
        """Add the assumptions that rewrite a line, and drop a definition if its value is there."""
        points = nodes_in(fact.says) if self.rewritten else ()
        rewriting = [self.rewritten[point] for point in points if point in self.rewritten]
        evaluated = {self.evaluates.get(each) for each in found}
        return tuple(each for each in _distinct(found, rewriting) if each not in evaluated)

    def restated(self, fact: Fact) -> Fact | None:
        """The inequality of which this one is a constant multiple, or a weaker form."""
        if not self.is_sum(fact):
            return None
        multiplier, terms, signs, equations = self.sum(fact)
        if multiplier != 1 or len(terms) != 1 or len(signs) != 1 or equations:
            return None
        (other,) = signs
        ratio = sympy.cancel(self.notation.gap(other.says) / self.notation.gap(fact.says))
        return other if ratio.is_Number else None

    def is_sum(self, fact: Fact) -> bool:
        """Whether the line of a fact is an identity. That of an equation cancels a factor."""
        reason = self.of.get(fact)
        if not isinstance(reason, Combination) or fact.says.op != "=":
            return isinstance(reason, Combination)
        factors = (each.says for part in reason.multiplier for each in part.facts)
        terms = sympy.Add.make_args(self.notation.gap(fact.says))
        is_short = fact.says.args[0] is ZERO and len(terms) <= _LARGEST_EQUATION
        return is_short and any(self.notation.gap(says).is_Add for says in factors)

    def is_expansion(self, fact: Fact) -> bool:
        """Whether an equation follows from the facts cited by multiplying out."""
        if self.rule(fact) in ("equal_by_distance", "Rle_antisym"):
            return all(
                self.is_sum(side) and self.sum(side)[:2] == (1, ()) for side in self.used(fact)
            )
        return isinstance(self.of[fact], Combination | Expansion | Linear)

    def _grounds(self, fact: Fact) -> tuple[Fact, ...]:
        """The facts shown that stand for this one as a premise."""
        says, rule = fact.says, self.rule(fact)
        if says in self.silent or rule in _EVIDENT:
            return ()
        if fact in self.shown or fact not in self.of:
            return (fact,)
        if self.is_sum(fact):
            return self.cited(fact) if self._is_plain(fact) else (fact,)
        if rule == "Rinv_l":
            return ()  # Each denominator is shown not to vanish where it first appears.
        is_skipped = (
            fact in self.passed
            or (rule in _ALGEBRA and not _is_hyperbolic(says))
            or rule in _LOGIC
            or (rule is None and not isinstance(self.of[fact], Proof))
            or says.op in ("and", "exists", "forall")
            or (says.op == "apply" and says.args[0].op != "name")
        )
        return self.cited(fact) if is_skipped else (fact,)

    def _is_plain(self, fact: Fact) -> bool:
        """Whether a sign can be seen at a glance from the facts that it rests on."""
        found = self.sum(fact)
        if fact.says.op == "=":
            return not found.equations or sympy.cancel(self.notation.gap(fact.says)) == 0
        if (found.multiplier == 1 and not found.terms) or self.restated(fact):
            return True
        if found.multiplier != 1 or any(node.is_vector for node in nodes_in(fact.says)):
            return not found.signs and not found.equations
        is_linear = all(len(term.free_symbols) < 2 for term in found.terms)
        return len(found.terms) == 1 or (is_linear and len(found.terms) == 2)

    def _sum(self, fact: Fact) -> Sum:
        reason = self.of[fact]
        assert isinstance(reason, Combination)
        below, above = self._summed(reason.multiplier, spread=False), self._summed(reason.summands)
        if (constant := self._multiplied_out(reason.multiplier)).is_Number:
            below = Sum(sympy.S.One, (constant,))
        signs = _distinct(above.signs, below.signs)
        equations = self._needed(fact, _distinct(above.equations, below.equations))
        multiplier = self._bracketed(below.terms)
        is_positive = constant.is_Number or any(
            all(f.says.op == "<" for f in part.facts) for part in reason.multiplier
        )
        is_short = len(below.terms) == 1 or self._length(multiplier) < _LONGEST_BRACKET / 2
        if above.terms and is_positive and is_short:
            terms = (term / multiplier for term in above.terms)
            return Sum(sympy.S.One, _collected(terms), signs, equations)
        if not above.terms and len(below.terms) == 1 and fact.says.op != "=":
            return Sum(sympy.S.One, (), (), _distinct(equations, signs))
        return Sum(multiplier, above.terms, signs, equations)

    def _multiplied_out(self, summands: Iterable[Summand]) -> Expr:
        expr, gap = self.notation.expr, self.notation.gap
        products = (sympy.Mul(expr(w), *(gap(f.says) for f in facts)) for w, facts in summands)
        return sympy.expand(sympy.Add(*products))

    def _summed(self, summands: Iterable[Summand], *, spread: bool = True) -> Sum:
        terms, signs, equations = list[Expr](), list[Fact](), list[Fact]()
        for weight, facts in summands:
            facts = tuple(self.first.get(fact, fact) for fact in facts)
            if null := [fact for fact in facts if fact.says.op == "="]:
                equations += self.grounds(null[0])
                continue
            factors = [self._as_factor(fact, is_alone=spread and len(facts) == 1) for fact in facts]
            signs += [fact for factor in factors for fact in factor.signs]
            equations += [fact for factor in factors for fact in factor.equations]
            products = [self.notation.expr(weight)]
            for factor in factors:
                whole = self._bracketed(factor.terms)
                is_spread = len(factors) == 1 or self._length(whole) > _LONGEST_BRACKET
                parts = factor.terms if is_spread and len(products) == 1 else [whole]
                products = [product * part for product in products for part in parts]
            terms += products
        return Sum(sympy.S.One, _collected(terms), _distinct(signs), _distinct(equations))

    def _as_factor(self, fact: Fact, *, is_alone: bool) -> Sum:
        """The gap of an inequality; or the sum that it equals, unless that is the longer."""
        whole = self._factor(fact.says)
        if self.is_sum(fact) and fact not in self.shown:
            found = self.sum(fact)
            is_shorter = self._length(whole) < self._length(self._bracketed(found.terms))
            if found.multiplier == 1 and (is_alone or len(found.terms) < 2 or not is_shorter):
                return found
        return Sum(sympy.S.One, (whole,), () if self.rule(fact) in _EVIDENT else (fact,))

    def _factor(self, comparison: Node) -> Expr:
        return self._bracketed([self.notation.gap(comparison)])

    def _bracketed(self, terms: Iterable[Expr]) -> Expr:
        """A sum as one factor, which is not multiplied out."""
        whole = sympy.Add(*terms)
        if whole.is_Add or whole.as_coeff_Mul()[0] < 0:
            top, bottom = sympy.fraction(whole)
            return self.notation.symbol(self.notation.written(top)) / bottom
        return whole

    def _length(self, expr: Expr) -> int:
        return len(to_text(self.notation.written(expr)))


def _is_hyperbolic(says: Node) -> bool:
    """The definition of such a function is no mere algebra."""
    return says.op == "=" and says.args[0].op in ("sinh", "cosh", "tanh")


def _collected(terms: Iterable[Expr]) -> tuple[Expr, ...]:
    weights: dict[Expr, Expr] = {}
    for weight, product in (term.as_coeff_Mul() for term in terms if term != 0):
        weights[product] = weights.get(product, 0) + weight
    return tuple(weight * product for product, weight in weights.items())


def _distinct(*groups: Iterable[Fact]) -> tuple[Fact, ...]:
    return tuple(dict.fromkeys(fact for group in groups for fact in group))
