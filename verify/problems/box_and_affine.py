"""Problem files with the keys L, b, lower, upper and z."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from numerics.errors import InputError
from numerics.polyhedral.data import Decimals, Entries, read_numbers
from numerics.reading.arrays import SUFFIXES, is_array_file, read_array
from numerics.reading.keys import canonical_keys, quoted
from numerics.reading.stored import StoredArray
from verify.language.errors import within

KEYS = ("L", "b", "lower", "upper", "z")
_DEFAULTS = {"lower": -math.inf, "upper": math.inf, "z": 0}


@dataclass(frozen=True)
class BoxAndAffine:
    """`arguments` are those of `solve_polyhedral`; `notes` come from the array `files`."""

    arguments: Mapping[str, Any]
    notes: tuple[str, ...]
    files: tuple[Path, ...]

    def bounds(self) -> tuple[np.ndarray, np.ndarray]:
        lower, upper = (read_numbers(self.arguments[key], key) for key in ("lower", "upper"))
        return lower.floats.ravel(), upper.floats.ravel()


def read_box_and_affine(table: Mapping[str, Any], source: Path) -> BoxAndAffine:
    arguments = _DEFAULTS | canonical_keys(table, KEYS, where=str(source))
    notes: list[str] = []
    files: list[Path] = []
    for key in KEYS:
        if key not in arguments:
            raise InputError(f"{source}: the key '{key}' is missing; V is {{x : Lx = b}}")
        value = arguments[key]
        with within(f"{source}: {key}"):
            if isinstance(value, str) and is_array_file(value):
                files.append(source.parent / value.replace("\\", "/"))
                stored = read_array(files[-1], vector=key != "L")
                arguments[key] = _for_solver(stored)
                notes += stored.notes
            elif isinstance(value, str) and Path(value).suffix[1:].isalpha():
                kinds = ", ".join(SUFFIXES)
                raise InputError(f"{quoted(value)}: an array file must end in one of {kinds}")
    return BoxAndAffine(arguments, tuple(notes), tuple(files))


def _for_solver(stored: StoredArray) -> Any:
    floats_mean_decimals = stored.decimal and stored.values.dtype != object
    if stored.places is not None:
        values = Decimals(stored.values) if floats_mean_decimals else stored.values
        return Entries((stored.shape[0], stored.shape[1]), *stored.places, values)
    array = stored.values.reshape(stored.shape)
    return Decimals(array) if floats_mean_decimals else array
