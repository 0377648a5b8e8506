"""Typical points of a region, or of the piece of its boundary that is still to be covered.

A formula found at a typical point holds on a whole neighbourhood. One found at a special point,
such as the 0 or 1 that a solver likes to return, may hold there alone.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import sympy
from flint import fmpq
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from verify.algebra.satisfiability import find_model
from verify.provers.multipliers.random_points import Triangle, spread
from verify.provers.multipliers.ratios import (
    Field,
    Polynomial,
    Ratio,
    Rows,
    coefficients,
    irreducible_factors,
    variables,
)
from verify.provers.multipliers.samples import DIGITS, Sample

_MAX_EQUATION_SETS = 32
_SIGNS = {"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}


@dataclass(frozen=True)
class Stratum:
    """The solutions of some equations, with samples; the first sample is the one to cover.

    `triangle` has the same solutions. It pairs each equation with a variable that no later one has.
    """

    equations: tuple[Polynomial, ...]
    triangle: Triangle
    samples: tuple[Sample, ...]

    def simplify(self, ratio: Ratio) -> Ratio:
        """A ratio with the same values on the stratum, and lower degrees."""
        for variable, equation in self.triangle:
            numerator = _remainder(ratio.numerator, variable, equation)
            reduced = numerator / _remainder(ratio.denominator, variable, equation)
            if equation.degrees()[variable] == 1 or reduced.size <= ratio.size:
                ratio = reduced
        return ratio

    def simplify_all(self, rows: Rows) -> Rows:
        return [list(map(self.simplify, row)) for row in rows]


def find_stratum(field: Field, facts: Sequence[Boolean]) -> Stratum | None:
    """Samples that meet the facts and as few equations as possible; None if none is found."""
    model = find_model(facts) if facts else {}
    if model is None:
        return None
    values = [sympy.sympify(model.get(symbol, 0), strict=True) for symbol in field.parameters]
    anchor = Sample.at(field, [_nearby(v) for v in values], all(v.is_Rational for v in values))
    relations = sorted(sympy.And(*facts).atoms(Relational), key=sympy.default_sort_key)
    sides = {relation: field.from_sympy(relation.lhs - relation.rhs) for relation in relations}
    factors = irreducible_factors(side.numerator for side in sides.values())
    active = [factor for factor in factors if anchor.vanishes(factor)]
    forced = [f for f in active if any(_is_equation_for(fact, f, sides) for fact in facts)]
    optional = [factor for factor in active if factor not in forced]
    subsets = (s for n in range(len(optional) + 1) for s in itertools.combinations(optional, n))

    def admits(sample: Sample) -> bool:
        return all(_holds(fact, sides, sample) for fact in facts)

    for subset in itertools.islice(subsets, _MAX_EQUATION_SETS):
        equations = (*forced, *subset)
        triangle = _triangulate(equations, anchor)
        if triangle is None:
            continue
        samples = spread(field, triangle, anchor, admits)
        if samples:
            return Stratum(equations, triangle, samples)
    return Stratum(tuple(active), _triangulate(active, anchor) or (), (anchor,))


def _nearby(number: sympy.Expr) -> fmpq:
    rational = number if number.is_Rational else sympy.Rational(number.evalf(DIGITS))
    return fmpq(rational.p, rational.q)


def _is_equation_for(fact: Boolean, factor: Polynomial, sides: dict[Relational, Ratio]) -> bool:
    return isinstance(fact, sympy.Eq) and irreducible_factors([sides[fact].numerator]) == [factor]


def _holds(fact: Boolean, sides: dict[Relational, Ratio], sample: Sample) -> bool:
    if isinstance(fact, Relational):
        value = sample.evaluate(sides[fact].numerator) * sample.evaluate(sides[fact].denominator)
        return (value > 0) - (value < 0) in _SIGNS[fact.rel_op]
    if not fact.args:
        return bool(fact)
    return bool(fact.func(*(_holds(part, sides, sample) for part in fact.args)))


def _remainder(polynomial: Polynomial, variable: int, equation: Polynomial) -> Ratio:
    """The polynomial modulo the equation, both taken as polynomials in one variable."""
    degree, leading = equation.degrees()[variable], coefficients(equation, variable)[-1]
    generator, steps = equation.context().gen(variable), 0
    while (excess := polynomial.degrees()[variable] - degree) >= 0:
        top = coefficients(polynomial, variable)[-1]
        polynomial = leading * polynomial - top * generator**excess * equation
        steps += 1
    return Ratio.of(polynomial, leading**steps)


def _triangulate(equations: Sequence[Polynomial], anchor: Sample) -> Triangle | None:
    """Solve for one variable after another, on the branch through the anchor."""
    triangle = []
    while equations:
        choices = [
            (equation.degrees()[v], coefficients(equation, v)[-1].total_degree(), index, v)
            for index, equation in enumerate(equations)
            for v in variables(equation)
            if not anchor.vanishes(coefficients(equation, v)[-1])
        ]
        if not choices:
            return None
        *_, index, variable = min(choices)
        chosen = equations[index]
        triangle.append((variable, chosen))
        rest = (e for e in equations if e is not chosen)
        eliminated = (
            e.resultant(chosen, variable) if variable in variables(e) else e for e in rest
        )
        equations = [f for f in irreducible_factors(eliminated) if anchor.vanishes(f)]
    return tuple(triangle)
