"""An operator term as a weighted sum of its parts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from numerics.arithmetic import Scalar, Vector
from verify.language.terms import Term, defined
from verify.semantics.errors import Undefined
from verify.semantics.scope import Scope


class Summand(NamedTuple):
    weight: Scalar
    operator: Term


@dataclass(frozen=True)
class Sum:
    """scale·Id + offset + Σ weight·operator."""

    scale: Scalar
    offset: Vector
    summands: tuple[Summand, ...]


def as_sum(scope: Scope, operator: Term) -> Sum:
    scale, offset, summands = scope.arithmetic.number(0), scope.zero, []
    for weight, part in _summands(scope, operator, scope.arithmetic.number(1)):
        if part.head == "identity":
            scale = scale + weight
        elif part.head == "constant":
            offset = offset + weight * scope.value(part.args[0])
        else:
            summands.append(Summand(weight, part))
    return Sum(scale, offset, tuple(summands))


def _summands(scope: Scope, operator: Term, weight: Scalar) -> Iterator[Summand]:
    operator = defined(operator)
    args = operator.args
    match operator.head:
        case "add" | "sub":
            yield from _summands(scope, args[0], weight)
            yield from _summands(scope, args[1], weight if operator.head == "add" else -weight)
        case "neg":
            yield from _summands(scope, args[0], -weight)
        case "mul":
            yield from _summands(scope, args[1], weight * scope.value(args[0]))
        case "div":
            if scope.value(args[1]) == 0:
                raise Undefined("it divides by zero", operator)
            yield from _summands(scope, args[0], weight / scope.value(args[1]))
        case _:
            yield Summand(weight, operator)
