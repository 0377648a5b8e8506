"""An arbitrary maximally monotone operator, known only by the points met on its graph."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from numerics.arithmetic import Scalar, Vector
from verify.algebra.hilbert import HilbertSpace
from verify.algebra.symbolic import CoordinateSpace
from verify.language.nodes import scalar
from verify.language.terms import Term

Space: TypeAlias = HilbertSpace | CoordinateSpace


class GraphPoint(NamedTuple):
    """A point with an element of the operator's value there."""

    point: Vector
    value: Vector


@dataclass(frozen=True)
class Inequality:
    """A margin that a property of the operator keeps nonnegative between two graph points."""

    source: str
    margin: Scalar
    shown: Callable[[], Term]


Property: TypeAlias = Callable[[GraphPoint], Inequality]
"""From the difference of two graph points to what holds of it."""


class Graph:
    """The graph of one operator. `unknown` supplies a new vector for each new point."""

    def __init__(self, spelling: str, space: Space, unknown: Callable[[], Vector]) -> None:
        self.spelling = spelling
        self.points: list[GraphPoint] = []
        self.properties: list[Property] = [self._monotonicity]
        self.is_single_valued = False
        self.unknown = unknown
        self._space = space
        self._selected_values: list[GraphPoint] = []
        self._selected_points: list[GraphPoint] = []

    def resolvent(self, z: Vector, step: Scalar) -> Vector:
        """By Minty's theorem exactly one graph point has point + step·value = z, for step > 0."""
        for point, value in self.points:
            if self._space.vanishes_identically(point + step * value - z):
                return point
        point = self.unknown()
        return self.add(point, (z - point) / step).point

    def value_at(self, point: Vector) -> Vector:
        """Some element of the value at a point; the same one each time it is asked for."""
        for known in self.points if self.is_single_valued else self._selected_values:
            if self._space.vanishes_identically(known.point - point):
                return known.value
        self._selected_values.append(self.add(point, self.unknown()))
        return self.points[-1].value

    def point_with(self, value: Vector) -> Vector:
        """The same for the inverse operator."""
        for known in self._selected_points:
            if self._space.vanishes_identically(known.value - value):
                return known.point
        self._selected_points.append(self.add(self.unknown(), value))
        return self.points[-1].point

    def add(self, point: Vector, value: Vector) -> GraphPoint:
        self.points.append(GraphPoint(point, value))
        return self.points[-1]

    def inequalities(self) -> Iterator[Inequality]:
        for first, second in itertools.combinations(self.points, 2):
            change = GraphPoint(first.point - second.point, first.value - second.value)
            yield from (known(change) for known in self.properties)

    def _monotonicity(self, change: GraphPoint) -> Inequality:
        return Inequality(
            f"the monotonicity of {self.spelling}",
            self._space.inner(*change),
            lambda: scalar("inner", *map(self._space.describe, change)),
        )
