"""Goals that are linear in the inner products, proved by multipliers and a sum of squares."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import sympy
from sympy import Expr

from verify.algebra.case import symbols_of
from verify.algebra.hilbert import HilbertSpace
from verify.algebra.satisfiability import Fact
from verify.algebra.signs import NONNEGATIVE, NONPOSITIVE, ZERO
from verify.algebra.sums import Element
from verify.language.terms import Term
from verify.provers.obligations import Goal
from verify.provers.setting import Setting
from verify.semidefinite.posing import Premise, Weights, posed
from verify.semidefinite.problem import Proof, Relation
from verify.semidefinite.proving import find_proof


class Hypothesis(NamedTuple):
    source: str
    margin: Expr
    shown: Callable[[], Term] | None = None


@dataclass(frozen=True)
class Decomposition:
    """A proof whose first facts are the hypotheses. In its basis, None stands for the number 1."""

    description: str
    basis: Sequence[Element | None]
    hypotheses: Sequence[Hypothesis]
    proof: Proof


def decompose(setting: Setting, goal: Goal) -> list[Decomposition] | None:
    """One decomposition for an inequality and two for an equality, or None."""
    if not isinstance(setting.space, HilbertSpace) or 0 not in goal.signs:
        return None
    orders = {
        NONNEGATIVE: [(goal.left, goal.right)],
        NONPOSITIVE: [(goal.right, goal.left)],
        ZERO: [(goal.right, goal.left), (goal.left, goal.right)],
    }
    found = []
    for larger, smaller in orders[goal.signs]:
        decomposition = _decompose(setting, setting.space, larger, smaller)
        if decomposition is None:
            return None
        found.append(decomposition)
    return found


def _decompose(
    setting: Setting, space: HilbertSpace, larger: Expr, smaller: Expr
) -> Decomposition | None:
    case = setting.case
    candidates = [Hypothesis(i.source, i.margin.expr, i.shown) for i in setting.inequalities()]
    candidates += [Hypothesis("the case's conditions", m) for m in _case_margins(setting)]
    forms = _Forms(space)
    description, goal = "The larger side minus the smaller", forms.weights(larger - smaller)
    if goal is None and case.knows(larger, NONNEGATIVE):
        description = "The difference of the two sides' squares"
        goal = forms.weights(larger**2 - smaller**2)
    if goal is None or not forms.has_vectors(goal):
        return None
    hypotheses, premises = [], []
    for hypothesis in candidates:
        if (weights := forms.weights(hypothesis.margin)) and forms.has_vectors(weights):
            hypotheses.append(hypothesis)
            premises.append(Premise(weights))
    premises += [Premise(weights, Relation.ZERO) for weights in forms.identities()]
    every = [goal, *(premise.weights for premise in premises)]
    parameters = set().union(*(w.free_symbols for weights in every for w in weights.values()))
    known = case.relevant(*(d for s in sorted(parameters, key=str) for d in _about(setting, s)))
    region = [fact for fact in known if not symbols_of(fact) & forms.vector_symbols]
    problem = posed(goal, premises, region)
    if problem is None or (proof := find_proof(problem)) is None:
        return None
    return Decomposition(description, [*forms.elements, None], hypotheses, proof)


def _about(setting: Setting, symbol: sympy.Symbol) -> list[Fact]:
    case = setting.case
    facts = [fact for fact in case.facts if symbol in symbols_of(fact)]
    return [*facts, *case.definitions.get(symbol, ())]


def _case_margins(setting: Setting) -> Iterator[Expr]:
    for condition in setting.case.conditions:
        for sign in (1, -1):
            if condition.chosen and -sign not in condition.signs:
                yield sign * condition.form.expr


class _Forms:
    """Expressions by the inner products of the elements met so far, and the number 1.

    That number is the squared length of one more vector, so a certificate must use the goal.
    """

    def __init__(self, space: HilbertSpace) -> None:
        self._space = space
        self.elements = sorted({element for pair in space.symbols for element in pair})
        self._places = {
            (symbol**2 if left == right else symbol): tuple(
                sorted(map(self.elements.index, (left, right)))
            )
            for (left, right), symbol in space.symbols.items()
        }
        self._places[sympy.S.One] = (len(self.elements),) * 2
        self.vector_symbols = set(space.symbols.values())
        for symbol, facts in space.case.definitions.items():
            if any(symbols_of(fact) & self.vector_symbols for fact in facts):
                self.vector_symbols.add(symbol)

    def weights(self, expr: Expr) -> Weights | None:
        """None if the expression is not affine in the inner products."""
        top, bottom = self._space.case.expanded(expr)
        if bottom.free_symbols & self.vector_symbols:
            return None
        summands = defaultdict(list)
        for term in sympy.Add.make_args(top):
            weight, monomial = term.as_independent(*self.vector_symbols, as_Add=False)
            if weight == 0:
                continue
            if monomial not in self._places:
                return None
            summands[self._places[monomial]].append(weight)
        return {place: sympy.Add(*parts) / bottom for place, parts in summands.items()}

    def has_vectors(self, weights: Weights) -> bool:
        return bool(weights.keys() - {self._places[sympy.S.One]})

    def identities(self) -> Iterator[Weights]:
        """Tie together the entries of the Gram matrix that S* = −S or an equation makes equal."""
        for (i, left), (j, right) in itertools.combinations_with_replacement(
            enumerate(self.elements), 2
        ):
            if not (left.word or right.word or (left, right) in self._space.symbols):
                continue
            value = self._space.gram(left, right)
            is_new = value.free_symbols & (set(self._space.symbols.values()) - self.vector_symbols)
            weights = None if is_new else self.weights(value)
            if weights is not None and weights != {(i, j): 1}:
                yield {**weights, (i, j): weights.get((i, j), sympy.S.Zero) - 1}
