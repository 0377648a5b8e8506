"""Multipliers and sums of squares, written out."""

from collections.abc import Iterator, Sequence

import sympy
from sympy import Expr

from verify.algebra import display
from verify.algebra.hilbert import HilbertSpace
from verify.algebra.polynomials import factored
from verify.language.nodes import scalar
from verify.language.printing import formula
from verify.language.terms import Term, number
from verify.outcome import Step
from verify.provers.multipliers.certificate import Certificate
from verify.provers.quadratic import Decomposition
from verify.provers.setting import Setting


def explain_decomposition(setting: Setting, decomposition: Decomposition) -> Iterator[Step]:
    assert isinstance(setting.space, HilbertSpace)
    writer = _Writer(setting.space, decomposition)
    for certificate in decomposition.certificates:
        step = Step(
            f"{decomposition.description} equals the sum of these terms, and none is negative:",
            steps=tuple(writer.terms(certificate)) or (Step("There are none: it is 0."),),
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
        case = self._space.case
        for weight, hypothesis in zip(
            certificate.multipliers, self._decomposition.hypotheses, strict=True
        ):
            if weight != 0 and hypothesis.margin != 0:
                shown = hypothesis.shown
                margin = shown() if shown else display.simplified(case, hypothesis.margin)
                yield Step(f"By {hypothesis.source}:", (formula(self._times(weight, margin)),))
        for weight, coefficients in certificate.squares:
            yield Step("A square:", (formula(self._times(weight, self._square(coefficients))),))
        for vector, partner, proof in certificate.null_terms:
            product = scalar("inner", self._vector(vector), self._vector(partner))
            why = "This is 0, as minus the squared norm of its first vector is the sum below:"
            yield Step(why, (formula(product),), tuple(self.terms(proof)))

    def _times(self, weight: Expr, term: Term) -> Term:
        if weight == 1:
            return term
        return scalar("mul", display.to_term(self._space.case, factored(weight)), term)

    def _square(self, coefficients: Sequence[Expr]) -> Term:
        square = scalar("pow", scalar("norm", self._vector(coefficients)), number(2))
        if self._decomposition.basis[-1] is None and coefficients[-1] != 0:
            constant = display.to_term(self._space.case, factored(coefficients[-1] ** 2))
            return scalar("add", square, constant)
        return square

    def _vector(self, coefficients: Sequence[Expr]) -> Term:
        parts = [
            (factored(weight), self._space.element_term(element))
            for weight, element in zip(coefficients, self._decomposition.basis, strict=True)
            if weight != 0 and element is not None
        ]
        return display.combination(self._space.case, parts)
