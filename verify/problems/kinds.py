"""Tell which kind of problem a file holds."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from numerics.errors import InputError
from numerics.models.files.formats import is_model_file
from numerics.models.model import LinearModel
from numerics.reading.arrays import is_array_file
from numerics.reading.keys import canonical_keys
from numerics.reading.toml import read_toml
from verify.problems.box_and_affine import BoxAndAffine, read_box_and_affine

_KINDS = "a problem has either the keys dim, A, B, start or the keys L, b, lower, upper, z"
# Keys match in any case, so b and B belong to both kinds.
_OF_OPERATORS = ("dim", "A", "start")
_OF_BOX = ("L", "lower", "upper", "z")


@dataclass(frozen=True)
class TwoOperators:
    """The table of a file with the keys dim, A, B and start."""

    table: Mapping[str, Any]
    notes: tuple[str, ...] = ()


Problem: TypeAlias = TwoOperators | BoxAndAffine | LinearModel


def read_problem(path: Path) -> Problem:
    if is_model_file(path):
        from numerics.models.files.reader import read_model

        return read_model(path)
    if is_array_file(path.name) and not path.name.lower().endswith(".txt"):
        raise InputError(f'{path}: an array is not a problem; name it in one, as L = "{path.name}"')
    try:
        table = read_toml(path)
    except InputError as error:
        if path.is_file() and ".toml" not in path.name.lower():
            raise InputError(f"{error}; if it is a model, end its name in .mps or .lp") from None
        raise
    if "claim" in map(str.lower, table):
        raise InputError(f"{path}: this file holds claims, so it is for `resolvent check`")
    keys = canonical_keys(table, (*_OF_OPERATORS, *_OF_BOX, "b", "B"), where=str(path))
    of_operators = [key for key in _OF_OPERATORS if key in keys]
    of_box = [key for key in _OF_BOX if key in keys]
    if of_operators and of_box:
        mixed = f"'{of_operators[0]}' and '{of_box[0]}' do not go together"
        raise InputError(f"{path}: {mixed}; {_KINDS}")
    if of_box:
        return read_box_and_affine(table, path)
    if not of_operators:
        raise InputError(f"{path}: no problem found; {_KINDS}")
    if "dim" not in keys and isinstance(keys.get("A"), list):
        raise InputError(f"{path}: the matrix of an affine set has the key 'L'; {_KINDS}")
    return TwoOperators(table)
