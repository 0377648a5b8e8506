"""Substitute values into a claim and see whether it fails there."""

import itertools
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from numerics.arithmetic import Coordinates, Scalar, Vector
from verify.language.claim import ARGUMENT
from verify.language.terms import Term
from verify.refutation.instances import Instance, Point
from verify.semantics.errors import NotInvertible, Undefined, Unsupported
from verify.semantics.evaluation import Evaluator
from verify.semantics.exact import Exact
from verify.semantics.inclusion import membership
from verify.semantics.pointwise import conjuncts
from verify.semantics.scope import unit_vectors

# The tiny step finds any first-order descent; the others find lower valleys.
_STEPS = (Fraction(1, 2**200), Fraction(1, 2), Fraction(2))
_MOST_PAIRED_AXES = 4


@dataclass(frozen=True)
class NoValue:
    error: Undefined


@dataclass(frozen=True)
class FalseStatement:
    part: Term


@dataclass(frozen=True)
class OutsideDomain:
    u: Vector
    error: Undefined


@dataclass(frozen=True)
class NotMinimal:
    u: Vector
    competitor: Vector


@dataclass(frozen=True)
class NotInGraph:
    u: Vector


Fault: TypeAlias = NoValue | FalseStatement | OutsideDomain | NotMinimal | NotInGraph


class Trial:
    """A claim at one point."""

    def __init__(self, instance: Instance, point: Point, arithmetic: Exact) -> None:
        self.instance = instance
        self.point = point = {slot: arithmetic.adopt(value) for slot, value in point.items()}
        self.arithmetic = arithmetic
        self.evaluator = Evaluator(arithmetic, instance.dim, instance.values(point))

    def meets(self, assumption: Term) -> bool:
        """Whether it is seen to hold."""
        with suppress(Undefined, Unsupported):
            return bool(self.evaluator.value(assumption))
        return False

    def is_admissible(self) -> bool:
        return all(map(self.meets, conjuncts(*self.instance.claim.assumptions)))

    def fault(self, competitors: Iterable[Vector] = ()) -> Fault | None:
        """How the claim fails, if the point is admissible and a failure is found."""
        if not self.is_admissible():
            return None
        try:
            return self._fault(competitors)
        except Undefined as error:
            return NoValue(error) if self._counts(error) else None
        except Unsupported:
            return None

    def objective(self, y: Vector) -> Scalar:
        """f(y) + ‖y − x‖²/2. Raises `Undefined` where that is +∞."""
        assert self.instance.claim.function is not None
        step = y - self.evaluator.values[ARGUMENT]
        value = self.evaluator.at({ARGUMENT: y}).value(self.instance.claim.function)
        return value + self.arithmetic.inner(step, step) / 2

    def is_below(self, y: Vector, level: Scalar) -> bool:
        try:
            return bool(self.objective(y) < level)
        except (Undefined, Unsupported):
            return False

    def directions(self, u: Vector) -> Iterator[Vector]:
        axes = unit_vectors(self.evaluator)
        pairs = list(itertools.combinations(axes[:_MOST_PAIRED_AXES], 2))
        x = self.evaluator.values[ARGUMENT]
        others = [x - u, u, *(a - b for a, b in pairs), *(a + b for a, b in pairs)] if pairs else []
        for direction in (*axes, *others):
            yield from (direction, -direction)

    def _counts(self, error: Undefined) -> bool:
        """For an arbitrary operator, inv(A)(x) means an element, wherever there is one."""
        return not (isinstance(error, NotInvertible) and self.instance.original.monotone)

    def _fault(self, competitors: Iterable[Vector]) -> Fault | None:
        claim, evaluator = self.instance.claim, self.evaluator
        if claim.statement is not None:
            false = (part for part in conjuncts(claim.statement) if not evaluator.value(part))
            return next(map(FalseStatement, false), None)
        assert claim.resolvent is not None
        u, x = evaluator.value(claim.resolvent), evaluator.values[ARGUMENT]
        if claim.operator is not None:
            return (
                NotInGraph(u) if membership(evaluator, claim.operator, u, x - u) is None else None
            )
        try:
            level = self.objective(u)
        except Undefined as error:
            return OutsideDomain(u, error) if self._counts(error) else None
        given = (Coordinates(map(self.arithmetic.adopt, y)) for y in competitors)
        near = (u + step * direction for step in _STEPS for direction in self.directions(u))
        for y in itertools.chain(given, (x, evaluator.zero), near):
            if self.is_below(y, level):
                return NotMinimal(u, y)
        return None
