"""Inspect a file in CPLEX's LP format for what HiGHS would misread without a word."""

import re
from collections.abc import Iterator

import numpy as np

from numerics.errors import InputError
from numerics.models.files.rounding import ROUNDED, is_rounded
from numerics.models.model import LinearModel
from numerics.reading.keys import quoted, some, suggestion

_COMMENT = re.compile(r"\\.*")
_BOUNDS_SECTION = re.compile(
    r"^[ \t]*bounds?[ \t]*$(.*?)^[ \t]*(?:gen|bin|int|semi|sos|end)[a-z-]*[ \t]*$",
    re.IGNORECASE | re.MULTILINE | re.DOTALL,
)
_RELATION = re.compile(r"([<>=]+)")
_NUMBER = re.compile(r"(?<![\w.])(?:\d++\.?\d*+|\.\d++)(?:e[+-]?\d++)?", re.I | re.A)
_BINARY_SECTION = re.compile(
    r"^[ \t]*bin(?:ary|aries)?\s(.*?)^[ \t]*(?:gen|int|semi|sos|bounds?|end)[a-z-]*[ \t]*$",
    re.IGNORECASE | re.MULTILINE | re.DOTALL,
)


def inspect_lp(text: str, model: LinearModel) -> list[str]:
    """Refuse what was certainly misread, and return notes on what may be a slip."""
    for name in model.column_names:
        if name.count("(") != name.count(")"):
            raise InputError(
                f"{quoted(name)} is read as the name of a column: the LP format has no "
                "parentheses, so multiply them out"
            )
    columns = set(model.column_names)
    quotients = [name for name in model.column_names if re.fullmatch(r".*/[\d.]+", name)]
    if slips := [name for name in quotients if name.rpartition("/")[0] in columns]:
        raise InputError(f"{some(slips)}: the LP format has no division; write 0.5 x for x/2")
    text = _COMMENT.sub("", text)
    remarks = {
        "the LP format has no division, so these are names of columns": quotients,
        "a bound is given twice, and the later one holds": _bounded_twice(text, columns),
        "binary columns keep the wider bounds that are given for them": _wide_binaries(text, model),
        ROUNDED: list(filter(is_rounded, _NUMBER.findall(text))),
    }
    notes = [f"{remark}: {some(names)}" for remark, names in remarks.items() if names]
    return notes + _unused_columns(model)


def _unused_columns(model: LinearModel) -> list[str]:
    """A misspelt name under Bounds makes a new column, and the intended one stays unbounded."""
    used = (np.diff(model.matrix.indptr) > 0) | (np.array(model.origin.lp_.col_cost_) != 0)
    names = np.array(model.column_names, dtype=object)
    if used.all():
        return []
    hint = suggestion(names[~used][0], names[used])
    return [f"in no constraint and not in the objective: {some(list(names[~used]))}{hint}"]


def _wide_binaries(text: str, model: LinearModel) -> list[str]:
    binary = set(" ".join(_BINARY_SECTION.findall(text)).split())
    wide = np.flatnonzero((model.column_lower < 0) | (model.column_upper > 1)).tolist()
    return [model.column_names[at] for at in wide if model.column_names[at] in binary]


def _bounded_twice(text: str, columns: set[str]) -> list[str]:
    seen: set[tuple[str, str]] = set()
    twice: dict[str, None] = {}
    for line in "\n".join(_BOUNDS_SECTION.findall(text)).split("\n"):
        for bound in _bounds_set_by(line, columns):
            if bound in seen:
                twice[bound[0]] = None
            seen.add(bound)
    return list(twice)


def _bounds_set_by(line: str, columns: set[str]) -> Iterator[tuple[str, str]]:
    parts = [part.strip() for part in _RELATION.split(re.sub(r"(?i)\sfree\s*$", "= 0", line))]
    for left, relation, right in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
        if ">" in relation:
            left, right = right, left
        both = relation.strip("=") == ""
        for name, side in ((left, "upper"), (right, "lower")):
            if name in columns:
                yield from ((name, "lower"), (name, "upper")) if both else [(name, side)]
