"""What the judge needs of a function, and how a written definition supplies it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from verify.implementation.floats.bounds import Bounds
from verify.implementation.floats.intervals import ROUNDING, Interval
from verify.language.space import Space
from verify.language.terms import Term
from verify.language.vocabulary import ARGUMENT
from verify.semantics.errors import Unsupported


class SuspectError(Unsupported):
    """An answer looks wrong but cannot be shown to be, so the code is not confirmed either."""


@dataclass(frozen=True, eq=False)
class Incumbent:
    """The point that stands for an answer, with the function's value there.

    `reach` is how far from it the true answer may be. `dip` is how much lower the function may be
    within that distance, if that is known without probing.
    """

    x: np.ndarray
    point: np.ndarray
    value: float
    reach: float
    dip: float | None = None

    def gains(self, competitors: np.ndarray, values: np.ndarray) -> np.ndarray:
        """By how much each competitor lowers function(u) + ‖u − x‖²/2."""
        steps = self.point - competitors
        return self.value - values + (steps * (self.point - self.x - steps / 2)).sum(axis=-1)


class Function(ABC):
    """A function for one choice of the parameters. Points are the rows of a matrix."""

    space: Space

    @abstractmethod
    def __call__(self, points: np.ndarray) -> np.ndarray:
        """A value that the function reaches within rounding of each point, or +∞."""

    def of_answers(self, answers: np.ndarray, tolerance: float) -> np.ndarray:
        """The same within the tolerance, for points that would be in the domain if exact."""
        return self(answers)

    @abstractmethod
    def incumbent(self, x: np.ndarray, u: np.ndarray, tolerance: float) -> Incumbent | None:
        """None if the function is +∞ all around u. Raises `Unsupported` if that is unclear."""

    def is_continuous(self, points: np.ndarray, radius: float) -> bool:
        """False if there is known to be a switch near one of the points."""
        return True

    def leeway(self, incumbent: Incumbent, values: np.ndarray) -> float:
        """How far outside the true domain a point may be, though the function accepts it."""
        return 0.0

    def steepness(self, point: np.ndarray, radius: float) -> float:
        """The slope within a radius of a point at the edge of the domain, however thin that is."""
        return 0.0


class WrittenFunction(Function):
    """A definition in the claim language, in interval arithmetic."""

    def __init__(self, function: Term, space: Space, parameters: Mapping[str, Interval]) -> None:
        self._function, self.space, self._parameters = function, space, parameters

    def __call__(self, points: np.ndarray) -> np.ndarray:
        return self.of_answers(points, 0.0)

    def of_answers(self, answers: np.ndarray, tolerance: float) -> np.ndarray:
        high = self._bounds(answers, tolerance, takes_ties=True)(self._function).high
        return np.broadcast_to(np.fmin(high, np.inf), len(answers))

    def incumbent(self, x: np.ndarray, u: np.ndarray, tolerance: float) -> Incumbent | None:
        bounds = self._bounds(np.array([u, u]), np.array([tolerance, 0]), takes_ties=False)
        floor, here = np.broadcast_to(bounds(self._function).low, 2)
        if math.isnan(floor):
            return None
        if not abs(floor) < 1e290:
            raise Unsupported("float64 gives no bound on it near the answer")
        value = floor if bounds.met_switch or math.isnan(here) else here
        return Incumbent(x, u, value, tolerance, value - floor)

    def is_continuous(self, points: np.ndarray, radius: float) -> bool:
        bounds = self._bounds(points, radius, takes_ties=False)
        bounds(self._function)
        return not bounds.met_switch

    def _bounds(
        self, points: np.ndarray, radius: float | np.ndarray, *, takes_ties: bool
    ) -> Bounds:
        columns = np.ascontiguousarray(points.T)
        radius = radius + 2 * ROUNDING * np.abs(columns).max(axis=0)
        box = Interval(columns - radius, columns + radius)
        return Bounds(self.space.size, {**self._parameters, ARGUMENT: box}, takes_ties=takes_ties)
