"""Is an answer, up to a tolerance, a global minimiser of f(u) + ‖u − x‖²/2, as float64 sees it?

The rule is that of `minimality`: a competitor must beat every point near the answer, by more than
moving x by the tolerance could explain. There are two ways to show that. The competitor is lower
than the function can be near the answer; or the step to it goes downhill from wherever near the
answer it is taken. The second is finer, since the kinks that the step runs along cancel.

Neither judge can replace the other. That of `minimality` sees errors a tenth as large, but needs
gradients, which Python functions and spectra lack, and is seven times slower in dimension 32.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from verify.implementation.coordinates import symmetrised, written
from verify.implementation.floats.competitors import competitors_of, units
from verify.implementation.floats.functions import Function, Incumbent

APART = 8  # times the reach: a nearer point is no competitor
NOISE = 1e-14  # of a value, relative to its size
STRETCHES = 2.0 ** np.arange(-6, 14)
PROBES_AT_ONCE = 4
POLISHING_STEPS = 30


@dataclass(frozen=True, eq=False)
class Defeat:
    """The competitor that beats an answer. There is none where the function is +∞."""

    incumbent: Incumbent | None = None
    competitors: tuple[np.ndarray, ...] = ()
    value: float = math.inf


class _Candidate(NamedTuple):
    point: np.ndarray
    value: float
    margin: float
    leeway: float


class FloatJudge:
    """`output` is the code, with NaN for no answer. Its answers for other x compete best: they
    have the rank, the sparsity or the constraints that a low point needs."""

    def __init__(
        self,
        function: Function,
        output: Callable[[np.ndarray], np.ndarray],
        rng: np.random.Generator,
    ) -> None:
        self._function, self._output, self._rng = function, output, rng
        self._space = function.space
        self._known = self._answers = np.zeros((0, self._space.size))
        self._known_values = np.zeros(0)
        self._winners: list[np.ndarray] = []  # kept, to be tried under a wider tolerance too

    def survey(self, points: Sequence[np.ndarray], answers: Sequence[np.ndarray] = ()) -> None:
        """Keep these as competitors for every answer."""
        self._answers = np.reshape(answers, (-1, self._space.size))
        known = np.vstack([*points, self._answers])
        values = self._function(known)
        is_finite = values < math.inf
        self._known, self._known_values = known[is_finite], values[is_finite]

    def objection(self, x: np.ndarray, u: np.ndarray, tolerance: float) -> Defeat | None:
        if (incumbent := self._function.incumbent(x, u, tolerance)) is None:
            return Defeat()
        answers = np.vstack([self._nearby_answers(incumbent), *self._winners])
        others = self._competitors(incumbent)
        fresh = np.vstack([others, answers])
        competitors = np.vstack([fresh, self._known])
        values = np.concatenate([self._function(fresh), self._known_values])
        leeway = self._function.leeway(incumbent, values)
        leeways = np.full(len(values), leeway)
        # If the code is right, a nearby answer is outside the true domain by its tolerance at most.
        leeways[len(others) : len(fresh)] = min(leeway, APART * incumbent.reach)
        if (found := self._best(incumbent, competitors, values, leeways)).margin > 0:
            found = self._stretched(incumbent, found, leeway)
            if self._is_beyond_doubt(incumbent, found, _slope(incumbent, competitors, values)):
                self._winners.append(found.point)
                return Defeat(incumbent, (found.point,), found.value)
        return self._by_inexact_answers(incumbent, answers, values[len(others) : len(fresh)])

    def explain(self, defeat: Defeat) -> str:
        if defeat.incumbent is None:
            return "where the function is +∞"
        best = replace(defeat.incumbent, point=defeat.competitors[0], value=defeat.value)
        for _ in range(POLISHING_STEPS):
            competitors = self._competitors(best)
            values = self._function(competitors)
            leeway = self._function.leeway(best, values)
            if (found := self._best(best, competitors, values, leeway)).margin > 0:
                found = self._stretched(best, found, leeway)
                best = replace(best, point=found.point, value=found.value)
        shown, gain = best.point, float(defeat.incumbent.gains(best.point, np.array(best.value)))
        short = np.array([np.round(shown, decimals) for decimals in range(16)])
        gains = defeat.incumbent.gains(short, self._function(short))
        if (is_good := gains > (1 - 1e-4) * gain).any():
            shown, gain = short[is_good.argmax()], gains[is_good.argmax()]
        place = written(shown, self._space)
        return f"but function(u) + ‖u − x‖²/2 is lower by {gain:.3g} at u = {place}"

    def _stretched(self, incumbent: Incumbent, found: _Candidate, leeway: float) -> _Candidate:
        """The best point on the ray through a candidate."""
        line = incumbent.point + STRETCHES[:, None] * (found.point - incumbent.point)
        best = self._best(incumbent, line, self._function(line), leeway)
        return best if best.margin > found.margin else found

    def _competitors(self, incumbent: Incumbent) -> np.ndarray:
        x, u = incumbent.x, incumbent.point
        size = math.sqrt(max(1, x @ x, u @ u))
        steps = np.geomspace(4 * APART * incumbent.reach, size / 2, 3)
        steps *= self._rng.uniform(0.5, 1)
        return competitors_of(self._space, x, u, self._known, steps, self._rng)

    def _nearby_answers(self, incumbent: Incumbent) -> np.ndarray:
        x, u = incumbent.x, incumbent.point
        noise = self._rng.standard_normal(len(x))
        ways = units(symmetrised(self._space, np.array([noise, self._rng.choice([x - u, u])])))
        lengths = math.sqrt(max(1, x @ x)) * 10 ** self._rng.uniform(-3.5, 0, (len(ways), 1))
        answers = np.array(
            [
                self._output(near)
                for near in x + np.vstack([lengths, -lengths]) * np.vstack([ways, ways])
            ]
        )
        return symmetrised(self._space, answers)[np.isfinite(answers).all(axis=1)]

    def _best(
        self,
        incumbent: Incumbent,
        competitors: np.ndarray,
        values: np.ndarray,
        leeway: float | np.ndarray,
        doubts: float | np.ndarray = 0.0,
    ) -> _Candidate:
        """The competitor with the largest margin: its gain, less what rounding, a shift of x, a
        lax domain or other `doubts` could explain."""
        distances = np.linalg.norm(competitors - incumbent.point, axis=1)
        pull = math.dist(incumbent.x, incumbent.point)
        noise = NOISE * (abs(incumbent.value) + max(1, incumbent.point @ incumbent.point) + pull**2)
        margins = incumbent.gains(competitors, values) - incumbent.reach * distances - noise
        if np.any(leeway):
            margins -= leeway * (
                pull + np.minimum(leeway, distances) + _slope(incumbent, competitors, values)
            )
        counts = (distances > APART * incumbent.reach) & np.isfinite(margins)
        margins = np.where(counts, margins - doubts, -np.inf)
        best = margins.argmax()
        leeway = np.broadcast_to(leeway, len(values))[best]
        return _Candidate(competitors[best], values[best], margins[best], float(leeway))

    def _by_inexact_answers(
        self, incumbent: Incumbent, answers: np.ndarray, values: np.ndarray
    ) -> Defeat | None:
        """Code in single precision never meets an equation to the last digit of float64."""
        if incumbent.dip is None or not np.isinf(values).any():
            return None
        answers = np.vstack([answers, self._answers])
        values = self._function.of_answers(answers, incumbent.reach)
        pulls = np.linalg.norm(answers - incumbent.x, axis=1) + math.dist(
            incumbent.x, incumbent.point
        )
        # These answers have tolerances of their own, which grow with their size.
        reach = incumbent.reach * math.sqrt(len(incumbent.x)) * APART
        found = self._best(incumbent, answers, values, 0, incumbent.dip + reach * pulls)
        return Defeat(incumbent, (found.point,), found.value) if found.margin > 0 else None

    def _is_beyond_doubt(self, incumbent: Incumbent, found: _Candidate, slope: float) -> bool:
        reach, u = incumbent.reach, incumbent.point
        competitor, _, margin, leeway = found
        # The chords of a thin domain run along it, but its leeway lies across it.
        margin -= leeway * self._function.steepness(competitor, reach)
        slope = max(slope, self._function.steepness(u, reach))
        pull = reach * math.dist(incumbent.x, u)
        if incumbent.dip is not None:
            if margin > incumbent.dip + pull:
                return True
        elif self._exceeds(margin - 2 * pull - 2 * reach * slope, incumbent, self._dips):
            return True

        def changes_of_step(incumbent: Incumbent, probes: np.ndarray) -> np.ndarray:
            moves = np.vstack([np.zeros(len(u)), probes])
            rises = self._function(competitor + moves) - self._function(u + moves)
            return np.where(np.isfinite(rises[1:]), np.abs(rises[1:] - rises[0]), np.inf)

        is_continuous = self._function.is_continuous(np.array([u, competitor]), 2 * reach)
        margin -= reach * math.dist(u, competitor)
        return is_continuous and self._exceeds(margin, incumbent, changes_of_step)

    def _dips(self, incumbent: Incumbent, probes: np.ndarray) -> np.ndarray:
        """How far the function falls, or rises without a jump: a kink may lie within the probe."""
        far, near = (self._function(incumbent.point + scale * probes) for scale in (1, 1 / 64))
        rises = np.nan_to_num(np.abs(far - near), nan=0, posinf=0)
        return np.maximum(rises, incumbent.value - np.minimum(far, near))

    def _exceeds(
        self,
        margin: float,
        incumbent: Incumbent,
        changes: Callable[[Incumbent, np.ndarray], np.ndarray],
    ) -> bool:
        """Whether a margin is over twice the sum of the changes along each axis."""
        size = self._space.size
        for start in range(0, size, PROBES_AT_ONCE):
            if not margin > 0:
                return False
            axes = np.eye(min(PROBES_AT_ONCE, size - start), size, start)
            probes = symmetrised(self._space, 2 * incumbent.reach * np.vstack([axes, -axes]))
            margin -= 2 * changes(incumbent, probes).reshape(2, -1).max(axis=0).sum()
        return margin > 0


def _slope(incumbent: Incumbent, competitors: np.ndarray, values: np.ndarray) -> float:
    """The steepest of the shortest chords, for a domain too thin to probe along the axes."""
    if values.max() < math.inf:
        return 0.0
    distances = np.linalg.norm(competitors - incumbent.point, axis=1)
    usable = np.flatnonzero((distances > APART * incumbent.reach) & (values < math.inf))
    nearest = usable[np.argsort(distances[usable])[:APART]]
    return float(np.max(np.abs(values[nearest] - incumbent.value) / distances[nearest], initial=0))
