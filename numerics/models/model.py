"""The constraints of a linear model."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np
from scipy import sparse

from numerics.errors import InputError
from numerics.reading.keys import quoted, some

Kind: TypeAlias = Literal["row", "column"]


@dataclass(frozen=True, eq=False)
class LinearModel:
    """row_lower ≤ matrix @ x ≤ row_upper and column_lower ≤ x ≤ column_upper.

    The matrix may be dense or sparse, and one number stands for all entries of a bound. Each
    float means its shortest decimal, as in a model file: 0.1 is one tenth.

    `notes` lists what the reader dropped or changed. `origin` is the model as HiGHS holds it,
    from which a written model takes its objective and integrality.
    """

    matrix: Any
    row_lower: Any = -np.inf
    row_upper: Any = np.inf
    column_lower: Any = 0.0
    column_upper: Any = np.inf
    row_names: Sequence[str] = field(default=(), repr=False)
    column_names: Sequence[str] = field(default=(), repr=False)
    notes: tuple[str, ...] = ()
    origin: Any = field(default=None, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "matrix", _sparse(self.matrix))
        for kind, count in zip(("row", "column"), self.matrix.shape, strict=True):
            names = _names(getattr(self, f"{kind}_names"), kind, count)
            lower = float_vector(getattr(self, f"{kind}_lower"), f"{kind}_lower", count)
            upper = float_vector(getattr(self, f"{kind}_upper"), f"{kind}_upper", count)
            _refuse_crossed(lower, upper, kind, names)
            for suffix, value in (("names", names), ("lower", lower), ("upper", upper)):
                object.__setattr__(self, f"{kind}_{suffix}", value)

    @property
    def lower(self) -> np.ndarray:
        """The lower bounds of the unknowns (x, s = matrix @ x): the columns, then the rows."""
        return np.concatenate([self.column_lower, self.row_lower])

    @property
    def upper(self) -> np.ndarray:
        """The upper bounds, in the same order."""
        return np.concatenate([self.column_upper, self.row_upper])

    def unknown(self, index: int) -> tuple[Kind, str]:
        """The kind and the name of an entry of (x, s)."""
        columns = len(self.column_names)
        if index < columns:
            return "column", self.column_names[index]
        return "row", self.row_names[index - columns]


def float_vector(value: Any, key: str, count: int) -> np.ndarray:
    """`count` floats, from as many numbers or from one that stands for all."""
    try:
        if np.iscomplexobj(value):
            raise TypeError
        vector = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{key}: real numbers are needed") from None
    if vector.shape not in ((), (count,)):
        raise InputError(f"{key}: {count} entries are needed, but the shape is {vector.shape}")
    if np.isnan(vector).any():
        raise InputError(f"{key}: entry {np.isnan(vector).argmax() + 1} is NaN")
    return np.full(count, vector)


def _sparse(value: Any) -> sparse.csc_array:
    try:
        if np.iscomplexobj(value):
            raise TypeError
        given = value if sparse.issparse(value) else np.asarray(value, dtype=float)
        matrix = sparse.csc_array(given, dtype=float, copy=True)
    except (TypeError, ValueError, OverflowError):
        raise InputError("matrix: a two-dimensional array of real numbers is needed") from None
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if not np.isfinite(matrix.data).all():
        raise InputError("matrix: an entry is NaN or infinite")
    if not matrix.shape[1]:
        raise InputError("the model has no columns")
    return matrix


def _names(given: Sequence[str], kind: str, count: int) -> tuple[str, ...]:
    names = tuple(map(str, given)) or tuple(f"{kind[0]}{index}" for index in range(count))
    if len(names) != count:
        raise InputError(f"{kind}_names: {count} names are needed, but {len(names)} are given")
    if repeated := [name for name, times in Counter(names).items() if times > 1]:
        raise InputError(f"more than one {kind} is named {some(repeated)}")
    return names


def _refuse_crossed(lower: np.ndarray, upper: np.ndarray, kind: str, names: Sequence[str]) -> None:
    crossed = np.flatnonzero((lower > upper) | (lower == np.inf) | (upper == -np.inf))
    if crossed.size:
        at = crossed[0]
        default = kind == "column" and lower[at] == 0
        raise InputError(
            f"{kind} {quoted(names[at])} is infeasible by itself: no number lies between its "
            f"lower bound {lower[at]:.15g} and its upper bound {upper[at]:.15g}"
            + (" (a column's lower bound is 0 unless one is given)" if default else "")
        )
