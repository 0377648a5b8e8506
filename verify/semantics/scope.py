"""What the parts of the evaluator may ask of the whole."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Any, Protocol

from numerics.arithmetic import Arithmetic, Vector
from verify.language.terms import Term


class Choice(Enum):
    """Which value to take where an arbitrary operator may have many, or none.

    An `apply` term may carry one as its `value`.
    """

    FIXED = auto()  # A(x) as a user writes it: one element, the same at the same point.
    ANY = auto()  # Another element each time, so that the results run through the whole graph.
    SOLE = auto()  # No choice: the operator must be known to have exactly one value.


class Scope(Protocol):
    @property
    def choice(self) -> Choice: ...

    @property
    def arithmetic(self) -> Arithmetic: ...

    @property
    def dim(self) -> int | None: ...

    @property
    def values(self) -> Mapping[str, Any]: ...

    @property
    def zero(self) -> Vector: ...

    def value(self, term: Term) -> Any: ...

    def is_zero(self, vector: Vector) -> bool: ...

    def choosing(self, choice: Choice) -> "Scope": ...


def unit_vectors(scope: Scope) -> list[Vector]:
    dim, arithmetic = scope.dim or 0, scope.arithmetic
    return [
        arithmetic.vector([arithmetic.number(int(i == j)) for j in range(dim)]) for i in range(dim)
    ]
