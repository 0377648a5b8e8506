"""Read an array from a CSV, NumPy or Matrix Market file."""

import math
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from tokenize import TokenError

import numpy as np
from numpy.lib import format as npy

from numerics.errors import InputError
from numerics.reading.matrix_market import parse_matrix_market
from numerics.reading.spreadsheet import parse_csv
from numerics.reading.stored import MAX_BYTES, StoredArray, check_dimensions
from numerics.reading.text import read_bytes, read_text

SUFFIXES = (".csv", ".tsv", ".txt", ".npy", ".mtx", ".mm")


def is_array_file(name: str) -> bool:
    return name.lower().removesuffix(".gz").endswith(SUFFIXES)


def read_array(path: Path, *, vector: bool) -> StoredArray:
    """A matrix or, with `vector`, one row or column. Notes and errors start with the path."""
    name = path.name.lower().removesuffix(".gz")
    content = (read_bytes if name.endswith(".npy") else read_text)(path, max_bytes=MAX_BYTES)
    try:
        if isinstance(content, bytes):
            array = _parse_npy(content)
        elif name.endswith((".mtx", ".mm")) or content.startswith("%%"):
            array = parse_matrix_market(content.replace("−", "-"))
        else:
            array = parse_csv(content, vector=vector)
        array = _as_vector(array) if vector else array
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return replace(array, notes=tuple(f"{path}: {note}" for note in array.notes))


def _parse_npy(content: bytes) -> StoredArray:
    """The header is checked first: it may announce a pickle, or more data than the file has."""
    stream = BytesIO(content)
    try:
        old = npy.read_magic(stream) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)
    except (ValueError, TypeError, SyntaxError, TokenError, RecursionError) as error:
        raise InputError("not a NumPy .npy file; save the array with numpy.save") from error
    if dtype.hasobject:
        raise InputError("it holds pickled objects, which could run code; save plain numbers")
    if dtype.kind not in "biuf":
        raise InputError(f"real numbers are needed, but the type is {dtype}")
    check_dimensions(shape)
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize != len(stream.read()):
        raise InputError(f"the data do not fill the shape {shape}; the file may be cut short")
    values = np.load(BytesIO(content), allow_pickle=False).ravel()
    return StoredArray(shape, values, decimal=False)


def _as_vector(array: StoredArray) -> StoredArray:
    if sum(size != 1 for size in array.shape) > 1:
        size = " × ".join(map(str, array.shape))
        raise InputError(f"one row or one column is needed, but the array is {size}")
    length = math.prod(array.shape)
    if array.places is None:
        return replace(array, shape=(length,) if array.shape else ())
    positions = array.places[0] + array.places[1]
    if len(np.unique(positions)) < len(positions):
        raise InputError("an entry of the vector is given twice")
    values = np.zeros(length, dtype=array.values.dtype)
    values[positions] = array.values
    return replace(array, shape=(length,), values=values, places=None)
