"""The coefficients of a problem, with the equations of its region taken out."""

from collections.abc import Iterator, Mapping, Sequence

from flint import fmpq

from verify.algebra.polynomials import Polynomial
from verify.semantics.exact import approximation
from verify.semidefinite.coefficients import (
    MAX_PARAMETERS,
    ONE,
    ZERO,
    Coefficient,
    Quotient,
    evaluate,
    parameter,
    parameters_in,
    rational,
    with_power,
)
from verify.semidefinite.forms import Vector
from verify.semidefinite.problem import Problem
from verify.semidefinite.search.samples import (
    Point,
    coefficients_of,
    conditions,
    free_parameters,
    is_rounded,
    numbers_at,
    substitution,
)

Sample = Sequence[fmpq]  # every variable of the ring; an irrational one to many digits

_DIGITS = 10**50
_NOISE = 1e-35


def sample_at(problem: Problem, point: Point) -> Sample:
    near = [rational(approximation(number)) for number in numbers_at(problem, point)]
    short = [c if c.q < _DIGITS else fmpq((c * _DIGITS).round(), _DIGITS) for c in near]
    return short + [ZERO] * (MAX_PARAMETERS - len(short))


def float_at(value: Coefficient, sample: Sample) -> float:
    """Raises ZeroDivisionError at a pole."""
    if not isinstance(value, Quotient):
        return float(value)
    top, bottom = (float(part(*sample)) for part in (value.top, value.bottom))
    return (top if abs(top) > _NOISE else 0.0) / (bottom if abs(bottom) > _NOISE else 0.0)


def factors_of(value: Coefficient) -> Iterator[Quotient]:
    if isinstance(value, Quotient):
        yield from (Quotient(f) for part in (value.top, value.bottom) for f, _ in part.factor()[1])


def as_linear(polynomial: Quotient, letters: Mapping[int, int]) -> Vector | None:
    """The weight of each letter, which stands for a spare parameter; that of 1 has the key 0."""
    if max(sum(powers[i] for i in letters.values()) for powers in polynomial.top.monoms()) != 1:
        return None
    origin = dict.fromkeys(letters.values(), ZERO)
    constant = substitution(polynomial, origin)
    weights = {
        v: substitution(polynomial, origin | {i: ONE}) - constant for v, i in letters.items()
    }
    return Vector({0: constant, **weights})


class Field:
    """Each rule replaces a power of one parameter, so that what is zero on the region reads 0."""

    def __init__(self, problem: Problem, samples: Sequence[Sample]) -> None:
        self._rules: list[tuple[int, int, Coefficient]] = []
        self._samples, self._problem = samples, problem
        for index in free_parameters(problem):
            only, *others = {sample[index] for sample in samples}
            if not others and not is_rounded(only):
                self._rules.append((index, 1, only))
        for value, relation in conditions(problem):
            is_closed = relation in ("==", ">=", "<=")
            if is_closed and not any(float_at(value, sample) for sample in samples):
                self._add(self.normal(value))

    def normal(self, value: Coefficient) -> Coefficient:
        for rule in (*self._rules, *reversed(self._rules[:-1])):
            value = with_power(value, *rule)
        return value

    def _add(self, equation: Coefficient) -> None:
        for factor in factors_of(equation):
            if not any(float_at(factor, sample) for sample in self._samples):
                rules = [r for i in parameters_in(factor) if (r := self._solved(factor.top, i))]
                if rules:
                    self._rules.append(min(rules, key=self._cost))
                return

    def _solved(self, equation: Polynomial, index: int) -> tuple[int, int, Coefficient] | None:
        """The equation as p^degree = lower terms."""
        degree, leading = int(equation.degrees()[index]), equation
        for count in range(1, degree + 1):
            leading = leading.derivative(index) / count
        weight = evaluate(Quotient(leading), list(map(parameter, range(MAX_PARAMETERS))), fmpq)
        rest = parameter(index) ** degree - Quotient(equation) / weight
        is_regular = all(float_at(weight, sample) for sample in self._samples)
        return (index, degree, rest) if is_regular and index not in parameters_in(rest) else None

    def _cost(self, rule: tuple[int, int, Coefficient]) -> tuple[bool, bool, int]:
        """Best is a rule after which the parameter is gone, and then one that keeps the roots."""
        index, degree, rest = rule
        is_gone = all(
            powers[index] % degree == 0
            for value in coefficients_of(self._problem)
            for part in (value.top, value.bottom)
            for powers in part.monoms()
        )
        is_root = self._problem.parameters[index].square is not None
        return not is_gone, is_root == is_gone, len(repr(rest))
