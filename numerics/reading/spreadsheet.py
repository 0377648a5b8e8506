"""Read an array from CSV as spreadsheets, pandas, R and NumPy save it."""

import csv
import io
import re
from dataclasses import dataclass

from numerics.errors import InputError
from numerics.reading.keys import quoted
from numerics.reading.separators import is_number, with_decimal_points
from numerics.reading.stored import StoredArray, check_dimensions, exact_values

_AS_TYPED = {"−": "-", "–": "-", "“": '"', "”": '"', "\u00a0": " ", "\u202f": " ", "\u2009": " "}
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[;,\t]*$', re.IGNORECASE | re.MULTILINE)
_COMMENT = re.compile(r"^ *#(?![A-Z/0]+[!?]|N/A|#+$|[,;\t]).*", re.MULTILINE)
_QUOTED = re.compile(r'"[^"]*"')
_DECIMAL_COMMA = re.compile(r"[+-]?\d+([. ]\d{3})*,\d+([eE][+-]?\d+)?|[^,]*")
# A cell like this is a spoilt or missing number, and must not pass for a heading or a label.
_SPOILT = re.compile(r"\W*\d\S*( ?\W)?|[+-]?nan|n/?a|null|none|true|false|#\S+|[-?.]+", re.I)
_INDEX_HEADINGS = ("", "#", "i", "id", "index", "no", "no.", "nr", "nr.", "row", "unnamed: 0")
_TOTALS = ("total", "totals", "sum", "grand total")


@dataclass(frozen=True)
class _Row:
    line: int
    cells: list[str]


def parse_csv(text: str, *, vector: bool) -> StoredArray:
    """The numbers of a table. Titles, headings and row labels are skipped, with a note."""
    for typeset, typed in _AS_TYPED.items():
        text = text.replace(typeset, typed)
    delimiter, rows = _split(text)
    headings, rows = _take_headings(rows)
    notes = [f"line {row.line} is skipped as a title or header" for row in headings]
    if vector and delimiter == "," and _is_column_with_commas(text, headings, rows):
        rows = [_Row(row.line, [",".join(row.cells)]) for row in rows]
        notes.append("read as one column with decimal commas")
    first = min(_first_filled(row) for row in rows)
    if _has_labels(first, headings, rows):
        notes.append(f"column {first + 1} is skipped as row labels")
        first += 1
    if not headings and not vector:
        _refuse_numbered_heading(rows, first)
    if headings and not vector:
        _refuse_empty_column(headings[-1], rows)
    return _numbers(rows, first, notes, semicolons=delimiter == ";")


def _split(text: str) -> tuple[str, list[_Row]]:
    """The delimiter and the rows that are not empty, without their empty cells at the end."""
    declared = _DECLARED_DELIMITER.match(text)
    text = _COMMENT.sub("", text[declared.end() :] if declared else text)
    delimiter = declared[1] if declared else _guess_delimiter(text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for record in reader:
            cells = [cell.strip() for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append(_Row(reader.line_num, cells))
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from error
    return delimiter, rows


def _guess_delimiter(text: str) -> str:
    """Judge by the last line with a number in it, since a title may hold any punctuation."""
    lines = reversed(text.split("\n"))
    sample = _QUOTED.sub("0", next((line for line in lines if re.search(r"(?i)\d|inf", line)), ""))
    for delimiter in ";|\t":
        if delimiter in sample and (delimiter != "\t" or not re.search(r",\t|\t,", sample)):
            return delimiter
    spaced = re.search(r"\w\.? +[-+.]?(\d|inf)", sample)
    if spaced and all(map(is_number, sample.split()[1:])) and not re.search(r"[^\d],|, ", sample):
        return " "
    return ","


def _take_headings(rows: list[_Row]) -> tuple[list[_Row], list[_Row]]:
    """Part the rows above the numbers from the rest."""
    for at, row in enumerate(rows):
        filled = [cell for cell in row.cells if cell]
        if any(map(is_number, filled)) or all(map(_SPOILT.fullmatch, filled)):
            below = rows[at + 1 :]
            # pandas numbers the columns, and leaves the corner above its row labels empty.
            corner = not row.cells[0] and below and all(other.cells[0] for other in below)
            start = at + 1 if corner and _counts(row.cells[1:]) else at
            return rows[:start], rows[start:]
    raise InputError("the file holds no numbers")


def _is_column_with_commas(text: str, headings: list[_Row], rows: list[_Row]) -> bool:
    """A single column has no semicolons to show that `1,5` is one number."""
    if len(rows) < 2 or max(len(row.cells) for row in rows) != 2:
        return False
    lines = text.split("\n")
    if not all(_DECIMAL_COMMA.fullmatch(lines[row.line - 1].strip()) for row in rows):
        return False
    pairs = all(len(row.cells) == 2 for row in rows)
    if pairs and headings and len(headings[-1].cells) == 2:
        return False
    if pairs and _counts([row.cells[0] for row in rows]):
        raise InputError(
            f"line {rows[0].line}: {quoted(','.join(rows[0].cells))} is ambiguous: it may be a "
            "decimal, or a row number and a value; use decimal points, or delete the row numbers"
        )
    return True


def _has_labels(column: int, headings: list[_Row], rows: list[_Row]) -> bool:
    if any(len(row.cells) < column + 2 for row in rows):
        return False
    labels = [row.cells[column] for row in rows]
    if all(label and not is_number(label) and not _SPOILT.fullmatch(label) for label in labels):
        if labels[-1].lower().rstrip(":") in _TOTALS:
            raise InputError(f"line {rows[-1].line}: a row of totals is not data; delete it")
        return True
    header = headings[-1].cells if headings else []
    if len(header) != len(rows[0].cells):
        return False
    return header[column].lower() in _INDEX_HEADINGS and _counts(labels)


def _refuse_numbered_heading(rows: list[_Row], first: int) -> None:
    cells = rows[0].cells[first:]
    if len(rows) > 1 and len(cells) > 2 and cells[0] == "0" and _counts(cells):
        raise InputError(
            f"line {rows[0].line}: 0, 1, 2, … is ambiguous: delete it if it numbers the columns, "
            "or write its first cell as 0.0 if it is data"
        )


def _refuse_empty_column(header: _Row, rows: list[_Row]) -> None:
    if len(header.cells) > max(len(row.cells) for row in rows):
        raise InputError(
            f"line {header.line}: the column {quoted(header.cells[-1])} has no numbers; "
            "write 0 for 0, or delete this line if it is a title"
        )


def _numbers(rows: list[_Row], first: int, notes: list[str], *, semicolons: bool) -> StoredArray:
    width = len(rows[0].cells) - first
    check_dimensions((len(rows), width))
    for row in rows:
        if len(row.cells) - first != width:
            raise InputError(
                f"the rows differ in length: line {rows[0].line} ends in column {first + width}, "
                f"and line {row.line} in column {len(row.cells)} with {quoted(row.cells[-1])}"
            )

    def place(index: int) -> str:
        return f"line {rows[index // width].line}, column {first + index % width + 1}"

    cells = [cell for row in rows for cell in row.cells[first:]]
    values = exact_values(with_decimal_points(cells, place, semicolons=semicolons), place)
    return StoredArray((len(rows), width), values, notes=tuple(notes))


def _first_filled(row: _Row) -> int:
    return next(at for at, cell in enumerate(row.cells) if cell)


def _counts(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(
        all(cell == str(number) for number, cell in enumerate(cells, start)) for start in (0, 1)
    )
