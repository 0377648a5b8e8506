"""Monotone linear maps."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from numerics.arithmetic import Arithmetic, Scalar, Vector
from numerics.errors import InputError
from numerics.linear_solve import Rows, dot, is_monotone, solve_in
from numerics.operators.base import NotMonotoneError


@dataclass(frozen=True, eq=False)
class ScaledIdentity:
    """α·Id, for α ≥ 0."""

    arithmetic: Arithmetic
    alpha: Scalar

    def __post_init__(self) -> None:
        if self.alpha < 0:
            raise NotMonotoneError("a negative multiple of Id is not monotone")

    def apply(self, x: Vector) -> Vector:
        return self.alpha * x

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        return x / (1 + step * self.alpha)


@dataclass(frozen=True, eq=False)
class ScaledRotation:
    """α·Id + β·S in any Hilbert space, for α ≥ 0 and a linear S with S* = −S and S² = −γ·Id."""

    arithmetic: Arithmetic
    alpha: Scalar
    beta: Scalar
    skew: Callable[[Vector], Vector]
    gamma: Scalar

    def __post_init__(self) -> None:
        if self.alpha < 0:
            raise NotMonotoneError("α·Id + β·S is not monotone when α < 0")

    def apply(self, x: Vector) -> Vector:
        return self.alpha * x + self.beta * self.skew(x)

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        stretch, turn = 1 + step * self.alpha, step * self.beta
        return (stretch * x - turn * self.skew(x)) / (stretch * stretch + turn * turn * self.gamma)


def plane_map(arithmetic: Arithmetic, alpha: Scalar, beta: Scalar) -> ScaledRotation:
    """The matrix [[α, −β], [β, α]]."""

    def quarter_turn(x: Vector) -> Vector:
        first, second = arithmetic.entries(x)
        return arithmetic.vector([-second, first])

    return ScaledRotation(arithmetic, alpha, beta, quarter_turn, arithmetic.number(1))


def rotation(arithmetic: Arithmetic, theta: Scalar) -> ScaledRotation:
    """The rotation of the plane by θ, which is monotone when cos θ ≥ 0."""
    cosine, sine = arithmetic.elementary("cos", theta), arithmetic.elementary("sin", theta)
    return plane_map(arithmetic, cosine, sine)


@dataclass(frozen=True, eq=False)
class Matrix:
    """A square matrix M with ⟨x, Mx⟩ ≥ 0."""

    arithmetic: Arithmetic
    rows: Rows

    def __post_init__(self) -> None:
        if any(len(row) != len(self.rows) for row in self.rows):
            raise InputError("the matrix of an operator must be square")
        if not is_monotone(self.arithmetic, self.rows):
            raise NotMonotoneError("the matrix is not monotone: ⟨x, Mx⟩ < 0 for some x")

    def apply(self, x: Vector) -> Vector:
        entries = self.arithmetic.entries(x)
        return self.arithmetic.vector([dot(row, entries) for row in self.rows])

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        arithmetic = self.arithmetic
        return arithmetic.vector(solve_in(arithmetic, self.system(step), arithmetic.entries(x)))

    def system(self, step: Scalar) -> Rows:
        """The rows of Id + step·M."""
        unit = self.arithmetic.number(1)
        return [
            [unit + step * entry if i == j else step * entry for j, entry in enumerate(row)]
            for i, row in enumerate(self.rows)
        ]


Linear: TypeAlias = ScaledIdentity | ScaledRotation | Matrix


def as_matrix(linear: Linear, dim: int) -> Matrix:
    if isinstance(linear, Matrix):
        return linear
    arithmetic = linear.arithmetic
    basis = [[arithmetic.number(int(i == j)) for j in range(dim)] for i in range(dim)]
    columns = [arithmetic.entries(linear.apply(arithmetic.vector(unit))) for unit in basis]
    return Matrix(arithmetic, list(zip(*columns, strict=True)))
