"""Names for the kinds of array that the stages pass on."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats: TypeAlias = NDArray[np.float64]
Exact: TypeAlias = NDArray[Any]  # objects: GMP integers and rationals, and ±math.inf for no bound
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.integer]
Sides: TypeAlias = NDArray[np.int8]  # −1 on the lower bound, +1 on the upper bound, 0 for neither
Matrix: TypeAlias = Floats | sparse.csc_array
