"""Say by name which bounds are dear to move, and which may not move at all."""

import re
from collections.abc import Iterable, Mapping
from fnmatch import translate
from typing import Any

import numpy as np

from numerics.errors import InputError
from numerics.models.model import LinearModel, float_vector
from numerics.reading.keys import quoted, suggestion

_ALL_OF_A_KIND = {"rows": "row:*", "columns": "column:*"}


def weight_vector(model: LinearModel, weights: Any, hold: Iterable[str] | str) -> np.ndarray:
    """One weight for each column and then each row; a held one is infinite."""
    count = sum(model.matrix.shape)
    if isinstance(weights, Mapping):
        vector = np.ones(count)
        for selector, weight in weights.items():
            vector[select(model, selector)] = float_vector(weight, f"weight of {selector}", 1)
    else:
        vector = float_vector(weights, "weights", count)
    if (vector <= 0).any():
        kind, name = model.unknown(int(np.argmax(vector <= 0)))
        raise InputError(f"the weight of {kind} {quoted(name)} must be greater than 0")
    for selector in [hold] if isinstance(hold, str) else hold:
        vector[select(model, selector)] = np.inf
    return vector


def select(model: LinearModel, selector: str) -> list[int]:
    """The unknowns that `rows`, `columns`, a name, or a pattern with * and ? stands for.

    `row:` or `column:` in front narrows a name or a pattern to that kind.
    """
    prefix, _, pattern = _ALL_OF_A_KIND.get(selector.lower(), selector).partition(":")
    if prefix not in ("row", "column") or not pattern:
        prefix, pattern = "", selector
    unknowns = map(model.unknown, range(sum(model.matrix.shape)))
    names = {at: name for at, (kind, name) in enumerate(unknowns) if prefix in ("", kind)}
    named = [at for at, name in names.items() if name == pattern]
    if len(named) > 1:
        raise InputError(
            f"both a row and a column are named {quoted(pattern)}; "
            "put row: or column: in front of the name"
        )
    # Brackets are common in names, so they stand for themselves.
    wildcard = re.compile(translate(pattern.replace("[", "[[]")))
    if chosen := named or [at for at, name in names.items() if wildcard.match(name)]:
        return chosen
    hint = suggestion(pattern, [*names.values(), *_ALL_OF_A_KIND])
    raise InputError(f"no {prefix or 'row or column'} is named {quoted(pattern)}{hint}")
