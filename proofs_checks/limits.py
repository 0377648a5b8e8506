"""Run instances for a fixed number of steps, and measure how far they end from the prediction.

Each function returns one distance for each instance and λ. None sees the prediction before that.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, product
from typing import Any, TypeAlias

import numerics
from proofs_checks.instances import Instance, Recipe

Distances: TypeAlias = dict[str, Any]

DOUGLAS_RACHFORD = tuple(map(Fraction, ("0.25", "0.5", "0.75", "0.9")))
PEACEMAN_RACHFORD = (Fraction(1),)
ALL = DOUGLAS_RACHFORD + PEACEMAN_RACHFORD
DIGITS = 50
WORKING = numerics.Multiprecision(DIGITS + 15)
STEPS = 680


class Run:
    def __init__(self, instance: Instance, relaxation: Fraction) -> None:
        self.instance, self.relaxation = instance, relaxation
        self.arithmetic = instance.a.arithmetic
        self.name = f"{instance.name}; λ = {float(relaxation):g}"

    def steps(self, start: Any = None) -> Iterator[Any]:
        instance, relaxation = self.instance, self.arithmetic.number(self.relaxation)
        start = instance.start if start is None else start
        return numerics.douglas_rachford(instance.a, instance.b, start, relaxation)

    def end(self, count: int = STEPS, start: Any = None) -> Any:
        return next(islice(self.steps(start), count, None))

    def distance(self, shadow: Any, partner: Any) -> Any:
        """The larger error of the two shadows; for λ = 1 the paper predicts only the first."""
        norm, solution = self.arithmetic.norm, self.instance.solution
        second = norm(partner - (solution - self.instance.gap)) if self.relaxation < 1 else 0
        return norm(shadow - solution) + second


def raw_shadows(
    recipes: Sequence[Recipe],
    relaxations: Sequence[Fraction] = ALL,
    count: int = STEPS,
    arithmetic: numerics.Arithmetic = WORKING,
) -> Distances:
    ends = ((run, run.end(count)) for run in _runs(recipes, relaxations, arithmetic))
    return {run.name: run.distance(end.shadow, end.partner) for run, end in ends}


def extrapolated_shadows(recipes: Sequence[Recipe], relaxations: Sequence[Fraction]) -> Distances:
    """For an error that falls like a power of n. Extrapolation keeps a quarter of the digits."""
    arithmetic, distances = numerics.Multiprecision(4 * DIGITS + 30), {}
    for run in _runs(recipes, relaxations, arithmetic):
        steps = list(islice(run.steps(), 40 * DIGITS))
        shadow = numerics.extrapolate(arithmetic, [step.shadow for step in steps]).limit
        partner = numerics.extrapolate(arithmetic, [step.partner for step in steps]).limit
        distances[run.name] = run.distance(shadow, partner)
    return distances


def differences(recipes: Sequence[Recipe]) -> Distances:
    """(xₙ − xₙ₊₁)/(2λ) against the gap."""
    return {
        run.name: WORKING.norm(numerics.gap_from_difference(run.end()) - run.instance.gap)
        for run in _runs(recipes, DOUGLAS_RACHFORD)
    }


def drift(recipes: Sequence[Recipe]) -> Distances:
    """−xₙ/(2λn) against the gap, with its term in 1/n removed."""
    distances = {}
    for run in _runs(recipes, (Fraction(1, 2), *PEACEMAN_RACHFORD)):
        count, relaxation = STEPS // 2, WORKING.number(run.relaxation)
        steps = list(islice(run.steps(), STEPS + 1))
        early, late = (numerics.gap_from_drift(steps[n], n, relaxation) for n in (count, STEPS))
        distances[run.name] = WORKING.norm(2 * late - early - run.instance.gap)
    return distances


def monotonicity_terms(recipes: Sequence[Recipe]) -> Distances:
    """Both inner products of Corollary 3.7, between the orbits of the start and its negative."""
    distances = {}
    for run in _runs(recipes, (Fraction(1, 2), *PEACEMAN_RACHFORD)):
        x, y = run.end(), run.end(start=-run.instance.start)
        apart = x.governing - y.governing
        shadows, partners = x.shadow - y.shadow, x.partner - y.partner
        of_a = WORKING.inner(shadows, apart - shadows)
        of_b = WORKING.inner(partners, 2 * shadows - apart - partners)
        distances[run.name] = abs(of_a) + abs(of_b)
    return distances


def solved_gaps(recipes: Sequence[Recipe]) -> Distances:
    """The gap that `numerics.solve_operators` finds, against the predicted one."""
    return {recipe(WORKING).name: _gap_error(recipe) for recipe in recipes}


def _gap_error(recipe: Recipe) -> Any:
    def problem(arithmetic: numerics.Arithmetic) -> tuple[Any, Any, Any]:
        instance = recipe(arithmetic)
        return instance.a, instance.b, instance.start

    found = WORKING.vector(numerics.solve_operators(problem, digits=DIGITS + 2).gap)
    return WORKING.norm(found - recipe(WORKING).gap)


def _runs(
    recipes: Sequence[Recipe],
    relaxations: Sequence[Fraction],
    arithmetic: numerics.Arithmetic = WORKING,
) -> Iterator[Run]:
    for recipe, relaxation in product(recipes, relaxations):
        yield Run(recipe(arithmetic), relaxation)
