"""The runs behind each `measure` that the ledger names."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

import numerics
from proofs_checks import algorithms, limits
from proofs_checks.algorithms import BOX, EARLY_STOP, ORTHANT, WRONG_START
from proofs_checks.instances import (
    Recipe,
    cube_and_halfspace,
    cube_on_halfplane,
    exchanged,
    flat_cube,
    line_and_box,
    rotation_on_halfplane,
    two_balls,
)
from proofs_checks.limits import ALL, DOUGLAS_RACHFORD, PEACEMAN_RACHFORD, Distances, raw_shadows

SLOW_STEPS = 4000
_TWO_RELAXATIONS = (Fraction(1, 2), Fraction(9, 10))
_OPERATORS: list[Recipe] = [rotation_on_halfplane, cube_on_halfplane]
_FUNCTIONS: list[Recipe] = [line_and_box, cube_on_halfplane]
_KNOWN_GAPS: list[Recipe] = [rotation_on_halfplane, line_and_box, partial(exchanged, line_and_box)]
_BALLS: list[Recipe] = [two_balls, partial(two_balls, half_turns=Fraction(1, 6), gamma=3, r=1)]
_OVERLAPPING_BALLS = partial(two_balls, half_turns=Fraction(1, 3), gamma=2, r=2)
_BOXES: list[Recipe] = [
    line_and_box,
    partial(line_and_box, lower=(2, -4), upper=(5, -3), w=Fraction(1, 3)),
    partial(line_and_box, lower=(-1, -1), upper=(1, 2), w=Fraction(1, 7)),
]
_POLYHEDRA: list[Recipe] = [
    partial(cube_and_halfspace, quadratic_on_cube=choice) for choice in (True, False)
]


def _in_each_position(recipes: list[Recipe]) -> list[Recipe]:
    return [*recipes, *(partial(exchanged, recipe) for recipe in recipes)]


def _slow(recipes: list[Recipe], relaxations: tuple[Fraction, ...]) -> Distances:
    """Few digits are within reach of the raw shadows, so float64 is enough."""
    return raw_shadows(recipes, relaxations, SLOW_STEPS, numerics.Float64())


MEASURES: dict[str, Callable[[], Distances]] = {
    "differences": partial(limits.differences, _KNOWN_GAPS),
    "drift": partial(limits.drift, _KNOWN_GAPS),
    "monotonicity terms": partial(limits.monotonicity_terms, _KNOWN_GAPS),
    "Douglas-Rachford": partial(raw_shadows, _in_each_position(_OPERATORS), _TWO_RELAXATIONS),
    "Douglas-Rachford, flat": partial(_slow, _in_each_position([flat_cube]), _TWO_RELAXATIONS),
    "Douglas-Rachford, functions": partial(
        raw_shadows, _in_each_position(_FUNCTIONS), [Fraction(3, 4)]
    ),
    "Peaceman-Rachford": partial(raw_shadows, _OPERATORS, PEACEMAN_RACHFORD),
    "Peaceman-Rachford, flat": partial(_slow, [flat_cube], PEACEMAN_RACHFORD),
    "Peaceman-Rachford, functions": partial(raw_shadows, _FUNCTIONS, PEACEMAN_RACHFORD),
    "two balls, gap": partial(limits.solved_gaps, [*_BALLS, _OVERLAPPING_BALLS]),
    "two balls, raw": partial(_slow, _BALLS, ALL),
    "two balls, extrapolated": partial(limits.extrapolated_shadows, [two_balls], ALL),
    "line and box": partial(raw_shadows, _BOXES),
    "polyhedra": partial(raw_shadows, _POLYHEDRA, _TWO_RELAXATIONS + PEACEMAN_RACHFORD),
    "orthant and affine set": partial(raw_shadows, [ORTHANT.instance]),
    "box and affine set": partial(raw_shadows, [BOX.instance]),
    "Algorithm 1, corrected": partial(
        algorithms.corrected_splitting, [EARLY_STOP, ORTHANT, BOX], DOUGLAS_RACHFORD
    ),
    "Algorithm 2, corrected": partial(
        algorithms.corrected_dykstra, [WRONG_START, EARLY_STOP, ORTHANT, BOX]
    ),
}
