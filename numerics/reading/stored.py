"""An array as a file holds it, with the limits on its size."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from numerics.errors import InputError
from numerics.reading.numbers import DECIMAL, exact_number
from numerics.reading.text import MEGABYTE

MAX_BYTES = 200 * MEGABYTE
MAX_DIMENSION = 2_000_000

# With an exponent of two digits at most, such a decimal is far inside the range of a float.
_MODERATE = re.compile(rf"(?!.*[eE][+-]?0*[1-9]\d\d)(?=.{{1,40}}$){DECIMAL}")
_FAITHFUL_LENGTH = 15


@dataclass(frozen=True)
class StoredArray:
    """The entries row by row or, for a sparse array, those at `places` (rows, columns).

    With `decimal`, each float in `values` stands for its shortest decimal. `notes` says what the
    reader skipped or assumed.
    """

    shape: tuple[int, ...]
    values: np.ndarray
    places: tuple[np.ndarray, np.ndarray] | None = None
    decimal: bool = True
    notes: tuple[str, ...] = ()


def check_dimensions(shape: Sequence[int]) -> None:
    if max(shape, default=0) > MAX_DIMENSION:
        raise InputError(f"a dimension of {max(shape):,} is beyond the limit of {MAX_DIMENSION:,}")


def exact_values(texts: Sequence[str], place: Callable[[int], str]) -> np.ndarray:
    """Floats if each one prints as the decimal it came from, which is quick; else Fractions."""
    if all(map(_survives_float, texts)):
        return np.fromiter(map(float, texts), dtype=float, count=len(texts))
    values = np.empty(len(texts), dtype=object)
    for index, text in enumerate(texts):
        try:
            values[index] = exact_number(text)
        except InputError as error:
            raise InputError(f"{place(index)}: {error}") from None
    return values


def _survives_float(text: str) -> bool:
    if not _MODERATE.fullmatch(text):
        return text in ("inf", "-inf")
    if len(text) <= _FAITHFUL_LENGTH:
        return True
    shortest = repr(float(text))
    return shortest == text or Decimal(shortest) == Decimal(text)
