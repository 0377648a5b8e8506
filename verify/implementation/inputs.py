"""The values of x to try for one choice of the parameters.

Mistakes gather where a formula changes branch. Calling the code is cheap and judging it is not,
so the code is traced along a line, and judged on both sides of wherever its output bends or jumps.
"""

import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np

from verify.implementation.parameters import Parameters, simple_vector

GRID = 256
MOST_BENDS = 6
RUNGS = 10.0 ** -np.arange(1, 12)
MOST_LANDMARKS = 12
RANDOM_POINTS = 4

Curve = Callable[[float], np.ndarray]


def plain_points(parameters: Parameters, dim: int, rng: np.random.Generator) -> list[np.ndarray]:
    """Zero, points that tie with the parameters or in their entries, and a few random ones."""
    numbers = [value for value in parameters.values() if isinstance(value, float)]
    vectors = [value for value in parameters.values() if isinstance(value, np.ndarray)]
    levels = [1.0, *numbers]
    for a, b in itertools.combinations(numbers, 2):
        levels += [a + b, a - b, a * b]
    axis = np.identity(dim)[rng.integers(dim)]
    ways = [axis, -axis] if dim == 1 else [axis, -np.ones(dim), simple_vector(dim, rng)]
    landmarks = [
        centre + level * way
        for centre in [np.zeros(dim), *vectors]
        for level in levels
        for way in ways
    ]
    chosen = sorted(rng.permutation(len(landmarks))[:MOST_LANDMARKS])
    sizes = [*(_reach(parameters, rng) / 2 for _ in range(RANDOM_POINTS)), 10 ** rng.uniform(-3, 3)]
    return [
        np.zeros(dim),
        *vectors,
        *(-vector for vector in vectors),
        *(landmarks[index] for index in chosen),
        *(size * rng.standard_normal(dim) for size in sizes),
    ]


def points_at_bends(
    output: Callable[[np.ndarray], np.ndarray],
    parameters: Parameters,
    dim: int,
    tolerance: float,
    rng: np.random.Generator,
) -> Iterator[np.ndarray]:
    """Points on a random line, around the places where `output` is least regular."""
    vectors = [value for value in parameters.values() if isinstance(value, np.ndarray)]
    reach = _reach(parameters, rng)
    bases = [np.zeros(dim), *vectors, reach / 4 * rng.standard_normal(dim)]
    base = bases[rng.integers(len(bases))]
    way = rng.standard_normal(dim) if rng.random() < 0.5 else simple_vector(dim, rng)
    way = way / np.linalg.norm(way) if way.any() else np.identity(dim)[0]
    noise = tolerance * max(1, reach)

    def curve(place: float) -> np.ndarray:
        return output(base + place * way)

    grid = (np.linspace(-1, 1, GRID) + rng.uniform(-1, 1) / GRID) * reach
    bends = _bends(np.array([curve(place) for place in grid]), grid)
    padded = np.pad(bends, 1)
    peaks = np.flatnonzero((bends > noise) & (bends >= padded[:-2]) & (bends > padded[2:]))
    places = list(_ladder(curve, 0.0, reach, noise))
    for peak in map(int, rng.permutation(peaks)[:MOST_BENDS]):
        left, right = _narrowed(curve, grid[peak], grid[peak + 2], 1e-13 * reach)
        # With simple parameters a threshold is a short decimal, which is then hit exactly.
        places += [round(left, 9), left, right, *_ladder(curve, left, reach, noise)]
    return (base + place * way for place in places)


def _reach(parameters: Parameters, rng: np.random.Generator) -> float:
    """A distance from the origin within which branches are likely to change."""
    sizes = [size for value in parameters.values() if (size := float(np.linalg.norm(value)))]
    choices = [1, 1 + sum(sizes), 1 + sum(sizes), math.prod(sizes[:2]), *sizes]
    return float(rng.choice(choices) * rng.choice([2, 3, 4, 12]))


def _bends(outputs: np.ndarray, places: np.ndarray) -> np.ndarray:
    """How far each inner output lies from the chord of its neighbours."""
    weights = ((places[1:-1] - places[:-2]) / (places[2:] - places[:-2]))[:, None]
    chords = outputs[:-2] + weights * (outputs[2:] - outputs[:-2])
    return np.nan_to_num(np.abs(outputs[1:-1] - chords).max(axis=1), nan=0)


def _narrowed(curve: Curve, left: float, right: float, width: float) -> tuple[float, float]:
    """Halve an interval again and again, keeping the half that bends most."""
    outputs = [curve(left), curve((left + right) / 2), curve(right)]
    while right - left > max(width, 16 * math.ulp(right)):
        quarter = (right - left) / 4
        five = np.array(
            [outputs[0], curve(left + quarter), outputs[1], curve(right - quarter), outputs[2]]
        )
        start = int(np.abs(five[:-2] - 2 * five[1:-1] + five[2:]).max(axis=1).argmax())
        outputs = list(five[start : start + 3])
        left, right = left + start * quarter, left + (start + 2) * quarter
    return left, right


def _ladder(curve: Curve, centre: float, reach: float, noise: float) -> Iterator[float]:
    """Places ever closer to `centre`, less those whose outputs follow from their neighbours'."""
    for side in (-1, 1):
        places = centre + side * reach * RUNGS
        bends = _bends(np.array([curve(place) for place in places]), places)
        yield from places[1:-1][bends > noise]
