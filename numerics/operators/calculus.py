"""Rules that make a new operator, and its resolvent, from an old one."""

from dataclasses import dataclass

from numerics.arithmetic import Scalar, Vector, adopt
from numerics.operators.base import Derived, NotMonotoneError


@dataclass(frozen=True, eq=False)
class Shifted(Derived):
    """u ↦ A(u − by)."""

    by: Vector

    def __post_init__(self) -> None:
        adopt(self, "by")

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        return self.by + self.operator.resolvent(x - self.by, step)


@dataclass(frozen=True, eq=False)
class Tilted(Derived):
    """u ↦ Au + by."""

    by: Vector

    def __post_init__(self) -> None:
        adopt(self, "by")

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        return self.operator.resolvent(x - step * self.by, step)


@dataclass(frozen=True, eq=False)
class Scaled(Derived):
    """factor·A, for factor > 0."""

    factor: Scalar

    def __post_init__(self) -> None:
        adopt(self, "factor")
        if self.factor <= 0:
            raise NotMonotoneError("an operator can only be scaled by a positive factor")

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        return self.operator.resolvent(x, step * self.factor)


@dataclass(frozen=True, eq=False)
class PlusIdentity(Derived):
    """A + weight·Id, for weight ≥ 0."""

    weight: Scalar

    def __post_init__(self) -> None:
        adopt(self, "weight")
        if self.weight < 0:
            raise NotMonotoneError("a negative multiple of Id is not monotone")

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        shrink = self.arithmetic.number(1) + step * self.weight
        return self.operator.resolvent(x / shrink, step / shrink)


@dataclass(frozen=True, eq=False)
class Inverse(Derived):
    """A⁻¹, by Moreau's identity."""

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        return x - step * self.operator.resolvent(x / step, self.arithmetic.number(1) / step)


@dataclass(frozen=True, eq=False)
class Mirrored(Derived):
    """u ↦ −A(−u)."""

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        return -self.operator.resolvent(-x, step)
