"""The numbers in a two-operator problem: evaluated exactly, then rounded once.

So rounding never chooses a branch, √2·√2 − 2 is zero, and 1 − cos(1e-50) is not.
"""

from fractions import Fraction
from typing import Any

from numerics.arithmetic import Multiprecision, Scalar
from numerics.errors import InputError
from verify.language.errors import within
from verify.language.printing import to_text
from verify.language.terms import Sort, Term, subterms
from verify.semantics.errors import Undefined, Unsupported
from verify.semantics.evaluation import Evaluator
from verify.semantics.exact import Exact, Irrational, Number, enclosure
from verify.semantics.lowering import lower

_GUARD_BITS = 64


class ExactData(Evaluator):
    """Exact values. `met` has each number that was needed, as a list of a term's entries."""

    def __init__(self, dim: int) -> None:
        super().__init__(Exact(), dim, {})
        self.met: dict[Term, list[Number]] = {}

    def value(self, term: Term) -> Any:
        value = super().value(term)
        if term.sort in (Sort.SCALAR, Sort.VECTOR) and term not in self.met:
            entries = value if term.sort is Sort.VECTOR else [value]
            self.met[term] = [Fraction(0) if entry == 0 else entry for entry in entries]
        return value


class RoundedData(Evaluator):
    """The same values at one precision, and the sets and operators that are made of them."""

    arithmetic: Multiprecision

    def __init__(self, arithmetic: Multiprecision, exact: ExactData) -> None:
        super().__init__(arithmetic, exact.dim, {})
        self._exact = exact

    def built(self, key: str, term: Term) -> Any:
        with within(f"key '{key}'"):
            try:
                return lower(term, self) if term.sort is Sort.OPERATOR else self.value(term)
            except Undefined as error:
                raise InputError(f"{to_text(error.term)} is undefined: {error}") from None
            except Unsupported as error:
                raise InputError(str(error)) from None

    def value(self, term: Term) -> Any:
        if term.sort is Sort.SET:
            return super().value(term)
        self._exact.value(term)
        # The solver sets its depth by the numbers that the arithmetic sees, and 1 + δ hides δ.
        for part in reversed([*subterms(term)]):
            entries = [self._rounded(entry, part) for entry in self._exact.met.get(part, ())]
        return self.arithmetic.vector(entries) if term.sort is Sort.VECTOR else entries[0]

    def _rounded(self, number: Number, source: Term) -> Scalar:
        context = self.arithmetic.context
        if not isinstance(number, Irrational):
            if source.head == "number":
                return self.arithmetic.number(number)
            return self.arithmetic.number(context.fdiv(number.numerator, number.denominator))
        bits = context.prec + 2 * _GUARD_BITS
        while (ball := enclosure(number, bits)).rel_accuracy_bits() < context.prec + _GUARD_BITS:
            bits *= 2
        return self.arithmetic.number(context.mpf(tuple(map(int, ball.mid().man_exp()))))
