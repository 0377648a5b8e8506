"""Ask the semidefinite search for multipliers. What it proposes is checked step by step later."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import sympy

from verify.formal.search import vectors
from verify.formal.search.branch import Branch
from verify.formal.search.quadratic import Quadratic, identities, is_parameter
from verify.formal.search.ring import Known, Poly, as_fraction, unknowns_of
from verify.formal.statement.formula import Node
from verify.semidefinite.coefficients import (
    ONE,
    Coefficient,
    Quotient,
    evaluate,
    from_sympy,
    parameter,
)
from verify.semidefinite.forms import Vector
from verify.semidefinite.posing import Premise, Weights, posed
from verify.semidefinite.problem import Certificate, Relation
from verify.semidefinite.proving import find_proof
from verify.semidefinite.search.certificates import for_goal
from verify.semidefinite.search.roots import with_roots
from verify.semidefinite.search.sparsity import sparser

_FEW_HYPOTHESES = 24
_RELATIONS = {"<": sympy.Gt, "<=": sympy.Ge, "=": sympy.Eq}


class Ratio(NamedTuple):
    top: Poly
    bottom: Poly


@dataclass(frozen=True)
class Proposal:
    """Π scale × the goal = Σ multipliers × forms + Σ squared norms + Σ null terms + a number.

    It holds where each polynomial of `condition` is ">", ">=", "==" or "!=" 0. A null term is a
    multiple of the inner product of two vectors, with the proposal that shows the first to vanish.
    """

    condition: tuple[tuple[Poly, str], ...]
    multipliers: tuple[tuple[Ratio, Quadratic], ...]
    squares: tuple[tuple[Ratio, Node], ...] = ()
    null_terms: tuple[tuple[Ratio, Node, Node, "Proposal"], ...] = ()
    scale: tuple[Known, ...] = ()


def proposals(branch: Branch, goal: Quadratic, forms: Sequence[Quadratic]) -> list[Proposal]:
    """Hypotheses without function values are tried first, since they make shorter proofs."""
    choices = [] if goal.has_values else [[form for form in forms if not form.has_values]]
    if any(form.has_values for form in forms):
        choices.append([form for form in forms if len(form.parts) == 1])
    for chosen in choices:
        if found := _Program(branch, goal, chosen).solved():
            return [replace(proposal, scale=goal.scale) for proposal in found]
    return []


class _Program:
    """The forms in SymPy's terms, and the way back."""

    def __init__(self, branch: Branch, goal: Quadratic, forms: Sequence[Quadratic]) -> None:
        self.branch, self.goal = branch, goal
        keys = {key for form in (goal, *forms) for key in form.coefficients}
        met = {vector for key in keys if key.op == "inner" for vector in key.args}
        self.basis = sorted(met, key=branch.basis.__getitem__)
        self.values = sorted(
            (key for key in keys if key.op == "value"), key=branch.ring.indices.__getitem__
        )
        equations = identities(branch, self.basis)
        self.forms = [*forms, *(form for form in equations if self._is_within(form))]
        self.symbols: dict[sympy.Symbol, Poly] = {}
        self.parameters: Sequence[sympy.Symbol] = ()

    def _is_within(self, form: Quadratic) -> bool:
        return all(set(key.args) <= {*self.basis} for key in form.coefficients)

    def solved(self) -> list[Proposal]:
        is_small = sum(not form.is_equation for form in self.forms) <= _FEW_HYPOTHESES
        if not self.basis or not (is_small or self.branch.keeps_products):
            return []
        premises = [
            Premise(
                self._weights(form), Relation.ZERO if form.is_equation else Relation.NONNEGATIVE
            )
            for form in self.forms
        ]
        problem = posed(self._weights(self.goal), premises, self._region())
        if problem is None:
            return []
        problem, self.parameters = with_roots(problem), problem.symbols
        if (proof := find_proof(problem)) is None:
            return []
        found = [c for c in proof.certificates if len(premises) in c.multipliers]
        return [self._proposal(for_goal(sparser(c, problem), problem)) for c in found]

    def _weights(self, form: Quadratic) -> Weights:
        def places(key: Node) -> tuple[int, ...]:
            if key.op == "value":
                return (self.values.index(key),)
            return tuple(map(self.basis.index, key.args))

        return {places(key): self._expression(weight) for key, weight in form.coefficients.items()}

    def _region(self) -> list[sympy.Rel]:
        """The facts of the case on the parameters."""
        branch = self.branch
        rules = (rule.equation for rule in branch.rules if not rule.eliminates)
        facts = [
            known
            for known in (*branch.inequalities.values(), *rules)
            if all(is_parameter(branch.ring.unknowns[index]) for index in known.unknowns)
        ]
        stated = (_RELATIONS[known.fact.says.op](self._expression(known.gap), 0) for known in facts)
        return [relation for relation in stated if relation is not sympy.true]

    def _proposal(self, found: Certificate, factor: Coefficient = ONE) -> Proposal:
        """Every term is multiplied by the factor."""
        used = ((weight, self.forms[k]) for k, weight in sorted(found.multipliers.items()))
        squares, null_terms = [], []
        for weight, entries in found.squares:
            divisor, vector = self._vector(entries)
            squares.append((self._ratio(factor * weight / divisor**2), vector))
        for term in found.null_terms:
            (first, vector), (second, partner) = map(self._vector, (term.vector, term.partner))
            weight = self._ratio(factor / (first * second))
            null_terms.append((weight, vector, partner, self._proposal(term.proof, first**2)))
        return Proposal(
            tuple(self._condition(found.condition)),
            tuple((self._ratio(factor * w), form) for w, form in used if not form.is_equation),
            tuple(squares),
            tuple(null_terms),
        )

    def _condition(self, condition: sympy.Basic) -> Iterator[tuple[Poly, str]]:
        variables = {symbol: parameter(index) for index, symbol in enumerate(self.parameters)}
        for relation in sympy.And.make_args(condition):
            if relation is not sympy.true:
                relation = relation.reversed if relation.rel_op in ("<", "<=") else relation
                gap = from_sympy(relation.lhs - relation.rhs, variables.__getitem__)
                top, bottom = self._ratio(gap)
                yield top * bottom, relation.rel_op

    def _vector(self, entries: Vector) -> tuple[Coefficient, Node]:
        """A divisor, and the vector times that, whose coefficients are polynomials."""
        divisor = ONE
        for weight in entries.weights.values():
            if isinstance(rest := weight * divisor, Quotient):
                divisor *= Quotient(rest.bottom)
        cleared = sorted((entries * divisor).weights.items())
        form = {self.basis[k]: self._ratio(weight).top for k, weight in cleared}
        return divisor, vectors.written(self.branch, form)

    def _ratio(self, value: Coefficient) -> Ratio:
        one = self.branch.ring.one
        if not isinstance(value, Quotient):
            return Ratio(one * value, one)
        unknowns = [self.symbols[symbol] for symbol in self.parameters]
        parts = (Quotient(value.top), Quotient(value.bottom))
        return Ratio(*(evaluate(part, unknowns, one.__mul__) for part in parts))

    def _expression(self, poly: Poly) -> sympy.Expr:
        symbols = {index: sympy.Symbol(f"p{index}") for index in unknowns_of(poly)}
        self.symbols |= {s: self.branch.ring.context.gen(index) for index, s in symbols.items()}
        return sympy.Add(
            *(
                sympy.Mul(as_fraction(weight), *(s ** int(powers[i]) for i, s in symbols.items()))
                for powers, weight in poly.terms()
            )
        )
