"""Multipliers as formulas in the parameters, found by fixing one unknown after another."""

from collections.abc import Iterator, Sequence

from flint import fmpq_mat

from verify.provers.multipliers.elimination import dot
from verify.provers.multipliers.family import Family
from verify.provers.multipliers.guesses import guesses
from verify.provers.multipliers.ratios import Field, Ratio, Rows
from verify.provers.multipliers.samples import Sample
from verify.provers.multipliers.tightness import tight_vectors

_MAX_GUESSES = 400


def find_multipliers(
    field: Field, goal: Rows, hypotheses: Sequence[Rows], samples: Sequence[Sample]
) -> list[Ratio] | None:
    """Multipliers that work at all the samples, for hypotheses of which none can be spared."""
    first = samples[0]
    family = Family.general(field, goal, hypotheses)
    vectors = tight_vectors(field, goal, hypotheses, first)
    equations = (dot(row, vector).numerator for vector in vectors for row in family.slack)
    solutions = _solutions(family.constrain(equations, first), samples, iter(range(_MAX_GUESSES)))
    return next(solutions, None)


def _solutions(
    family: Family, samples: Sequence[Sample], budget: Iterator[int]
) -> Iterator[list[Ratio]]:
    """Search depth first. Every guess, at any depth, takes one item from the budget."""
    first = samples[0]
    if family.unknowns:
        family = family.compress(first)
    if not family.unknowns:
        if all(_works(family, sample) for sample in samples):
            yield family.multipliers
        return
    point = family.feasible_point(first)
    if point is None or any(family.feasible_point(sample) is None for sample in samples[1:]):
        return
    tried = []
    for _, equation in zip(budget, guesses(family, first, point), strict=False):
        if equation not in tried:
            tried.append(equation)
            narrower = family.constrain([equation], first)
            if narrower.unknowns != family.unknowns:
                yield from _solutions(narrower, samples, budget)


def _works(family: Family, sample: Sample) -> bool:
    """Whether a family without unknowns is feasible, beyond the doubt of floating point."""
    try:
        if any(sample.value(multiplier) < 0 for multiplier in family.multipliers):
            return False
        values = [[sample.value(entry) for entry in row] for row in family.slack]
    except ZeroDivisionError:
        return False
    # A symmetric matrix is semidefinite just when det(t·Id + matrix) has no negative coefficient.
    return all(c >= -sample.tolerance for c in (-fmpq_mat(values)).charpoly().coeffs())
