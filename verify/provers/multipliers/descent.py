"""Multipliers as formulas in the parameters, found by fixing one unknown after another."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from flint import fmpq_mat

from verify.provers.multipliers.elimination import dot
from verify.provers.multipliers.family import Family
from verify.provers.multipliers.guesses import guesses
from verify.provers.multipliers.ratios import Field, Polynomial, Ratio, Rows
from verify.provers.multipliers.samples import Sample
from verify.provers.multipliers.support import minimal_support
from verify.provers.multipliers.tightness import tight_vectors

_MAX_GUESSES = 300
_FEW = 6  # hypotheses, few enough to try all together
_SHORT = 12  # the size of a multiplier that is not worth a search for a shorter one


def find_multipliers(
    field: Field, goal: Rows, hypotheses: Sequence[Rows], samples: Sequence[Sample]
) -> list[Ratio] | None:
    """Multipliers that work at the first sample and, if such can be found, at all of them."""
    chosen = minimal_support(goal, hypotheses, samples[:1])
    if chosen is None:
        return None
    local = _solve(field, goal, hypotheses, *chosen)
    if local is None and len(chosen[0]) < len(hypotheses) <= _FEW:
        # Rounding can hide the need for a hypothesis whose multiplier is tiny.
        local = _solve(field, goal, hypotheses, range(len(hypotheses)), samples[:1])
    general = local is not None and all(_works(local, sample) for sample in samples)
    if len(samples) == 1 or (local and general and _size(local) <= _SHORT):
        return local.multipliers if local else None
    chosen = minimal_support(goal, hypotheses, samples)
    if chosen is None:
        return None
    best = _solve(field, goal, hypotheses, *chosen) or local
    if best and local and general:
        best = min(best, local, key=_size)
    return best.multipliers if best else None


def _size(family: Family) -> int:
    return max((multiplier.size for multiplier in family.multipliers), default=0)


def _solve(
    field: Field,
    goal: Rows,
    hypotheses: Sequence[Rows],
    support: Sequence[int],
    samples: Sequence[Sample],
) -> Family | None:
    """A family without unknowns that uses only the support and works at all the samples."""
    first, used = samples[0], [hypotheses[index] for index in support]
    family = Family.general(field, goal, used)
    vectors = tight_vectors(field, goal, used, first)
    equations = (dot(row, vector).numerator for vector in vectors for row in family.slack)
    budget = iter(range(_MAX_GUESSES))
    for solution in _solutions(family.constrain(equations, first), samples, budget):
        found = dict(zip(support, solution.multipliers, strict=True))
        multipliers = [found.get(index, field.zero) for index in range(len(hypotheses))]
        return replace(solution, multipliers=multipliers)
    return None


def _solutions(
    family: Family, samples: Sequence[Sample], budget: Iterator[int]
) -> Iterator[Family]:
    """Search depth first. Every guess, at any depth, takes one item from the budget."""
    first = samples[0]
    if family.unknowns:
        family = family.compress(first)
    if not family.unknowns:
        if all(_works(family, sample) for sample in samples):
            yield family
        return
    found = (family.feasible_point(sample) for sample in samples)
    points = list(itertools.takewhile(lambda point: point is not None, found))
    if len(points) < len(samples):
        return
    tried: list[Polynomial] = []
    for equation in guesses(family, samples, np.array(points)):
        if equation in tried:
            continue
        if next(budget, None) is None:
            return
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
