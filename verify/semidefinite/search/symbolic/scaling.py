"""A positive parameter that only chooses a unit, as L does beside a step t/L, can be set to 1."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy
from flint import fmpq_mat
from sympy.logic.boolalg import Boolean

from verify.semidefinite.coefficients import ONE, Coefficient, Quotient, parameter
from verify.semidefinite.forms import Form, Vector
from verify.semidefinite.problem import Certificate, Instance, Problem, Square
from verify.semidefinite.search.program import matrix_of
from verify.semidefinite.search.samples import (
    conditions,
    free_parameters,
    substituted,
    substitution,
)
from verify.semidefinite.signs import Signs

# The weights of the unknown degrees in a sum that must be zero. A key is a kind and its numbers.
_Equation = dict[tuple[Hashable, ...], int]


@dataclass(frozen=True)
class Scaling:
    """Every fact is homogeneous with these `degrees`, of which that of parameter `unit` is 1."""

    problem: Problem
    unit: int
    degrees: Mapping[tuple[Hashable, ...], int]

    def reduced(self) -> Problem:
        problem, one = self.problem, {self.unit: ONE}
        parameters = [
            replace(p, square=p.square and substitution(p.square, one)) for p in problem.parameters
        ]
        parameters[self.unit] = replace(parameters[self.unit], value=Fraction(1))
        region = (fact.subs(problem.symbols[self.unit], 1) for fact in problem.region)
        kept = tuple(fact for fact in region if fact is not sympy.true)
        return replace(substituted(problem, one), parameters=tuple(parameters), region=kept)

    def lifted(self, certificate: Certificate) -> Certificate:
        """A certificate of the reduced problem as one of the whole."""
        unit, symbols = parameter(self.unit), self.problem.symbols
        powers = [self.degrees.get(("parameter", i), 0) for i in range(len(symbols))]
        values = {i: parameter(i) / unit**power for i, power in enumerate(powers)}

        def lift(value: Coefficient, *key: Hashable) -> Coefficient:
            return substitution(value, values) / unit ** self.degrees.get(key, 0)

        squares = (
            Square(
                lift(weight), Vector({i: lift(c, "vector", i) for i, c in vector.weights.items()})
            )
            for weight, vector in certificate.squares
        )
        instances = (
            Instance(
                lift(weight, "bound", k), k, tuple(lift(c, "pair", k, j) for j, c in enumerate(at))
            )
            for weight, k, at in certificate.instances
        )
        return Certificate(
            {k: lift(weight, "fact", k) for k, weight in certificate.multipliers.items()},
            tuple(squares),
            lift(certificate.constant),
            tuple(instances),
            self.lifted_condition(certificate.condition),
        )

    def lifted_condition(self, condition: Boolean) -> Boolean:
        symbols = self.problem.symbols
        units = (
            symbols[self.unit] ** self.degrees.get(("parameter", i), 0) for i in range(len(symbols))
        )
        lifted = condition.xreplace({s: s / unit for s, unit in zip(symbols, units, strict=True)})
        return lifted.replace(  # Only the unit is below the line, and it is positive.
            lambda part: part.is_Relational,
            lambda part: part.func(sympy.numer(sympy.together(part.lhs - part.rhs)), 0),
        )


def find_scaling(problem: Problem) -> Scaling | None:
    equations = list({frozenset(e.items()): e for e in _equations(problem)}.values())
    signs = Signs(problem.parameters, problem.region)
    for unit in (i for i in free_parameters(problem) if signs.is_positive(parameter(i))):
        if degrees := _solution(equations, ("parameter", unit)):
            return Scaling(problem, unit, degrees)
    return None


def _equations(problem: Problem) -> Iterator[_Equation]:
    for index, known in enumerate(problem.parameters):
        if known.value is not None:
            yield {("parameter", index): 1}
    for number, (value, _) in enumerate(conditions(problem)):
        yield from _balanced(value, [], [("region", number)])
    for number, fact in enumerate(problem.facts):
        yield from _of_form(fact.form, [("fact", number)])
    for number, bound in enumerate(problem.bounds):
        for (i, j), form in matrix_of(bound):
            yield from _of_form(form, [("bound", number), ("pair", number, i), ("pair", number, j)])


def _of_form(form: Form, whole: list[tuple[Hashable, ...]]) -> Iterator[_Equation]:
    for (i, j), weight in form.entries.items():
        yield from _balanced(weight, [("vector", i), ("vector", j)], whole)
    for i, weight in form.values.weights.items():
        yield from _balanced(weight, [("value", i)], whole)
    if form.constant:
        yield from _balanced(form.constant, [], whole)


def _balanced(
    weight: Coefficient, parts: list[tuple[Hashable, ...]], whole: list[tuple[Hashable, ...]]
) -> Iterator[_Equation]:
    """The degree of the weight and those of the parts add up to those of the whole."""
    tops: list[tuple[int, ...]] = [()]
    bottoms = tops
    if isinstance(weight, Quotient):
        tops, bottoms = weight.top.monoms(), weight.bottom.monoms()
    for top, bottom in (*((t, bottoms[0]) for t in tops), *((tops[0], b) for b in bottoms[1:])):
        equation: _Equation = {
            ("parameter", i): int(a - b)
            for i, (a, b) in enumerate(zip(top, bottom, strict=True))
            if a != b
        }
        for key, sign in (*((key, 1) for key in parts), *((key, -1) for key in whole)):
            equation[key] = equation.get(key, 0) + sign
        yield equation


def _solution(
    equations: list[_Equation], unit: tuple[Hashable, ...]
) -> dict[tuple[Hashable, ...], int] | None:
    """Integer degrees. Those that can be chosen are 0, and are taken among the vectors."""
    order = ("fact", "region", "bound", "value", "pair", "parameter", "vector")
    keys = sorted(
        {key for e in equations for key in e} - {unit},
        key=lambda key: (order.index(str(key[0])), key[1:]),
    )
    rows = [[*(e.get(key, 0) for key in keys), -e.get(unit, 0)] for e in equations]
    degrees = {unit: 1}
    reduced, rank = fmpq_mat(rows).rref()
    for *weights, degree in reduced.tolist()[:rank]:
        if not any(weights) or degree.q != 1:
            return None
        degrees[next(key for key, weight in zip(keys, weights, strict=True) if weight)] = int(
            degree
        )
    return degrees
