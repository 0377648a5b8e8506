"""Read Matrix Market files. SciPy's reader would round the decimals, which are meant exactly."""

from collections.abc import Sequence

import numpy as np

from numerics.errors import InputError
from numerics.reading.keys import quoted
from numerics.reading.stored import StoredArray, check_dimensions, exact_values

_Line = tuple[int, list[str]]

_BANNER = (
    ("%%matrixmarket",),
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric", "skew-symmetric"),
)


def parse_matrix_market(text: str) -> StoredArray:
    """A real matrix in either layout. Repeated coordinates add up, as they do in SciPy."""
    lines = [(at, line.split()) for at, line in enumerate(text.split("\n"), 1) if line.strip()]
    layout, field, symmetry = _banner(lines[0][1] if lines else [])
    body = [line for line in lines if not line[1][0].startswith("%")]
    if not body:
        raise InputError("the line that gives the size is missing")
    size, entries = _size(body[0], 3 if layout == "coordinate" else 2), body[1:]
    shape = (size[0], size[1])
    check_dimensions(shape)
    if symmetry != "general" and shape[0] != shape[1]:
        raise InputError(f"a {symmetry} matrix must be square")
    if layout == "coordinate":
        _check_entries(entries, size[2], 2 if field == "pattern" else 3)
        rows, columns = (_indices(entries, axis, shape[axis]) for axis in (0, 1))
    else:
        rows, columns = _array_places(entries, shape, symmetry)
    texts = ["1" if field == "pattern" else fields[-1] for _, fields in entries]
    values = exact_values(texts, lambda index: f"line {entries[index][0]}")
    if symmetry != "general":
        rows, columns, values = _mirror(rows, columns, values, symmetry)
    if layout == "array" and symmetry == "general":
        return StoredArray(shape, values.reshape(shape, order="F").ravel())
    return StoredArray(shape, values, (rows, columns))


def _banner(words: Sequence[str]) -> Sequence[str]:
    words = [word.lower() for word in words]
    if len(words) != len(_BANNER) or words[0] not in _BANNER[0]:
        raise InputError("line 1 must read like %%MatrixMarket matrix coordinate real general")
    for word, known in zip(words, _BANNER, strict=True):
        if word not in known:
            raise InputError(f"line 1: {quoted(word)} is not one of {', '.join(known)}")
    return words[2:]


def _size(line: _Line, count: int) -> list[int]:
    number, fields = line
    if len(fields) != count or not all(map(_is_count, fields)):
        raise InputError(f"line {number}: the size must be {count} whole numbers")
    return list(map(int, fields))


def _is_count(text: str) -> bool:
    return text.isdecimal() and len(text) < 19


def _check_entries(entries: Sequence[_Line], count: int, width: int) -> None:
    for number, fields in entries:
        if len(fields) != width:
            raise InputError(f"line {number}: {len(fields)} fields where an entry has {width}")
    if len(entries) != count:
        raise InputError(f"the size line promises {count:,} entries, but {len(entries):,} follow")


def _indices(entries: Sequence[_Line], axis: int, size: int) -> np.ndarray:
    for number, fields in entries:
        if not (_is_count(fields[axis]) and 1 <= int(fields[axis]) <= size):
            kind = ("row", "column")[axis]
            raise InputError(f"line {number}: the {kind} {quoted(fields[axis])} is not in 1…{size}")
    return np.array([int(fields[axis]) - 1 for _, fields in entries], dtype=int)


def _array_places(
    entries: Sequence[_Line], shape: tuple[int, int], symmetry: str
) -> tuple[np.ndarray, np.ndarray]:
    """The layout lists column after column; with a symmetry, only the lower triangle."""
    if symmetry == "general":
        _check_entries(entries, shape[0] * shape[1], 1)
        columns, rows = np.indices(shape[::-1]).reshape(2, -1)
    else:
        skipped = int(symmetry == "skew-symmetric")
        side = shape[0] - skipped
        _check_entries(entries, side * (side + 1) // 2, 1)
        columns, rows = np.triu_indices(shape[0], skipped)
    return rows, columns


def _mirror(
    rows: np.ndarray, columns: np.ndarray, values: np.ndarray, symmetry: str
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if (rows < columns).any() and (rows > columns).any():
        raise InputError(f"a {symmetry} file holds one triangle, but this one has entries in both")
    off = rows != columns
    if symmetry == "skew-symmetric" and values[~off].any():
        raise InputError("a skew-symmetric matrix has no entries on its diagonal")
    mirrored = values[off] if symmetry == "symmetric" else -values[off]
    return (
        np.concatenate([rows, columns[off]]),
        np.concatenate([columns, rows[off]]),
        np.concatenate([values, mirrored]),
    )
