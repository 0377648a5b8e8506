"""Linear equations worth trying on the unknowns that tightness leaves open.

A hypothesis has rank two, so the slack's determinant is quadratic in each multiplier. The vertex
of that parabola is the best value, and is rational although the roots are not. Discriminants and
resultants project the feasible set onto one unknown, where the same reasoning applies again.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from flint import fmpq

from verify.provers.multipliers.elimination import complete_squares
from verify.provers.multipliers.family import Family
from verify.provers.multipliers.fitting import fitted_products
from verify.provers.multipliers.ratios import Polynomial, coefficients, irreducible_factors
from verify.provers.multipliers.samples import Sample
from verify.semidefinite.search.symbolic.feasibility import Floats

_MAX_PROJECTED_UNKNOWNS = 3
_MAX_ELIMINATION_COST = 20_000  # terms times terms, for a resultant or a discriminant
_DENOMINATORS = (1, 2, 4, 10, 30, 100, 1000, 10_000)


def guesses(family: Family, samples: Sequence[Sample], points: Floats) -> Iterator[Polynomial]:
    """Equations to try one at a time; points[i] is feasible at samples[i].

    Short ones come first if other samples will vet them. With a single sample they would succeed
    by accident and hold on a small neighbourhood only.
    """
    sample, point = samples[0], points[0]
    if len(samples) > 1:
        integers = _roundings(family, sample, point, denominators=(1,))
        yield from sorted([*integers, *_cancellations(family)], key=len)
        yield from fitted_products(family, samples, points)
    if len(family.unknowns) <= _MAX_PROJECTED_UNKNOWNS:
        weights = (weight for weight, _ in complete_squares(family.slack, sample))
        determinant = math.prod(weights, start=family.field.one).numerator
        boundary = irreducible_factors([determinant])
        for unknown in family.unknowns:
            yield from _critical_values(_project(boundary, family, unknown), unknown)
    yield from _cancellations(family)
    yield from _roundings(family, sample, point, _DENOMINATORS)


def _project(boundary: list[Polynomial], family: Family, kept: int) -> list[Polynomial]:
    """Polynomials whose roots include the ends of the feasible interval of one unknown."""
    for unknown in family.unknowns:
        if unknown == kept:
            continue
        moving = [p for p in boundary if p.degrees()[unknown] > 0]
        shadows = [p for p in boundary if p.degrees()[unknown] == 0]
        shadows += [coefficients(p, unknown)[-1] for p in moving]
        shadows += [p.discriminant(unknown) for p in moving if _affordable(p, p, unknown)]
        pairs = itertools.combinations(moving, 2)
        shadows += [p.resultant(q, unknown) for p, q in pairs if _affordable(p, q, unknown)]
        boundary = [p for p in irreducible_factors(shadows) if family.field.unknowns_in(p)]
    return boundary


def _affordable(p: Polynomial, q: Polynomial, unknown: int) -> bool:
    degree = int(max(p.degrees()[unknown], q.degrees()[unknown]))
    return (len(p) * len(q)) ** (max(degree, 2) / 2) <= _MAX_ELIMINATION_COST


def _critical_values(boundary: list[Polynomial], unknown: int) -> list[Polynomial]:
    """Roots of the lines, vertices of the parabolas, and crossings of two monic parabolas.

    If the intervals between the roots of two parabolas meet, one of these points is in both.
    """
    lines = [p for p in boundary if p.degrees()[unknown] == 1]
    parabolas = [p for p in boundary if p.degrees()[unknown] == 2]
    lines += [p.derivative(unknown) for p in parabolas]
    lines += [
        p * coefficients(q, unknown)[2] - q * coefficients(p, unknown)[2]
        for p, q in itertools.combinations(parabolas, 2)
    ]
    return [p for p in irreducible_factors(lines) if p.degrees()[unknown] == 1]


def _cancellations(family: Family) -> list[Polynomial]:
    """What one tries by hand: cancel a term of the slack, or give two hypotheses equal weight."""
    entries = [entry for i, row in enumerate(family.slack) for entry in row[i:]]
    entries += [a - b for a, b in itertools.combinations(family.multipliers, 2)]
    factors = irreducible_factors(entry.numerator for entry in entries)
    return [factor for factor in factors if family.field.unknowns_in(factor)]


def _roundings(
    family: Family, sample: Sample, point: Floats, denominators: Sequence[int]
) -> Iterator[Polynomial]:
    """Fractions near the feasible point, as they stand and as multiples of the goal's content."""
    field = family.field
    for limit, unit in itertools.product(denominators, (field.one, family.unit)):
        for unknown, value in zip(family.unknowns, point, strict=True):
            fraction = (Fraction(value) / Fraction(str(sample.value(unit)))).limit_denominator(
                limit
            )
            rounded = unit * field.constant(fmpq(*fraction.as_integer_ratio()))
            yield (field.variable(unknown) - rounded).numerator
