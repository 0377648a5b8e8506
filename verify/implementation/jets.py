"""An arithmetic that carries gradients and notes every comparison that a formula makes.

The comparisons are the formula's switches: its kinks, its thresholds and the edges of its domain.
Values have 60 digits, and two that agree to 30 are equal, so a point can sit on a curved switch.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import eq, ge, gt, le, lt

import numpy as np

from numerics.arithmetic import Coordinates, Elementary, Multiprecision, Scalar
from verify.language.registry import FUNCTIONS
from verify.semantics.errors import Unsupported

DIGITS = 60
COINCIDENT = 1e-30


def _comparison(relation: Callable[[Scalar, int], bool]) -> Callable[["Jet", object], bool]:
    def compare(self: "Jet", other: object) -> bool:
        difference = self if isinstance(other, int) and other == 0 else self - other
        self.arithmetic.note(difference)
        return bool(relation(difference.rough or difference.value, 0))

    return compare


class Jet:
    """A precise value, with its gradient in float64. A constant's gradient is None."""

    __slots__ = ("arithmetic", "gradient", "rough", "value")

    def __init__(self, arithmetic: "Jets", value: Scalar, gradient: np.ndarray | None) -> None:
        self.arithmetic = arithmetic
        self.value = value
        self.rough = float(value)
        self.gradient = gradient

    def chained(self, value: Scalar, derivative: float) -> "Jet":
        """A function of this jet, given by its value and its derivative."""
        gradient = None if self.gradient is None else derivative * self.gradient
        return Jet(self.arithmetic, value, gradient)

    def _combined(self, other: "Jet", value: Scalar, by_self: float, by_other: float) -> "Jet":
        if other.gradient is None:
            return self.chained(value, by_self)
        if self.gradient is None:
            return other.chained(value, by_other)
        return Jet(self.arithmetic, value, by_self * self.gradient + by_other * other.gradient)

    def _sum(self, other: "Jet", value: Scalar, sign: float) -> "Jet":
        result = self._combined(other, value, 1.0, sign)
        if abs(result.rough) < COINCIDENT * abs(self.rough):
            return Jet(self.arithmetic, value * 0, result.gradient)
        return result

    def _lifted(self, other: "Jet | Scalar") -> "Jet":
        return other if isinstance(other, Jet) else self.arithmetic.number(other)

    def __add__(self, other: "Jet | Scalar") -> "Jet":
        other = self._lifted(other)
        return self._sum(other, self.value + other.value, 1.0)

    def __sub__(self, other: "Jet | Scalar") -> "Jet":
        other = self._lifted(other)
        return self._sum(other, self.value - other.value, -1.0)

    def __mul__(self, other: "Jet | Scalar") -> "Jet":
        if isinstance(other, Coordinates):
            return NotImplemented
        other = self._lifted(other)
        return self._combined(other, self.value * other.value, other.rough, self.rough)

    def __truediv__(self, other: "Jet | Scalar") -> "Jet":
        return self * self._lifted(other) ** -1

    def __pow__(self, exponent: int) -> "Jet":
        if exponent > 1:
            # A power vanishes without a gradient; its base shows the way to the zero.
            self.arithmetic.note(self)
        derivative = exponent * float(self.value ** (exponent - 1)) if exponent else 0.0
        return self.chained(self.value**exponent, derivative)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: "Jet | Scalar") -> "Jet":
        return self._lifted(other) - self

    def __rtruediv__(self, other: "Jet | Scalar") -> "Jet":
        return self._lifted(other) / self

    def __neg__(self) -> "Jet":
        return self.chained(-self.value, -1.0)

    def __abs__(self) -> "Jet":
        return -self if self < 0 else self

    __lt__, __le__, __eq__, __ge__, __gt__ = map(_comparison, (lt, le, eq, ge, gt))


class Jets:
    """The `Arithmetic` of jets."""

    def __init__(self) -> None:
        self.precise = Multiprecision(DIGITS)
        self.switches: list[Jet] = []

    def variables(self, point: Sequence[Scalar]) -> list[Jet]:
        """Begin an evaluation, with gradients taken with respect to this point."""
        self.switches = []
        axes = np.identity(len(point))
        return [Jet(self, value, axis) for value, axis in zip(point, axes, strict=True)]

    def note(self, switch: Jet) -> None:
        if switch.gradient is not None:
            self.switches.append(switch)

    def exactly(self, entries: Sequence[float] | np.ndarray) -> list[Scalar]:
        """The precise numbers that some floats stand for."""
        return [self.precise.context.mpf(float(entry)) for entry in entries]

    def constant(self, value: float | np.ndarray) -> Jet | Coordinates:
        jets = [Jet(self, entry, None) for entry in self.exactly(np.atleast_1d(value))]
        return Coordinates(jets) if np.ndim(value) else jets[0]

    def number(self, value: int | Fraction) -> Jet:
        return Jet(self, self.precise.number(value), None)

    def pi(self) -> Jet:
        return Jet(self, self.precise.pi(), None)

    def sqrt(self, value: Jet) -> Jet:
        root = self.precise.sqrt(value.value)
        return value.chained(root, float(0.5 / root) if root else 0.0)

    def elementary(self, function: Elementary, value: Jet) -> Jet:
        known = FUNCTIONS[function]
        assert known.derivative is not None
        if math.isinf(value.rough) and function not in ("log", "lambertw"):
            raise Unsupported(f"the argument of {function} is too large")
        result = self.precise.elementary(function, value.value)
        try:
            slope = float(known.derivative(self.precise, value.value, result))
        except ZeroDivisionError:  # The graph is vertical at an end of the domain.
            slope = math.inf
        return value.chained(result, slope)

    def vector(self, entries: Sequence[Jet]) -> Coordinates:
        return Coordinates(entries)

    def entries(self, vector: Coordinates) -> Sequence[Jet]:
        return vector.entries

    def inner(self, left: Coordinates, right: Coordinates) -> Jet:
        if left is right:
            # A square vanishes without a gradient; its entries show the way to the zero.
            for entry in left:
                self.note(entry)
        first, *rest = (a * b for a, b in zip(left, right, strict=True))
        return sum(rest, first)

    def norm(self, vector: Coordinates) -> Jet:
        return self.sqrt(self.inner(vector, vector))


def linearised(jets: Sequence[Jet], size: int) -> tuple[np.ndarray, np.ndarray]:
    """The signed distance to each jet's zero set, and its unit normal, where they exist."""
    moving = [jet for jet in jets if jet.gradient is not None]
    gradients = np.array([jet.gradient for jet in moving]).reshape(len(moving), size)
    lengths = np.linalg.norm(gradients, axis=1)
    usable = np.isfinite(lengths) & (lengths > 0)
    values = np.array([jet.rough for jet in moving])
    return values[usable] / lengths[usable], gradients[usable] / lengths[usable, None]
