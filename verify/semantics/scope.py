"""What the parts of the evaluator may ask of the whole."""

from collections.abc import Mapping
from typing import Any, Protocol

from numerics.arithmetic import Arithmetic, Vector
from verify.language.terms import Term


class Scope(Protocol):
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


def unit_vectors(scope: Scope) -> list[Vector]:
    dim, arithmetic = scope.dim or 0, scope.arithmetic
    return [
        arithmetic.vector([arithmetic.number(int(i == j)) for j in range(dim)]) for i in range(dim)
    ]


def defined(term: Term) -> Term:
    """The term that a name from `let` stands for."""
    return defined(term.args[0]) if term.head == "let" else term
