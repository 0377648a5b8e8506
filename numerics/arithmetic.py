"""The arithmetic that every formula is written against, with its two numerical instances.

A formula uses Python's own operators and ``if`` on scalars, ``+ - * /`` on vectors, and an
`Arithmetic` for the rest. `verify` supplies exact and symbolic instances, so the code that runs
is the code that is proved.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal, Protocol, TypeAlias

Scalar: TypeAlias = Any
Vector: TypeAlias = Any
Elementary: TypeAlias = Literal["exp", "log", "sin", "cos", "lambertw"]


class Arithmetic(Protocol):
    """Real numbers and the vectors of a real Hilbert space."""

    def number(self, value: int | Fraction) -> Scalar: ...

    def pi(self) -> Scalar: ...

    def sqrt(self, value: Scalar) -> Scalar: ...

    def elementary(self, function: Elementary, value: Scalar) -> Scalar: ...

    def vector(self, entries: Sequence[Scalar]) -> Vector: ...

    def entries(self, vector: Vector) -> Sequence[Scalar]: ...

    def inner(self, left: Vector, right: Vector) -> Scalar: ...

    def norm(self, vector: Vector) -> Scalar: ...
