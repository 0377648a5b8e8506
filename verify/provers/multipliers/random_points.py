"""Seeded random solutions of a triangular system of equations within a region."""

import itertools
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import flint
from flint import fmpq

from verify.provers.multipliers.ratios import Field, Polynomial, coefficients
from verify.provers.multipliers.samples import DIGITS, Sample

Triangle = tuple[tuple[int, Polynomial], ...]  # each equation with a variable that no later one has
_Values = Sequence[fmpq]

_TYPICAL, _FAR, _EDGE = 6, 10, 6  # how many samples of each kind
_DRAWS = 75
_GRID = 1009  # a prime denominator makes accidental equalities rare
_BISECTIONS = 7


def spread(
    field: Field, triangle: Triangle, anchor: Sample, admits: Callable[[Sample], bool]
) -> tuple[Sample, ...]:
    """Admitted samples: some of moderate size, then extreme ones that test a formula's reach."""
    generator = random.Random(0)
    centre = anchor.values[: len(field.parameters)]

    def place(values: _Values) -> Sample | None:
        sample: Sample | None = Sample.at(field, values, exact=True)
        for variable, equation in reversed(triangle):
            sample = sample and _solve(equation, variable, sample, centre[variable])
        return sample if sample and admits(sample) else None

    def take(draws: Iterator[_Values], count: int) -> list[Sample]:
        return list(itertools.islice(filter(None, map(place, draws)), count))

    if len(triangle) == len(centre):
        return tuple(take(iter([centre]), 1))
    typical = take(_scattered(generator, centre, 0.9), _TYPICAL)
    typical = typical or take(_approaching(generator, centre), _TYPICAL)
    if not typical:
        return ()
    outside = (values for values in _scattered(generator, centre, 1.5) if not place(values))
    edges = (
        _towards_edge(inside.values[: len(centre)], beyond, place)
        for inside, beyond in zip(itertools.cycle(typical), outside)
    )
    extreme = take(_scattered(generator, centre, 3), _FAR) + take(edges, _EDGE)
    return tuple(dict.fromkeys([*typical, *(replace(s, extreme=True) for s in extreme)]))


def _scattered(generator: random.Random, centre: _Values, width: float) -> Iterator[_Values]:
    """Log-normal sizes, mostly with the signs of the centre."""
    for _ in range(_DRAWS):
        signs = [1 if (value >= 0) == (generator.random() < 0.85) else -1 for value in centre]
        yield [
            sign * fmpq(1 + int(_GRID * generator.lognormvariate(-0.2, width)), _GRID)
            for sign in signs
        ]


def _approaching(generator: random.Random, centre: _Values) -> Iterator[_Values]:
    """Points ever nearer the centre, for a region that scattering misses."""
    for step in range(_DRAWS):
        radius = fmpq(4, 5) ** step
        yield [
            value + (abs(value) or 1) * radius * fmpq(generator.randint(-_GRID, _GRID), _GRID)
            for value in centre
        ]


def _towards_edge(
    inside: _Values, outside: _Values, place: Callable[[_Values], Sample | None]
) -> _Values:
    for _ in range(_BISECTIONS):
        middle = [(a + b) / 2 for a, b in zip(inside, outside, strict=True)]
        inside, outside = (middle, outside) if place(middle) else (inside, middle)
    return inside


def _solve(equation: Polynomial, variable: int, sample: Sample, near: fmpq) -> Sample | None:
    """Move one coordinate to a root of the equation, of the sign of `near` if there is one."""
    numbers = [sample.evaluate(c) for c in coefficients(equation, variable)]
    if numbers[-1] == 0:
        return None
    linear = len(numbers) == 2
    roots = [-numbers[0] / numbers[1]] if linear else _real_roots(numbers)
    if not roots:
        return None
    root = min(roots, key=lambda r: (r * near < 0, abs(r - near), -r))
    values = (*sample.values[:variable], root, *sample.values[variable + 1 :])
    return Sample(values, sample.exact and linear)


def _real_roots(numbers: Sequence[fmpq]) -> list[fmpq]:
    with flint.ctx.workdps(DIGITS):
        roots = flint.fmpq_poly(list(numbers)).complex_roots()
        binary = [root.real.mid().man_exp() for root, _ in roots if root.imag.is_zero()]
    return [mantissa * fmpq(2) ** int(exponent) for mantissa, exponent in binary]
