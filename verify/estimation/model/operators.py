"""Operators and functions that are built from the declared ones, in a normal form."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from verify.estimation.model.classes import Factor
from verify.semantics.errors import Unsupported
from verify.semidefinite.coefficients import ONE, ZERO, Coefficient
from verify.semidefinite.forms import Vector


@dataclass(frozen=True)
class Named:
    """A declared operator or its adjoint; for a function or set, the subdifferential.

    `within` is the function whose subdifferential this is a part of, if that is not the name's own.
    The element that is chosen there is not tied to the one that is chosen elsewhere.
    """

    name: str
    is_adjoint: bool = False
    within: Function = field(default=(), compare=False)


@dataclass(frozen=True)
class Sum:
    """scale·Id + offset + Σ weight·operator. A + A is not 2A where A has many values."""

    scale: Coefficient = ZERO
    offset: Vector = field(default_factory=Vector)
    terms: tuple[tuple[Coefficient, Operator], ...] = ()


@dataclass(frozen=True)
class Inverse:
    operator: Operator


@dataclass(frozen=True)
class Composition:
    outer: Operator
    inner: Operator


@dataclass(frozen=True)
class JointSubdifferential:
    """∂(Σ weight·function), where it may be larger than the sum of the subdifferentials."""

    terms: tuple[tuple[Coefficient, str], ...]
    within: Function = field(default=(), compare=False)


@dataclass(frozen=True)
class Conjugate:
    function: Function


Operator: TypeAlias = Named | Sum | Inverse | Composition | JointSubdifferential
Function: TypeAlias = tuple[tuple[Coefficient, str | Conjugate], ...]  # a weighted sum

IDENTITY = Sum(ONE)


def as_sum(operator: Operator) -> Sum:
    return operator if isinstance(operator, Sum) else Sum(terms=((ONE, operator),))


def added(left: Operator, right: Operator) -> Operator:
    a, b = as_sum(left), as_sum(right)
    return _plain(Sum(a.scale + b.scale, a.offset + b.offset, a.terms + b.terms))


def scaled(operator: Operator, factor: Coefficient) -> Operator:
    whole = as_sum(operator)
    terms = tuple((weight * factor, part) for weight, part in whole.terms)
    return _plain(Sum(whole.scale * factor, whole.offset * factor, terms))


def inverted(operator: Operator) -> Operator:
    return operator.operator if isinstance(operator, Inverse) else Inverse(operator)


def resolvent(operator: Operator) -> Operator:
    return inverted(added(IDENTITY, operator))


def adjoint(operator: Operator, of_name: Callable[[Named], Operator]) -> Operator:
    match operator:
        case Named():
            return of_name(operator)
        case Sum(scale, offset, terms) if not offset:
            whole: Operator = Sum(scale)
            for weight, part in terms:
                whole = added(whole, scaled(adjoint(part, of_name), weight))
            return whole
        case Inverse(inside):
            return Inverse(adjoint(inside, of_name))
        case Composition(outer, inner):
            return Composition(adjoint(inner, of_name), adjoint(outer, of_name))
    raise Unsupported("the adjoint of this operator is not known")


def leaves(operator: Operator) -> Iterator[Named | JointSubdifferential]:
    match operator:
        case Sum(_, _, terms):
            yield from (leaf for _, part in terms for leaf in leaves(part))
        case Inverse(inside):
            yield from leaves(inside)
        case Composition(outer, inner):
            yield from (*leaves(outer), *leaves(inner))
        case _:
            yield operator


def pulled_back(
    operator: Operator, factors: tuple[Factor, ...], is_nonzero: Callable[[Coefficient], bool]
) -> tuple[Named, tuple[Factor, ...]] | None:
    """Factors on the graph of an operator as factors on that of the one name in it."""
    match operator:
        case Named():
            return operator, factors
        case Inverse(inside):
            return pulled_back(inside, tuple((b, a) for a, b in factors), is_nonzero)
        case Sum(scale, _, ((weight, inside),)) if is_nonzero(weight):
            moved = tuple((a + b * scale, b * weight) for a, b in factors)
            return pulled_back(inside, moved, is_nonzero)
    return None


def _plain(whole: Sum) -> Operator:
    is_bare = not whole.scale and not whole.offset and [w for w, _ in whole.terms] == [ONE]
    return whole.terms[0][1] if is_bare else whole
