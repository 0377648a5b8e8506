"""Newton's method for a piecewise smooth map of a few variables, known only by its values."""

from collections.abc import Callable

from numerics.arithmetic import Floating, Scalar, Vector
from numerics.equations.linear import Rows, solve_in

Field = Callable[[Vector], Vector]


class NoConvergenceError(ArithmeticError):
    """An iteration gave up before it reached its tolerance."""


def jacobian(arithmetic: Floating, field: Field, x: Vector, value: Vector, h: Scalar) -> Rows:
    """Forward differences of length h about x, where the field takes `value`."""
    point = list(arithmetic.entries(x))
    columns = []
    for i, entry in enumerate(point):
        moved = arithmetic.vector([*point[:i], entry + h, *point[i + 1 :]])
        columns.append(arithmetic.entries((field(moved) - value) / h))
    return list(zip(*columns, strict=True))


def divide(arithmetic: Floating, rows: Rows, vector: Vector) -> Vector:
    return arithmetic.vector(solve_in(arithmetic, rows, arithmetic.entries(vector)))


def find_zero(arithmetic: Floating, field: Field, x: Vector, tolerance: Scalar) -> Vector:
    """Bring ‖field(x)‖ under the tolerance, for a field with a well-conditioned Jacobian."""
    value = field(x)
    for _ in range(100):
        size = arithmetic.norm(value)
        if size <= tolerance:
            return x
        h = arithmetic.sqrt(arithmetic.epsilon) * (1 + arithmetic.norm(x))
        step = divide(arithmetic, jacobian(arithmetic, field, x, value, h), value)
        # The shortest trial is taken even if it is no better, since it may cross a kink.
        for halvings in range(12):
            trial = x - step / 2**halvings
            value = field(trial)
            if arithmetic.norm(value) < size:
                break
        x = trial
    raise NoConvergenceError("Newton's method did not converge")
