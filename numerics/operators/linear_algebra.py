"""Sums, products and inverses of linear maps that need not be monotone on the way."""

from dataclasses import dataclass, replace
from operator import mul
from typing import Self

from numerics.arithmetic import Arithmetic, Scalar, Vector, flushed_sum, rounding
from numerics.equations.linear import Rows, SingularError, dot, solve_in
from numerics.equations.roots import NoClosedFormError
from numerics.operators.linear import (
    Linear,
    Matrix,
    ScaledIdentity,
    ScaledRotation,
    matrix_of,
    plane_map,
)


@dataclass(frozen=True, eq=False)
class LinearMap:
    """α·Id + β·S while that form lasts, since it needs no coordinates; after that, a matrix."""

    arithmetic: Arithmetic
    dim: int | None
    alpha: Scalar = None
    beta: Scalar = None
    turn: ScaledRotation | None = None
    """Supplies S and γ. Without it the map is α·Id, or else the matrix."""
    matrix: Rows | None = None

    @classmethod
    def of(cls, linear: Linear, dim: int | None) -> Self:
        if isinstance(linear, Matrix):
            return cls(linear.arithmetic, dim, matrix=linear.rows)
        if isinstance(linear, ScaledRotation):
            return cls(linear.arithmetic, dim, linear.alpha, linear.beta, linear)
        return cls(linear.arithmetic, dim, linear.alpha)

    @property
    def is_scalar(self) -> bool:
        return self.turn is None and self.matrix is None

    def apply(self, x: Vector) -> Vector:
        if self.matrix is not None:
            entries = self.arithmetic.entries(x)
            return self.arithmetic.vector([dot(row, entries) for row in self.matrix])
        if self.turn is None:
            return self.alpha * x
        return self.alpha * x + self.beta * self.turn.skew(x)

    def scaled(self, factor: Scalar) -> "LinearMap":
        if self.matrix is not None:
            return self._from_rows([[factor * entry for entry in row] for row in self.matrix])
        beta = None if self.turn is None else factor * self.beta
        return replace(self, alpha=factor * self.alpha, beta=beta)

    def plus(self, other: "LinearMap") -> "LinearMap":
        if self.matrix is None and other.is_scalar:
            return replace(self, alpha=self._sum(self.alpha, other.alpha))
        if self.is_scalar and other.matrix is None:
            return other.plus(self)
        if self._turns_like(other):
            alpha, beta = self._sum(self.alpha, other.alpha), self._sum(self.beta, other.beta)
            return replace(self, alpha=alpha, beta=beta)
        pairs = zip(self._rows(), other._rows(), strict=True)
        return self._from_rows([list(map(self._sum, *pair)) for pair in pairs])

    def after(self, other: "LinearMap") -> "LinearMap":
        if self.is_scalar:
            return other.scaled(self.alpha)
        if other.is_scalar:
            return self.scaled(other.alpha)
        if self.turn is not None and self._turns_like(other):
            alpha = self._sum(self.alpha * other.alpha, -self.beta * other.beta * self.turn.gamma)
            beta = self._sum(self.alpha * other.beta, self.beta * other.alpha)
            return replace(self, alpha=alpha, beta=beta)
        columns = list(zip(*other._rows(), strict=True))
        return self._from_rows(
            [[self._sum(*map(mul, row, column)) for column in columns] for row in self._rows()]
        )

    def inverse(self) -> "LinearMap | None":
        """None if the map is singular, or so nearly that rounding may have hidden it."""
        if self.matrix is not None:
            return self._inverse_matrix(self.matrix)
        square = self.alpha * self.alpha
        if self.turn is not None:
            square = square + self.beta * self.beta * self.turn.gamma
        if square == 0:
            return None
        beta = None if self.turn is None else -self.beta / square
        return replace(self, alpha=self.alpha / square, beta=beta)

    def monotone(self) -> Linear:
        """The map as an operator of the simplest kind; raises unless it is monotone."""
        if self.turn is not None:
            return replace(self.turn, alpha=self.alpha, beta=self.beta)
        if self.matrix is None:
            return ScaledIdentity(self.arithmetic, self.alpha)
        rows, size = self.matrix, range(len(self.matrix))
        if all(rows[i][j] == (rows[0][0] if i == j else 0) for i in size for j in size):
            return ScaledIdentity(self.arithmetic, rows[0][0])
        if len(rows) == 2 and rows[0][0] == rows[1][1] and rows[0][1] == -rows[1][0]:
            return plane_map(self.arithmetic, rows[0][0], rows[1][0])
        return Matrix(self.arithmetic, rows)

    def _sum(self, *terms: Scalar) -> Scalar:
        """Rounding must not decide whether the map is monotone, or invertible."""
        return flushed_sum(self.arithmetic, terms)

    def _turns_like(self, other: "LinearMap") -> bool:
        return bool(self.turn and other.turn and self.turn.skew == other.turn.skew)

    def _from_rows(self, rows: Rows) -> "LinearMap":
        return LinearMap(self.arithmetic, self.dim, matrix=rows)

    def _rows(self) -> Rows:
        if self.matrix is not None:
            return self.matrix
        if self.dim is None:
            raise NoClosedFormError("a combination of two skew operators has no known resolvent")
        return matrix_of(self.arithmetic, self.apply, self.dim)

    def _inverse_matrix(self, rows: Rows) -> "LinearMap | None":
        arithmetic = self.arithmetic

        def solve(x: Vector) -> Vector:
            return arithmetic.vector(solve_in(arithmetic, rows, arithmetic.entries(x)))

        try:
            inverse = matrix_of(arithmetic, solve, len(rows))
        except SingularError:
            return None
        if rounding(arithmetic):
            squares = [sum(dot(row, row) for row in matrix) for matrix in (rows, inverse)]
            if squares[0] * squares[1] * rounding(arithmetic) > 1:
                return None
        return self._from_rows(inverse)
