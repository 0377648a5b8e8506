"""The keys of a claim, checked for their spelling and the shape of their values."""

import operator
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from numerics.errors import InputError
from verify.language.errors import within
from verify.language.limits import MAX_DIMENSION, MAX_ENTRIES
from verify.language.registry import DECLARATIONS
from verify.language.terms import Sort
from verify.latex import is_latex

SUBJECTS = ("function", "operator", "statement")
FORMULAS = {
    "function": Sort.SCALAR,
    "operator": Sort.OPERATOR,
    "statement": Sort.CONDITION,
    "resolvent": Sort.VECTOR,
    "invariant": Sort.CONDITION,
}
OF_ARRAYS = ("symmetric", "complex", "arrays")
KEYS = (
    "name",
    "dim",
    *OF_ARRAYS,
    "preamble",
    *DECLARATIONS,
    "let",
    "assume",
    *FORMULAS,
    "constant",
)


def dimension(value: object) -> int | None:
    """A positive integer, or None for "any"."""
    if isinstance(value, str):
        word = value.strip().casefold()
        if word == "any":
            return None
        value = Decimal(word) if word.isdecimal() else value
    if isinstance(value, Decimal) and value.is_finite() and value == value.to_integral_value():
        value = int(min(max(value, Decimal(0)), Decimal(MAX_DIMENSION + 1)))
    if isinstance(value, bool) or not hasattr(value, "__index__") or operator.index(value) < 1:
        raise InputError('expected a positive integer or "any"')
    if operator.index(value) > MAX_DIMENSION:
        raise InputError(f'over the limit of {MAX_DIMENSION}; "any" covers every dimension')
    return operator.index(value)


def declares_arrays(table: Mapping[str, Any]) -> bool:
    return isinstance(table.get("dim"), list | tuple) or any(key in table for key in OF_ARRAYS)


def expression(value: object) -> str:
    """Text, or an exact number written without quotes."""
    if isinstance(value, float):
        raise InputError(f'a float is not exact; write it as text, "{value}"')
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal | Fraction):
        raise InputError("expected an expression in quotes")
    try:
        return value if isinstance(value, str) else str(value)
    except ValueError:
        raise InputError("this number has too many digits") from None


def has_latex(value: object) -> bool:
    """Whether a key's text, or one of its entries, is LaTeX."""
    given = value if isinstance(value, list | tuple) else [value]
    return any(isinstance(entry, str) and is_latex(entry) for entry in given)


def beside(folder: Path, table: Mapping[str, Any]) -> dict[str, Any]:
    """The table of a file in this folder, with its `preamble` taken relative to that."""
    is_named = isinstance(table.get("preamble"), str)
    return {**table, "preamble": folder / table["preamble"]} if is_named else dict(table)


def texts(value: object) -> list[str]:
    """A list of texts; one text stands for a list of one."""
    given = [value] if isinstance(value, str) else value
    if not isinstance(given, list | tuple) or not all(isinstance(entry, str) for entry in given):
        raise InputError('expected a list of texts in quotes, such as ["a", "b"]')
    if len(given) > MAX_ENTRIES:
        raise InputError(f"the list is over the limit of {MAX_ENTRIES} entries")
    return list(given)


def entries(table: Mapping[str, Any], key: str) -> list[str]:
    """The texts under a key, which may be left out."""
    with within(f"key '{key}'"):
        return texts(table.get(key, []))
