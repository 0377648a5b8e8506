"""Small dense linear algebra, in any arithmetic."""

from collections.abc import Sequence

from numerics.arithmetic import Arithmetic, Scalar, rounding

Rows = Sequence[Sequence[Scalar]]


class SingularError(ZeroDivisionError):
    """The system has no solution, or more than one."""


def solve_in(arithmetic: Arithmetic, rows: Rows, rhs: Sequence[Scalar]) -> list[Scalar]:
    """Solve a square system by Gaussian elimination.

    The pivot is the first entry that is not zero, which asks a symbolic arithmetic the fewest
    questions. In floating point it is the largest, for stability.
    """
    size = len(rows)
    system = [[*row, entry] for row, entry in zip(rows, rhs, strict=True)]
    for k in range(size):
        chosen = _pivot_row(system, k, largest=bool(rounding(arithmetic)))
        system[k], system[chosen] = system[chosen], system[k]
        _eliminate_below(system, k)
    solution: list[Scalar] = [None] * size
    for k in reversed(range(size)):
        known = sum(system[k][j] * solution[j] for j in range(k + 1, size))
        solution[k] = (system[k][size] - known) / system[k][k]
    return solution


def dot(left: Sequence[Scalar], right: Sequence[Scalar]) -> Scalar:
    return sum(a * b for a, b in zip(left, right, strict=True))


def is_monotone(arithmetic: Arithmetic, rows: Rows) -> bool:
    """Whether ⟨x, Mx⟩ ≥ 0 for every x, up to the rounding of M's entries."""
    size = len(rows)
    form = [[rows[i][j] + rows[j][i] for j in range(size)] for i in range(size)]
    if rounding(arithmetic):
        slack = 8 * size * rounding(arithmetic) * max(abs(entry) for row in rows for entry in row)
        for k in range(size):
            form[k][k] += slack
    for k in range(size):
        if form[k][k] > 0:
            _eliminate_below(form, k)
        elif any(form[k][j] != 0 for j in range(k, size)):
            return False
    return True


def _pivot_row(system: Rows, k: int, largest: bool) -> int:
    candidates: Sequence[int] = range(k, len(system))
    if largest:
        candidates = [max(candidates, key=lambda i: abs(system[i][k]))]
    for i in candidates:
        if system[i][k] != 0:
            return i
    raise SingularError("the matrix is singular")


def _eliminate_below(system: list[list[Scalar]], k: int) -> None:
    pivot = system[k]
    for row in system[k + 1 :]:
        factor = row[k] / pivot[k]
        for j in range(k + 1, len(row)):
            row[j] = row[j] - factor * pivot[j]
