"""Dense linear algebra on arrays of float64, or of FLINT's balls used as long floats."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np
from flint import arb, arb_mat, ctx, fmpq
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

BITS = 384
_midpoints = np.frompyfunc(lambda number: arb(number).mid(), 1, 1)


@contextmanager
def long_floats() -> Iterator[None]:
    with ctx.workprec(BITS):
        yield


def is_long(array: Array) -> bool:
    return array.dtype == object


def floats(array: Array) -> Array:
    return array.astype(float)


def like(model: Array, array: Array) -> Array:
    """An array in the precision of another. Radii are dropped, since they would only grow."""
    return _midpoints(array) if is_long(model) else array


def exact(number: Any) -> fmpq:
    mantissa, exponent = arb(number).mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def product(left: Array, right: Array) -> Array:
    """left @ right, of matrices or a matrix and a vector."""
    if not is_long(left) and not is_long(right):
        return left @ right
    if right.ndim == 1:
        return product(left, right[:, None])[:, 0]
    return _array(_matrix(left) * _matrix(right))


def gram(rows: Array) -> Array:
    if not is_long(rows):
        return rows @ rows.T
    matrix = _matrix(rows)
    return _array(matrix * matrix.transpose())


def solve(matrix: Array, right: Array) -> Array:
    if not is_long(matrix):
        return np.linalg.solve(matrix, right)
    if right.ndim == 1:
        return solve(matrix, right[:, None])[:, 0]
    try:
        return _array(_matrix(matrix).solve(_matrix(right), algorithm="approx"))
    except ZeroDivisionError:
        raise np.linalg.LinAlgError("singular matrix") from None


def inverse(matrix: Array) -> Array:
    return solve(matrix, np.eye(len(matrix)))


def cholesky(matrix: Array) -> Array:
    """The lower factor. Raises LinAlgError unless the matrix is positive definite."""
    if not is_long(matrix):
        return np.linalg.cholesky(matrix)
    factor = like(matrix, np.zeros(matrix.shape))
    for k in range(len(matrix)):
        column = like(matrix, matrix[k:, k] - factor[k:, :k].dot(factor[k, :k]))
        if not column[0] > 0:
            raise np.linalg.LinAlgError("not positive definite")
        factor[k:, k] = like(matrix, column / column[0].sqrt())
    return factor


def independent_columns(matrix: Array, tolerance: float = 1e-10) -> list[int]:
    """Columns that span the rest and are well conditioned, the most telling first."""
    from scipy.linalg import qr

    if not matrix.size:
        return []
    triangle, order = qr(floats(matrix), mode="r", pivoting=True, check_finite=False)
    sizes = np.abs(np.diagonal(triangle))
    return [int(column) for column in order[: np.count_nonzero(sizes > tolerance * sizes[0])]]


def _matrix(array: Array) -> arb_mat:
    return arb_mat(*array.shape, array.ravel().tolist())


def _array(matrix: arb_mat) -> Array:
    entries = np.empty(matrix.nrows() * matrix.ncols(), dtype=object)
    entries[:] = matrix.mid().entries()
    return entries.reshape(matrix.nrows(), matrix.ncols())
