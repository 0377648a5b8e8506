"""Inspect an MPS file for what HiGHS would drop, merge or misread without a word.

HiGHS skips an entry in an undefined row, makes a new column of a misspelt name in BOUNDS, reads
an unknown section as rows, and merges all sets of right-hand sides. Each of these changes whether
a model is feasible, so each is refused here, with its line, or noted.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal

from numerics.errors import InputError
from numerics.models.files.rounding import ROUNDED, is_rounded
from numerics.reading.keys import quoted, some, suggestion

INFINITE = 1e20  # HiGHS takes a bound of this size for no bound
TINY = 1e-9  # and a coefficient of this size for 0

_LINEAR = ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS")
_OBJECTIVE = ("NAME", "OBJSENSE", "QUADOBJ", "QMATRIX", "QSECTION")
_NONLINEAR = ("QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS", "GENCONS", "PWLOBJ")
_SECTIONS = (*_LINEAR, *_OBJECTIVE, *_NONLINEAR, "ENDATA")
# HiGHS takes any line that starts with one of these for the head of a section.
_HEADS_WITH_TEXT = ("NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION")
_BOUNDS_WITH_VALUE = ("UP", "LO", "FX", "LI", "UI", "SC", "SI")
_BOUNDS_WITHOUT_VALUE = ("FR", "MI", "PL", "BV")
_NUMBER = re.compile(r"[+-]?(?:(?:\d++\.?\d*+|\.\d++)(?:[ed][+-]?\d+)?|inf|infinity)", re.I | re.A)
_FIXED_FIELDS = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})\s*")


@dataclass(frozen=True)
class Findings:
    """`ranges` has the bounds of the ranged rows worked out in decimal: 0.1 + 0.7 is 0.8."""

    fixed_columns: bool
    ranges: dict[str, tuple[float, float]]
    notes: list[str]


def inspect_mps(text: str) -> Findings:
    """Try the free layout, then fixed columns, in which names may hold spaces."""
    failures = []
    for split in (str.split, _fixed_fields):
        scan = _Scan()
        try:
            scan.read(text, split)
        except InputError as error:
            failures.append((scan.line, str(error)))
        else:
            return Findings(split is _fixed_fields, dict(scan.exact_ranges()), scan.notes())
    line, cause = max(failures, key=lambda failure: failure[0])  # the layout that got further
    raise InputError(f"line {line}: {cause}")


def _fixed_fields(line: str) -> list[str]:
    fields = _FIXED_FIELDS.fullmatch(line.ljust(61))
    if not fields:
        raise InputError("the fields do not stand in the fixed columns of the MPS format")
    return [field.strip() for field in fields.groups() if field.strip()]


class _Scan:
    def __init__(self) -> None:
        self.line = 0
        self.rows: dict[str, str] = {}
        self.columns: dict[str, None] = {}
        self.rows_of_column: set[str] = set()
        self.in_integers = False
        self.unbounded_integers: dict[str, None] = {}
        self.sets: dict[str, dict[str, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
        self.remarks: dict[str, list[str]] = defaultdict(list)

    def read(self, text: str, split: Callable[[str], list[str]]) -> None:
        section = ""
        for self.line, line in enumerate(text.rstrip().split("\n"), 1):
            if not line.strip() or line.startswith("*"):
                continue
            if section == "ENDATA":
                self.remarks["the text after ENDATA is ignored"].append(line.strip())
            elif head := _section_head(line, section):
                section = head
            elif section in _LINEAR:
                self._entry(section, split(line))
        if section != "ENDATA":
            raise InputError("the file ends without ENDATA; it may be cut short")

    def _entry(self, section: str, fields: list[str]) -> None:
        if section == "ROWS":
            self._row(fields)
        elif section == "BOUNDS":
            self._bound(fields)
        elif section != "COLUMNS":
            self._row_values(section, fields)
        elif fields[1:2] == ["'MARKER'"]:
            self.in_integers = fields[-1] == "'INTORG'"
        else:
            self._coefficients(fields[0], fields[1:])

    def _row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0] not in ("N", "L", "G", "E"):
            raise InputError("a line of ROWS needs a type (N, L, G or E) and a name")
        if fields[1] in self.rows:
            raise InputError(f"the row {quoted(fields[1])} is declared twice")
        self.rows[fields[1]] = fields[0]

    def _coefficients(self, column: str, fields: list[str]) -> None:
        if column != next(reversed(self.columns), None):
            if column in self.columns:
                raise InputError(f"the entries of column {quoted(column)} must stand together")
            self.columns[column] = None
            self.rows_of_column.clear()
            if self.in_integers:
                self.unbounded_integers[column] = None
        for row, value in self._pairs(fields):
            if 0 < abs(value) <= TINY and self.rows[row] != "N":
                self.remarks[f"coefficients up to {TINY:g} are dropped"].append(
                    f"{column} in {row}"
                )
            if row in self.rows_of_column:
                raise InputError(f"column {quoted(column)} has two entries in row {quoted(row)}")
            self.rows_of_column.add(row)

    def _row_values(self, section: str, fields: list[str]) -> None:
        unnamed = len(fields) % 2 == 0 and fields[0] in self.rows
        values = self.sets[section]["" if unnamed else fields[0]]
        for row, value in self._pairs(fields if unnamed else fields[1:]):
            if row in values:
                raise InputError(f"row {quoted(row)} has two entries in {section}")
            values[row] = value

    def _bound(self, fields: list[str]) -> None:
        kind, *rest = fields
        if kind not in _BOUNDS_WITH_VALUE + _BOUNDS_WITHOUT_VALUE:
            known = ", ".join(_BOUNDS_WITH_VALUE + _BOUNDS_WITHOUT_VALUE)
            raise InputError(f"unknown type of bound {quoted(kind)}; the types are {known}")
        name = rest.pop(0) if len(rest) > 1 and rest[0] not in self.columns else ""
        if len(rest) not in ((2,) if kind in _BOUNDS_WITH_VALUE else (1, 2)):
            raise InputError(f"a bound of type {kind} needs a column and one value")
        _require(rest[0], self.columns, "column", "COLUMNS")
        self.sets["BOUNDS"][name][rest[0]] = self._number(rest[1]) if rest[1:] else 0.0
        self.unbounded_integers.pop(rest[0], None)

    def _pairs(self, fields: list[str]) -> Iterator[tuple[str, float]]:
        if len(fields) not in (2, 4):
            raise InputError("one or two pairs of a row and a value are needed after the name")
        for row, value in zip(fields[::2], fields[1::2], strict=True):
            _require(row, self.rows, "row", "ROWS")
            yield row, self._number(value)

    def _number(self, text: str) -> float:
        if not _NUMBER.fullmatch(text):
            hint = "; MPS files use a decimal point" if "," in text else ""
            raise InputError(f"{quoted(text)} is not a number{hint}")
        text = text.lower().replace("d", "e")  # Fortran writes 1D3
        if is_rounded(text):
            self.remarks[ROUNDED].append(text)
        return float(text)

    def _merged(self, section: str) -> dict[str, float]:
        sets = reversed(self.sets[section].values())
        return {row: value for values in sets for row, value in values.items()}

    def exact_ranges(self) -> Iterator[tuple[str, tuple[float, float]]]:
        sides = self._merged("RHS")
        for row, width in self._merged("RANGES").items():
            kind, side = self.rows[row], sides.get(row, 0.0)
            if kind != "N" and max(abs(side), abs(width)) < INFINITE:
                downward = kind == "L" or (kind == "E" and width < 0)
                far = _decimal_sum(side, -abs(width) if downward else abs(width))
                yield row, (min(side, far), max(side, far))

    def notes(self) -> list[str]:
        free_rows = [row for row, kind in self.rows.items() if kind == "N"]
        remarks = {
            "free rows (type N) other than the objective are dropped": free_rows[1:],
            "integer columns without a bound are taken as 0 ≤ x ≤ 1": [*self.unbounded_integers],
            **self.remarks,
        }
        for section, sets in self.sets.items():
            if len(sets) > 1:
                remarks[f"{section} has several sets, all applied, the first winning"] = [*sets]
        return [f"{remark}: {some(names)}" for remark, names in remarks.items() if names]


def _decimal_sum(first: float, second: float) -> float:
    """The sum of two floats, each taken as its shortest decimal."""
    return float(Decimal(str(first)) + Decimal(str(second)))


def _section_head(line: str, section: str) -> str:
    """The section that this line opens, or "" for a line of data."""
    first, *rest = line.split()
    word = first.upper()
    if word in _HEADS_WITH_TEXT and rest and section in _LINEAR and line[0].isspace():
        raise InputError(f"HiGHS takes the name {quoted(first)} for a section; please rename it")
    if word in _SECTIONS and (not rest or word in _HEADS_WITH_TEXT):
        if word in _NONLINEAR:
            raise InputError(f"the section {word} holds constraints that are not linear")
        return word
    if section in ("", "NAME") or (section in _LINEAR and not rest and not line[0].isspace()):
        hint = suggestion(first, _SECTIONS) or " (a comment starts with *)"
        raise InputError(f"{quoted(line.strip())} is not a section of an MPS file{hint}")
    return ""


def _require(name: str, declared: Collection[str], kind: str, section: str) -> None:
    if name not in declared:
        hint = suggestion(name, declared)
        raise InputError(f"the {kind} {quoted(name)} is not declared in {section}{hint}")
