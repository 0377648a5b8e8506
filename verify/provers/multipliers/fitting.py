"""Products of simple factors that follow an unknown's feasible values from sample to sample."""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from flint import fmpq

from verify.provers.multipliers.family import Family
from verify.provers.multipliers.ratios import Polynomial, Ratio, irreducible_factors
from verify.provers.multipliers.samples import Sample
from verify.semidefinite.search.symbolic.feasibility import Floats

_MAX_ATOMS = 12
_MAX_FACTORS = 3
_BEST_FITS = 10
_COST_OF_A_FACTOR = 0.02  # in the units of the misfit, a mean absolute logarithm


def fitted_products(
    family: Family, samples: Sequence[Sample], points: Floats
) -> Iterator[Polynomial]:
    """Equations unknown = fraction · product, best fit first; points[i] works at samples[i]."""
    field = family.field
    atoms = _atoms(family, samples)
    if not atoms:
        return
    atoms += [field.one / atom for atom in atoms]
    choices = [
        list(choice)
        for count in range(_MAX_FACTORS + 1)
        for choice in itertools.combinations_with_replacement(range(len(atoms)), count)
    ]
    logarithms = np.log(np.abs(np.array([sample.floats([atoms])[0] for sample in samples])))
    products = np.array([logarithms[:, choice].sum(axis=1) for choice in choices])
    quotients = np.log(np.maximum(np.abs(points.T), 1e-12))[:, None] - products
    centres = np.median(quotients, axis=2)
    misfits = np.abs(quotients - centres[..., None]).mean(axis=2)
    misfits += _COST_OF_A_FACTOR * np.array([len(choice) for choice in choices])
    for flat in np.argsort(misfits, axis=None)[:_BEST_FITS]:
        which, choice = divmod(int(flat), len(choices))
        product = math.prod((atoms[i] for i in choices[choice]), start=field.one)
        sign = 1 if (samples[0].value(product) > 0) == (points[0, which] > 0) else -1
        for fraction in _simple_fractions(math.exp(centres[which, choice])):
            value = field.constant(sign * fmpq(*fraction.as_integer_ratio())) * product
            yield (field.variable(family.unknowns[which]) - value).numerator


def _atoms(family: Family, samples: Sequence[Sample]) -> list[Ratio]:
    """p, 1 + p and 1 − p for each parameter, and the divisors in the slack, if of one sign."""
    field = family.field
    parameters = [field.variable(index).numerator for index in range(len(field.parameters))]
    shifted = [p + shift for p in parameters for shift in (0, 1, -1)]
    divisors = [entry.denominator for row in family.slack for entry in row]
    return [
        Ratio.of(atom)
        for atom in irreducible_factors([*shifted, *divisors])
        if all(sample.evaluate(atom) * samples[0].evaluate(atom) > 0 for sample in samples)
    ][:_MAX_ATOMS]


def _simple_fractions(size: float) -> list[Fraction]:
    """The nearest power of two, and the nearest integer or reciprocal of one."""
    whole = Fraction(round(size)) if size >= 1 else Fraction(1, round(1 / size))
    return list(dict.fromkeys([Fraction(2) ** round(math.log2(size)), whole]))
