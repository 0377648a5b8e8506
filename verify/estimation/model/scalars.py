"""Real numbers that depend on the unknowns, and comparisons of them as linear facts."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from verify.estimation.model.branch import Branch, Impossible
from verify.language.terms import Term
from verify.semantics import elementary
from verify.semantics.errors import Undefined, Unsupported
from verify.semantics.exact import Exact
from verify.semidefinite.coefficients import ONE, ZERO, Coefficient
from verify.semidefinite.forms import Form, Vector, constant, square
from verify.semidefinite.problem import DEFINITION, Origin, Relation
from verify.semidefinite.signs import exact_value


@dataclass(frozen=True)
class Root:
    """weight · √form, for a form that is not negative. `term` is the root alone."""

    weight: Coefficient
    form: Form
    term: Term


@dataclass(frozen=True)
class Extremum:
    """The largest or the least of some numbers, kept apart so that few cases are needed."""

    is_max: bool
    parts: tuple["Scalar", ...]


Scalar: TypeAlias = Any  # a Coefficient, Form, Root or Extremum
_SYMBOLS = {Relation.NONNEGATIVE: ">=", Relation.POSITIVE: ">", Relation.ZERO: "=="}


def is_coefficient(value: Scalar) -> bool:
    return not isinstance(value, Form | Root | Extremum)


class Scalars:
    """Arithmetic within one case. What is not linear in inner products becomes a parameter."""

    def __init__(self, branch: Branch) -> None:
        self._branch = branch

    def add(self, left: Scalar, right: Scalar) -> Scalar:
        if is_coefficient(left) and is_coefficient(right):
            return left + right
        for one, other in ((left, right), (right, left)):
            if isinstance(one, Extremum):
                return Extremum(one.is_max, tuple(self.add(part, other) for part in one.parts))
        return self.form(left) + self.form(right)

    def scale(self, value: Scalar, factor: Coefficient) -> Scalar:
        if isinstance(value, Root):
            return Root(value.weight * factor, value.form, value.term)
        if isinstance(value, Extremum):
            is_max = value.is_max == self._branch.holds(factor, ">=")
            return Extremum(is_max, tuple(self.scale(part, factor) for part in value.parts))
        return value * factor

    def extremum(self, is_max: bool, parts: list[Scalar]) -> Scalar:
        whole = Extremum(is_max, tuple(parts))
        return self._attained(whole, None) if all(map(is_coefficient, parts)) else whole

    def form(self, value: Scalar) -> Form:
        if isinstance(value, Extremum):
            return self.form(self._attained(value, None))
        if isinstance(value, Root):
            length = self._branch.number(value.term)
            self._branch.require(length, ">=")
            vector = next(value.form.vectors(), Vector())
            if value.form == square(vector) and self._branch.holds(length, "<="):
                # No multipliers can say that a vector of length 0 is orthogonal to all others.
                self._branch.equate(vector, Vector())
            else:
                self._define(value.form, length**2, value.term)
            return constant(value.weight * length)
        return value if isinstance(value, Form) else constant(value)

    def coefficient(self, value: Scalar, term: Term) -> Coefficient:
        """`term` is the expression whose value it is."""
        form = self.form(value)
        if not form.products and not form.values:
            return form.constant
        number = self._branch.number(term)
        self._define(form, number, term)
        return number

    def divisor(self, value: Coefficient, term: Term) -> Coefficient:
        if not self._branch.holds(value, "!="):
            raise Undefined("it divides by zero", term)
        return value

    def sqrt(self, value: Scalar, term: Term) -> Scalar:
        if not self.splits(value, ZERO, Origin(DEFINITION, term=term)):
            raise Undefined("it takes the root of a negative number", term)
        if not is_coefficient(value):
            return Root(ONE, self.form(value), term)
        number = exact_value(value, self._branch.parameters)
        return self._branch.root(term, value, None if number is None else Exact().sqrt(number))

    def power(self, base: Scalar, exponent: Coefficient, term: Term) -> Scalar:
        power = exact_value(exponent, self._branch.parameters)
        if not isinstance(power, Fraction):
            return self._constant(term, elementary.real_power, base, exponent)
        if power == 1:
            return base
        if isinstance(base, Root) and power == 2:
            return base.form * base.weight**2
        base = self.coefficient(base, term.args[0])
        if power < 0:
            self.divisor(base, term)
        if power.denominator > 2:
            return self._constant(term, elementary.real_power, base, exponent)
        if power.denominator == 2:
            base = self.sqrt(base, Term("sqrt", term.sort, term.args[:1]))
        return base**power.numerator

    def function(self, argument: Scalar, term: Term) -> Scalar:
        if term.head == "sqrt":
            return self.sqrt(argument, term)
        if term.head == "abs":
            return self.extremum(True, [argument, self.scale(argument, -ONE)])
        return self._constant(term, elementary.function_value, argument)

    def impose(self, left: Scalar, right: Scalar, relation: Relation, origin: Origin) -> None:
        """Keep the values for which `left relation right`."""
        if relation is Relation.ZERO:
            left, right = (self._attained(side, origin) for side in (left, right))
        for side, is_left in ((left, True), (right, False)):
            if isinstance(side, Extremum):
                parts = list(side.parts)
                if side.is_max == is_left:  # One part is enough.
                    parts = [next((p for p in parts[:-1] if self._branch.fork()), parts[-1])]
                for part in parts:
                    self.impose(*((part, right) if is_left else (left, part)), relation, origin)
                return
        if Root in (type(left), type(right)) and Form not in (type(left), type(right)):
            self._impose_squared(left, right, relation, origin)
            return
        difference = self.form(left) - self.form(right)
        infinite = [c for i, c in difference.values.weights.items() if i in self._branch.infinite]
        if infinite and all(self._branch.holds(weight, "<") for weight in infinite):
            raise Impossible  # The difference is −∞.
        if difference.products or difference.values:
            self._branch.state(difference, relation, origin)
        else:
            self._branch.require(difference.constant, _SYMBOLS[relation])

    def splits(self, left: Scalar, right: Scalar, origin: Origin | None) -> bool:
        """Whether left ≥ right, in each of two cases."""
        if is_coefficient(left) and is_coefficient(right):
            return self._branch.holds(left - right, ">=")
        origin = origin or Origin(DEFINITION)
        if self._branch.fork():
            self.impose(left, right, Relation.NONNEGATIVE, origin)
            return True
        self.impose(right, left, Relation.POSITIVE, origin)
        return False

    def _impose_squared(
        self, left: Scalar, right: Scalar, relation: Relation, origin: Origin
    ) -> None:
        """Compare two roots or coefficients by their signs and squares."""

        def signed_square(side: Scalar) -> tuple[bool, Scalar]:
            weight, form = (side.weight, side.form) if isinstance(side, Root) else (side, ONE)
            return self._branch.holds(weight, ">="), form * weight**2

        (is_left_up, a), (is_right_up, b) = signed_square(left), signed_square(right)
        if is_left_up == is_right_up:
            self.impose(*((a, b) if is_left_up else (b, a)), relation, origin)
        elif relation is Relation.POSITIVE and not is_left_up:
            raise Impossible
        elif relation is Relation.POSITIVE:
            self.impose(self.add(a, b), ZERO, relation, origin)
        elif relation is Relation.ZERO or not is_left_up:
            self.impose(ZERO, self.add(a, b), Relation.NONNEGATIVE, origin)

    def _attained(self, value: Scalar, origin: Origin | None) -> Scalar:
        if not isinstance(value, Extremum):
            return value
        best, *others = (self._attained(part, origin) for part in value.parts)
        for other in others:
            if not self.splits(*((best, other) if value.is_max else (other, best)), origin):
                best = other
        return best

    def _define(self, form: Form, value: Coefficient, term: Term) -> None:
        self._branch.state(form - constant(value), Relation.ZERO, Origin(DEFINITION, term=term))

    def _constant(self, term: Term, formula: Any, *arguments: Scalar) -> Coefficient:
        parameters = self._branch.parameters
        numbers = [exact_value(a, parameters) if is_coefficient(a) else None for a in arguments]
        if any(number is None for number in numbers):
            raise Unsupported(f"`{term.head}` is applied to a number that is not constant")
        value = formula(Exact(), term, *numbers)
        return self._branch.constant(term, value, (term.head, *arguments))
