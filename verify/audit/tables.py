"""The tables of a ledger's files, checked for their keys and the shape of their values."""

from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from numerics.errors import InputError
from numerics.reading.keys import canonical_keys, quoted, suggestion
from verify.outcome import Verdict

T = TypeVar("T")
Table = dict[str, Any]


def keyed(value: object, keys: Collection[str], where: str) -> Table:
    return canonical_keys(as_table(value, where), keys, where=where)


def as_table(value: object, where: str) -> Table:
    if not isinstance(value, dict):
        raise InputError(f"{where}: expected a table")
    return value


def listed(table: Table, key: str) -> list[Any]:
    """The entries under a key; one entry stands for a list of one."""
    value = table.get(key, [])
    return value if isinstance(value, list) else [value]


def text(table: Table, key: str, default: str | None = None) -> str:
    value = table.get(key, default)
    if value is None:
        raise InputError(f"the key '{key}' is missing")
    if not isinstance(value, str) or not (value.strip() or default == ""):
        raise InputError(f"key '{key}': expected text in quotes")
    return " ".join(value.split())


def verdict(table: Table, default: str | None = None) -> Verdict:
    verdicts = {verdict.value: verdict for verdict in Verdict}
    return look_up(text(table, "verdict", default), verdicts, "verdict")


def look_up(name: object, known: Mapping[str, T], kind: str) -> T:
    if not isinstance(name, str) or name not in known:
        raise InputError(f"there is no {kind} {quoted(str(name))}{suggestion(str(name), known)}")
    return known[name]
