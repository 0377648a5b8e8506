"""Douglas–Rachford and Peaceman–Rachford splitting, and what their steps say about the gap."""

from collections.abc import Iterator
from dataclasses import dataclass

from numerics.arithmetic import Scalar, Vector, converted
from numerics.errors import InputError
from numerics.operators.base import Operator


@dataclass(frozen=True, eq=False)
class Step:
    """A point x of the governing sequence, its shadow J_A x, and the partner J_B R_A x."""

    governing: Vector
    shadow: Vector
    partner: Vector


def split(a: Operator, b: Operator, x: Vector) -> Step:
    """Apply the two resolvents once."""
    shadow = a.resolvent(x)
    return Step(x, shadow, b.resolvent(2 * shadow - x))


def douglas_rachford(a: Operator, b: Operator, x: Vector, relaxation: Scalar) -> Iterator[Step]:
    """Iterate T = (1 − λ) Id + λ R_B R_A without end; λ = 1/2 is the classical method."""
    if not 0 < relaxation <= 1:
        raise InputError(f"the relaxation must lie in (0, 1], not {relaxation}")
    return _steps(a, b, converted(a.arithmetic, x), converted(a.arithmetic, relaxation))


def _steps(a: Operator, b: Operator, x: Vector, relaxation: Scalar) -> Iterator[Step]:
    while True:
        step = split(a, b, x)
        yield step
        x = x + 2 * relaxation * (step.partner - step.shadow)


def peaceman_rachford(a: Operator, b: Operator, x: Vector) -> Iterator[Step]:
    """Iterate T = R_B R_A without end."""
    return douglas_rachford(a, b, x, 1)


def gap_from_drift(step: Step, count: int, relaxation: Scalar) -> Vector:
    """−xₙ/(2λn) at step n = `count`, which tends to the gap for 0 < λ ≤ 1: Fact 5.2(i)."""
    return -step.governing / (2 * relaxation * count)


def gap_from_difference(step: Step) -> Vector:
    """(xₙ − xₙ₊₁)/(2λ), which tends to the gap for 0 < λ < 1: Fact 5.2(ii)."""
    return step.shadow - step.partner
