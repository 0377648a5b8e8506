"""The inputs that the user wants tried."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from numerics.errors import InputError
from verify.implementation.coordinates import flattened, symmetrised
from verify.implementation.definition import Definition
from verify.implementation.parameters import Parameters
from verify.language.space import Space
from verify.language.vocabulary import ARGUMENT


def require_examples(examples: object, names: Sequence[str]) -> None:
    if not isinstance(examples, list | tuple) or not all(isinstance(e, Mapping) for e in examples):
        raise InputError('examples: expected a list such as [{"x": [1, 2], "t": 0.5}]')
    for position, example in enumerate(examples, start=1):
        if set(example) != {ARGUMENT, *names}:
            wanted, given = ", ".join([ARGUMENT, *names]), ", ".join(map(str, example))
            raise InputError(f"example {position}: expected values of {wanted}, found {given}")


def shape_of(example: Mapping[str, Any]) -> tuple[int, ...]:
    return _numbers(example, ARGUMENT).shape or (1,)


def read_example(
    example: Mapping[str, Any], definition: Definition
) -> tuple[Parameters, np.ndarray]:
    """The parameters and x, in flat coordinates."""
    values: dict[str, Any] = {}
    for name in (*definition.names, ARGUMENT):
        array, space = _numbers(example, name), definition.spaces.get(name, Space((1,)))
        if (array.shape or (1,)) != space.shape:
            wanted = f"the shape {space.shape}" if name in definition.spaces else "one entry"
            raise InputError(f"{name} must have {wanted}, and has the shape {array.shape}")
        if array.imag.any() and not space.is_complex:
            raise InputError(f"{name} must be real")
        flat = flattened(space, array.reshape(space.shape))
        if not np.allclose(flat, nearest := symmetrised(space, flat), 0, 1e-12 * abs(flat).max()):
            raise InputError(f"{name} must be symmetric")
        values[name] = nearest if name in definition.spaces else float(flat[0])
    x = values.pop(ARGUMENT)
    return values, x


def _numbers(example: Mapping[str, Any], name: str) -> np.ndarray:
    try:
        array = np.array(example[name], dtype=complex)
    except (TypeError, ValueError, OverflowError):
        array = np.array(np.nan)
    if not array.size or not np.isfinite(array).all():
        raise InputError(f"{name} must be a finite number, or an array of them")
    return array
