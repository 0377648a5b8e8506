"""Match the keys and names that people type with those that are known."""

import difflib
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TypeVar

from numerics.errors import InputError

Value = TypeVar("Value")

_LONGEST_QUOTE = 60


def canonical_keys(
    table: Mapping[str, Value], known: Collection[str], *, where: str
) -> dict[str, Value]:
    """The table with its keys spelt as in `known`, whatever their case.

    An unknown key, or one given twice, is refused with a message that starts with `where`.
    """
    spelling = {key.casefold(): key for key in known}
    typed_as: dict[str, str] = {}
    for typed in table:
        key = typed if typed in known else spelling.get(typed.strip().casefold())
        if key is None:
            hint = suggestion(typed, known) or f"; the keys are {', '.join(known)}"
            raise InputError(f"{where}: unknown key {quoted(typed)}{hint}")
        if key in typed_as:
            twice = f"{quoted(typed_as[key])} and {quoted(typed)}"
            raise InputError(f"{where}: the key '{key}' is given twice, as {twice}")
        typed_as[key] = typed
    return {key: table[typed] for key, typed in typed_as.items()}


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message, "; did you mean 'x'?", or "" if nothing known is close to `word`."""
    spelling = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word[:_LONGEST_QUOTE].casefold(), spelling, n=1)
    return f"; did you mean {quoted(spelling[close[0]])}?" if close else ""


def quoted(text: str) -> str:
    """A user's text as a message shows it: in quotes, short, and with control codes escaped."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")


def some(names: Sequence[str], most: int = 4) -> str:
    """The first few names in quotes, and a count of the rest."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + rest
