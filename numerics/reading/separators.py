"""Decide whether a file's numbers have a decimal point or a decimal comma."""

import re
from collections.abc import Callable, Sequence

from numerics.errors import InputError
from numerics.reading.keys import quoted


def _notation(mark: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{thousands} '’])\d{{3}}(?:\1\d{{3}})*"
    decimal = rf"(?:(?:\d++|{grouped})(?:[{mark}]\d*+)?|[{mark}]\d++)(?:e[+-]?\d++)?"
    return re.compile(rf"[+-]?(?:{decimal}|\d++ ?/ ?\d++|inf|infinity|∞)", re.I | re.A)


_WITH_POINT = _notation(".", ",")
_WITH_COMMA = _notation(",", ".")
_FROM_POINT = str.maketrans("", "", ", '’")
_FROM_COMMA = str.maketrans(",", ".", ". '’")


def is_number(cell: str) -> bool:
    return bool(_WITH_POINT.fullmatch(cell) or _WITH_COMMA.fullmatch(cell))


def with_decimal_points(
    cells: Sequence[str], place: Callable[[int], str], *, semicolons: bool
) -> list[str]:
    """The cells with a decimal point and no thousands separators. One notation must fit all.

    `1,234` is read only if another cell shows which notation is meant. So is `1.234` between
    `semicolons`, since those are the mark of a spreadsheet that writes decimal commas.
    """
    not_point, not_comma = (_first_misfit(cells, way) for way in (_WITH_POINT, _WITH_COMMA))
    if not_point is not None and not_comma is not None:
        raise _no_notation(cells, place, not_point, not_comma)
    if not_point is None and not_comma is None:
        for index, cell in enumerate(cells):
            if "," in cell or (semicolons and "." in cell):
                raise InputError(
                    f"{place(index)}: {quoted(cell)} is ambiguous: it may be "
                    f"{cell.replace(',', '.')} or {re.sub('[.,]', '', cell)}; write {cell}0 for "
                    "the first, or drop the thousands separator"
                )
    table = _FROM_POINT if not_point is None else _FROM_COMMA
    return [cell.translate(table) for cell in cells]


def _first_misfit(cells: Sequence[str], notation: re.Pattern[str]) -> int | None:
    return next((at for at, cell in enumerate(cells) if not notation.fullmatch(cell)), None)


def _no_notation(
    cells: Sequence[str], place: Callable[[int], str], not_point: int, not_comma: int
) -> InputError:
    for index, cell in enumerate(cells):
        if not is_number(cell):
            cause = (
                f"{quoted(cell)} is not a number" if cell else "the cell is empty; write 0 for 0"
            )
            return InputError(f"{place(index)}: {cause}")
    return InputError(
        f"decimal commas and decimal points are mixed: {quoted(cells[not_point])} at "
        f"{place(not_point)} and {quoted(cells[not_comma])} at {place(not_comma)}"
    )
