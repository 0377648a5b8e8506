"""From multipliers that work at a sample to a certificate, with the condition for its validity."""

from collections.abc import Iterator, Sequence

import sympy
from sympy.logic.boolalg import Boolean

from verify.algebra.reals import implies
from verify.provers.multipliers.certificate import Certificate, Square
from verify.provers.multipliers.elimination import complete_squares, subtract
from verify.provers.multipliers.ratios import Field, Ratio, Rows, content, irreducible_factors
from verify.provers.multipliers.samples import Sample
from verify.provers.multipliers.strata import Stratum


def assemble(
    field: Field,
    goal: Rows,
    terms: Sequence[tuple[Ratio, Rows]],
    stratum: Stratum,
    region: Sequence[Boolean],
) -> Certificate:
    """Write goal − Σ multiplier · hypothesis as a sum of squares around the first sample."""
    sample = stratum.samples[0]
    multipliers = [stratum.simplify(multiplier) for multiplier, _ in terms]
    slack = goal
    for multiplier, (_, form) in zip(multipliers, terms, strict=True):
        slack = [subtract(a, multiplier, b) for a, b in zip(slack, form, strict=True)]
    squares = [
        _clear_denominators(weight, vector)
        for weight, vector in complete_squares(slack, sample, stratum.simplify)
    ]
    for weight, vector in squares:
        slack = [subtract(row, weight * c, vector) for row, c in zip(slack, vector, strict=True)]
    leftover = irreducible_factors(stratum.simplify(e).numerator for row in slack for e in row)
    equations = [*stratum.equations, *filter(sample.vanishes, leftover)]
    conditions = [sympy.Eq(field.expanded(equation), 0) for equation in equations]
    conditions += _sign_conditions(field, [*multipliers, *(w for w, _ in squares)], sample)
    return Certificate(
        _essential(conditions, region),
        tuple(map(field.to_sympy, multipliers)),
        tuple(Square(field.to_sympy(w), tuple(map(field.to_sympy, v))) for w, v in squares),
    )


def _clear_denominators(weight: Ratio, vector: list[Ratio]) -> tuple[Ratio, list[Ratio]]:
    common = content(vector)
    return weight * common * common, [entry / common for entry in vector]


def _sign_conditions(field: Field, scales: Sequence[Ratio], sample: Sample) -> Iterator[Boolean]:
    """Relations, true at the sample, under which all the scales are defined and nonnegative."""
    divisors = irreducible_factors(scale.denominator for scale in scales)
    parts = (part for scale in scales for part in (scale.numerator, scale.denominator))
    odd = irreducible_factors(f for part in parts for f, power in part.factor()[1] if power % 2)
    for factor in reversed(irreducible_factors([*divisors, *odd])):
        value = sample.evaluate(factor)
        positive = field.expanded(factor if value > 0 else -factor)
        if value == 0:
            yield sympy.Eq(positive, 0)
        elif factor not in odd:
            yield sympy.Ne(positive, 0)
        else:
            yield positive > 0 if factor in divisors else positive >= 0


def _essential(conditions: Sequence[Boolean], region: Sequence[Boolean]) -> Boolean:
    """The conjunction, without the conditions that follow from the region and the others."""
    kept = [c for c in dict.fromkeys(conditions) if c is not sympy.true and not implies(region, c)]
    for condition in list(kept):
        others = [other for other in kept if other != condition]
        if others and implies([*region, *others], condition):
            kept = others
    return sympy.And(*kept)
