"""Keep BLAS to one thread where more would only get in each other's way."""

from contextlib import AbstractContextManager, nullcontext
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from numerics.polyhedral.aliases import Matrix

_WORTH_THREADS = 5e9  # multiplications in LLᵀ


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


def suitable_threads(matrix: Matrix) -> AbstractContextManager[object]:
    """NumPy and SciPy each bring a BLAS whose idle threads spin, and the search alternates
    between the two in calls of microseconds."""
    rows, columns = matrix.shape
    if isinstance(matrix, np.ndarray) and rows**2 * columns > _WORTH_THREADS:
        return nullcontext()
    return _controller().limit(limits=1, user_api="blas")
