"""Multipliers and sums of squares, written out."""

from collections.abc import Iterator

import sympy
from sympy import Expr

from verify.algebra import display
from verify.algebra.hilbert import HilbertSpace
from verify.algebra.polynomials import factored
from verify.language.nodes import scalar
from verify.language.printing import formula
from verify.language.terms import Term, number
from verify.outcome import Step
from verify.provers.quadratic import Decomposition
from verify.provers.setting import Setting
from verify.semidefinite.coefficients import Coefficient, to_sympy
from verify.semidefinite.forms import Vector
from verify.semidefinite.problem import Certificate
from verify.semidefinite.search.certificates import for_goal
from verify.semidefinite.search.exact import content


def explain_decomposition(setting: Setting, decomposition: Decomposition) -> Iterator[Step]:
    assert isinstance(setting.space, HilbertSpace)
    writer, proof = _Writer(setting.space, decomposition), decomposition.proof
    for certificate in proof.certificates:
        terms = writer.terms(for_goal(certificate, proof.problem))
        step = Step(
            f"{decomposition.description} equals the sum of these terms, and none is negative:",
            steps=tuple(terms) or (Step("There are none: it is 0."),),
        )
        condition = sympy.to_nnf(certificate.condition, simplify=False)
        if condition is sympy.true:
            yield step
        else:
            yield Step("If", (formula(display.fact_term(setting.case, condition)),), (step,))


class _Writer:
    def __init__(self, space: HilbertSpace, decomposition: Decomposition) -> None:
        self._space = space
        self._decomposition = decomposition

    def terms(self, certificate: Certificate) -> Iterator[Step]:
        for index, (source, margin, shown) in enumerate(self._decomposition.hypotheses):
            if weight := certificate.multipliers.get(index):
                term = shown() if shown else display.simplified(self._space.case, margin)
                yield Step(f"By {source}:", (formula(self._times(weight, term)),))
        for weight, vector in certificate.squares:
            common = content(vector)
            square = self._times(weight * common**2, self._square(vector / common))
            yield Step("A square:", (formula(square),))
        for vector, partner, proof in certificate.null_terms:
            product = scalar("inner", self._vector(vector), self._vector(partner))
            why = "This is 0, as minus the squared norm of its first vector is the sum below:"
            yield Step(why, (formula(product),), tuple(self.terms(proof)))

    def _expr(self, value: Coefficient) -> Expr:
        return factored(to_sympy(value, self._decomposition.proof.problem.symbols))

    def _times(self, weight: Coefficient, term: Term) -> Term:
        if weight == 1:
            return term
        return scalar("mul", display.to_term(self._space.case, self._expr(weight)), term)

    def _square(self, vector: Vector) -> Term:
        square = scalar("pow", scalar("norm", self._vector(vector)), number(2))
        if constant := vector.weights.get(self._decomposition.basis.index(None)):
            return scalar("add", square, display.to_term(self._space.case, self._expr(constant**2)))
        return square

    def _vector(self, vector: Vector) -> Term:
        parts = [
            (self._expr(weight), self._space.element_term(element))
            for index, weight in sorted(vector.weights.items())
            if (element := self._decomposition.basis[index]) is not None
        ]
        return display.combination(self._space.case, parts)
