"""What an operator is, and the simplest one."""

from dataclasses import dataclass
from typing import Protocol

from numerics.arithmetic import Arithmetic, Scalar, Vector
from numerics.errors import InputError
from numerics.sets import ConvexSet


class NotMonotoneError(InputError):
    """The data describe an operator that is not maximally monotone."""


class Operator(Protocol):
    """A maximally monotone operator A."""

    @property
    def arithmetic(self) -> Arithmetic: ...

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        """The one u with x ∈ u + step·Au, for step > 0."""


@dataclass(frozen=True, eq=False)
class NormalCone:
    """N_C, whose resolvent is the projection onto C."""

    set: ConvexSet

    @property
    def arithmetic(self) -> Arithmetic:
        return self.set.arithmetic

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        return self.set.project(x)


@dataclass(frozen=True, eq=False)
class Derived:
    """An operator that is made from another, and shares its arithmetic."""

    operator: Operator

    @property
    def arithmetic(self) -> Arithmetic:
        return self.operator.arithmetic
