"""A function that is given as Python code: it rounds, and may have a tolerance of its own."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from numerics.errors import InputError
from verify.implementation.calling import Signature
from verify.implementation.coordinates import axis, flattened, symmetrised, unflattened, written
from verify.implementation.floats.functions import Function, Incumbent, SuspectError
from verify.implementation.parameters import Parameters
from verify.language.space import Space
from verify.language.vocabulary import ARGUMENT
from verify.semantics.errors import Unsupported

OWN_TOLERANCE = 1e-3  # the most that an indicator is expected to forgive, at parameters near 1
NEAR = 2  # times the tolerance: how far an answer may be moved into the domain
FINEST = 100  # A domain thinner than the tolerance by this factor cannot be searched.
FARTHEST = 1000  # times the tolerance: how far an answer may be moved into a sharp corner
DRAWS = 4  # of landmarks


class BlackBox(Function):
    """`landmarks` gives points among which some may be in the domain."""

    def __init__(
        self,
        function: Signature,
        spaces: Mapping[str, Space],
        parameters: Parameters,
        landmarks: Callable[[], np.ndarray],
        rng: np.random.Generator,
    ) -> None:
        self._function, self.space = function, spaces[ARGUMENT]
        self._parameters, self._landmarks, self._rng = parameters, landmarks, rng
        self._arrays = {s: unflattened(spaces[s], parameters[s]) for s in parameters if s in spaces}
        sizes = [size for value in parameters.values() if (size := float(np.linalg.norm(value)))]
        self._spread = max([1.0, *sizes, *(1 / size for size in sizes)])
        self._has_domain = False

    def __call__(self, points: np.ndarray) -> np.ndarray:
        values = np.array([self._value(x) for x in unflattened(self.space, points)])
        self._has_domain |= bool(np.isinf(values).any())
        return values

    def incumbent(self, x: np.ndarray, u: np.ndarray, tolerance: float) -> Incumbent | None:
        for points in self._stand_ins(x, u, tolerance):
            points = symmetrised(self.space, points)
            points = points[np.linalg.norm(points - u, axis=1) <= 2 * NEAR * tolerance]
            if len(points) and (values := self(points)).min() < math.inf:
                best = points[values.argmin()]
                return Incumbent(x, best, values.min(), tolerance + math.dist(best, u))
        # A convex domain holds the cone from the true answer to the ball about the centre, and so
        # the point at this share of the way from u to the centre.
        centre, depth = self._centre
        share = 2 * NEAR * tolerance / (2 * NEAR * tolerance + depth)
        points = u + share * 4.0 ** np.arange(-8, 1)[:, None] * (centre - u)
        values = self(points)
        if (is_finite := values < math.inf).any():
            nearest = is_finite.argmax()
            if (distance := math.dist(points[nearest], u)) <= FARTHEST * tolerance:
                return Incumbent(x, points[nearest], values[nearest], tolerance + distance)
        elif depth * FINEST >= tolerance:
            if self._has_known_shape(tolerance):
                return None
            raise SuspectError("it is +∞ around the answer, but its domain may not be convex")
        raise Unsupported("it is +∞ at the answer, perhaps only through rounding")

    def steepness(self, point: np.ndarray, radius: float) -> float:
        steps = self._laxity(point) * np.array([[1], [-1]])
        edges = (self(point + steps * way).max() == math.inf for way in self._axes())
        if not (self._has_domain and any(edges)):
            return 0.0

        def slope(way: np.ndarray) -> float:
            for step in radius * 16.0 ** -np.arange(7):
                # The chord leaves out the point itself, where a count may jump.
                far, near = self(point + np.outer([step, step / 2], way))
                if max(far, near) < math.inf:
                    return float(2 * abs(far - near) / step)
            return 0.0

        return math.hypot(*(max(slope(way), slope(-way)) for way in self._axes()))

    def leeway(self, incumbent: Incumbent, values: np.ndarray) -> float:
        # A count, such as a rank, has a tolerance too. It shows by being flat.
        if not self._has_domain and np.count_nonzero(values == incumbent.value) < 3:
            return 0.0
        return self._laxity(incumbent.point)

    def _laxity(self, point: np.ndarray) -> float:
        return OWN_TOLERANCE * self._spread * max(1, float(np.linalg.norm(point)))

    def _value(self, x: np.ndarray) -> float:
        copies = {name: array.copy() for name, array in self._arrays.items()}
        try:
            value = self._function({**self._parameters, **copies, ARGUMENT: x})
        except (ValueError, ArithmeticError):  # as from math.log(-1)
            return math.inf
        except Exception as error:
            place = written(flattened(self.space, x), self.space)
            raise InputError(f"the function raises {error!r} at x = {place}") from error
        return _as_value(value)

    def _stand_ins(self, x: np.ndarray, u: np.ndarray, tolerance: float) -> Iterator[np.ndarray]:
        """Points near an answer that rounding may have taken it from, the likeliest first."""
        cleaned = _cleaned(self.space, u, tolerance)
        yield cleaned
        normal = (u - x) * (cleaned[1] != 0)
        ways = np.array([normal, cleaned[1], u - x, *self._rng.standard_normal((2, len(u)))])
        ways /= np.maximum(np.linalg.norm(ways, axis=1, keepdims=True), math.ulp(0))
        steps = NEAR * tolerance * np.outer([1, -1], 16.0 ** -np.arange(8)).reshape(-1, 1, 1)
        yield (cleaned[1] + steps * ways).reshape(-1, len(u))
        if not len(self._inside):
            return
        centre, depth = self._centre
        inward = (centre - u) / (math.dist(centre, u) or 1)
        yield u + steps[:, 0] * inward
        # The rest is for a domain that is a thin shell about a flat or a surface.
        flat = self._flat(tolerance)
        yield _cleaned(self.space, centre + flat.T @ (flat @ (u - centre)), tolerance)
        if tolerance / FINEST <= depth <= 2 * NEAR * tolerance:
            places = np.arange(-NEAR * tolerance, NEAR * tolerance, depth / 4)[:, None]
            yield from (cleaned[1] + places * way for way in ways[:2])

    def _has_known_shape(self, tolerance: float) -> bool:
        """Whether the domain is seen to be convex, or to bound a count of nonzero entries.

        Any other may have a spike or a sheet near an answer, which no search would hit.
        """
        centre, depth = self._centre
        if depth > 2 * NEAR * tolerance:
            return self._is_convex or not all(way @ centre for way in self._axes())
        # Few points of a thin domain are found, and a curved one may hold a line.
        return self._is_convex and len(self._flat(tolerance)) > 1

    def _axes(self) -> Iterator[np.ndarray]:
        size = self.space.size
        return filter(np.any, (symmetrised(self.space, axis(size, i)) for i in range(size)))

    def _flat(self, tolerance: float) -> np.ndarray:
        """An orthonormal basis of the directions in which the domain is seen to extend."""
        _, sizes, directions = np.linalg.svd(self._inside - self._centre[0], full_matrices=False)
        return directions[sizes > 10 * tolerance * math.sqrt(len(self._inside))]

    @cached_property
    def _inside(self) -> np.ndarray:
        points = np.vstack([self._landmarks() for _ in range(DRAWS)])
        return points[self(points) < math.inf]

    @cached_property
    def _is_convex(self) -> bool:
        """Whether the domain holds points on the way from each landmark in it to their mean."""
        ways = self._inside.mean(axis=0) - self._inside
        return all(self(self._inside + share * ways).max() < math.inf for share in (1 / 2, 1 / 64))

    @cached_property
    def _centre(self) -> tuple[np.ndarray, float]:
        """A point deep in the domain, and the radius of a ball about it that the domain holds.

        A domain that is not convex may bound a count, so there only the nonzero entries move.
        """
        if not len(self._inside):
            raise Unsupported("no point was found at which it is finite")
        entries = np.count_nonzero(self._inside, axis=1)
        points = self._inside if self._is_convex else self._inside[entries == entries.max()]
        centre = points.mean(axis=0)
        centre = centre if self(centre[None])[0] < math.inf else points[-1]
        ways = [way for way in self._axes() if self._is_convex or way @ centre]
        for radius in np.linalg.norm(centre) * 4.0 ** -np.arange(23):
            if all(self(centre + radius * np.array([way, -way])).max() < math.inf for way in ways):
                # These are the corners of a cross-polytope, which holds this ball.
                return centre, radius / math.sqrt(len(centre))
        return centre, 0.0


def _cleaned(space: Space, u: np.ndarray, tolerance: float) -> np.ndarray:
    """The point; without tiny entries; with ties made exact; without tiny singular values."""
    fine = tolerance / math.sqrt(len(u))
    order = np.argsort(u)
    starts = np.diff(u[order], prepend=-np.inf) > fine
    tied = np.empty_like(u)
    tied[order] = u[order][starts][np.cumsum(starts) - 1]
    digits = -math.floor(math.log10(fine))
    points = [u, u * (abs(u) > tolerance), u * (abs(u) > fine), tied, np.round(u, digits)]
    if len(space.shape) == 2:
        left, values, right = np.linalg.svd(unflattened(space, u), full_matrices=False)
        points.append(flattened(space, left * (values * (values > tolerance)) @ right))
    return np.array(points)


def _as_value(value: Any) -> float:
    """Libraries write an indicator as a test of membership, and let a domain show as NaN."""
    if not isinstance(value, float):
        array = np.asarray(value)
        if array.size != 1 or array.dtype.kind not in "bfiuc" or array.imag.any():
            raise InputError(f"the function must return one real number, not {value!r:.60}")
        if array.dtype.kind == "b":
            return 0.0 if array.item() else math.inf
        value = float(array.real.item())
    return value if value > -math.inf else math.inf
