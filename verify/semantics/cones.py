"""Values of set-valued operators: a point plus a finitely generated cone."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

from numerics.arithmetic import Scalar, Vector
from numerics.equations.linear import SingularError, solve_in
from verify.semantics.errors import Unsupported
from verify.semantics.scope import Scope


@dataclass(frozen=True)
class Generator:
    """A direction, with the multiples that the cone holds: all, or the nonnegative ones."""

    direction: Vector
    both_ways: bool = False


@dataclass(frozen=True)
class Membership:
    """A vector written as the apex plus these multiples of generators."""

    multiples: tuple[tuple[Scalar, Generator], ...] = ()


@dataclass(frozen=True)
class Cone:
    apex: Vector
    generators: tuple[Generator, ...] = ()
    is_whole_space: bool = False

    @property
    def is_point(self) -> bool:
        return not self.generators and not self.is_whole_space

    def __add__(self, other: "Cone") -> "Cone":
        whole = self.is_whole_space or other.is_whole_space
        return Cone(self.apex + other.apex, self.generators + other.generators, whole)

    def scaled(self, factor: Scalar) -> "Cone":
        if self.is_whole_space and factor != 0:
            return self
        return Cone(self.apex, self.generators).mapped(lambda vector: factor * vector)

    def mapped(self, linear: Callable[[Vector], Vector]) -> "Cone":
        if self.is_whole_space:
            raise Unsupported("a linear map follows the normal cone of a ball of radius 0")
        generators = tuple(Generator(linear(g.direction), g.both_ways) for g in self.generators)
        return Cone(linear(self.apex), generators)

    def membership(self, scope: Scope, vector: Vector) -> Membership | None:
        if self.is_whole_space:
            return Membership()
        return _in_cone(scope, self.generators, vector - self.apex)


def _in_cone(scope: Scope, generators: tuple[Generator, ...], vector: Vector) -> Membership | None:
    inner = scope.arithmetic.inner
    directions = [generator.direction for generator in generators]
    gram = [[inner(a, b) for b in directions] for a in directions]
    try:
        weights = solve_in(scope.arithmetic, gram, [inner(a, vector) for a in directions])
    except SingularError:
        # By Carathéodory's theorem, independent generators suffice for any one vector.
        fewer = itertools.combinations(generators, len(generators) - 1)
        return next(filter(None, (_in_cone(scope, part, vector) for part in fewer)), None)
    multiples = tuple(zip(weights, generators, strict=True))
    for weight, generator in multiples:
        vector = vector - weight * generator.direction
    if scope.is_zero(vector) and all(g.both_ways or weight >= 0 for weight, g in multiples):
        return Membership(multiples)
    return None
