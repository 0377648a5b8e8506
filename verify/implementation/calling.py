"""Call the code under test, and notice the faults that need no mathematics."""

import inspect
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from numerics.errors import InputError
from verify.implementation.parameters import Parameters
from verify.language.vocabulary import ARGUMENT

ULPS = 200
Kind = inspect.Parameter


class MisbehavedError(Exception):
    """The code gave no usable answer. The message continues "the code ..."."""


class Callee:
    """The code, with each of the claim's names matched to one of its arguments."""

    def __init__(self, code: Callable[..., Any], names: Sequence[str]) -> None:
        if not callable(code):
            raise InputError(f"the code to test must be callable, and {code!r} is not")
        self._code = code
        self._positional, self._keywords = _matched(code, [ARGUMENT, *names])
        self.rounding = ULPS * math.ulp(1)
        """The relative error to expect of the coarsest type that the code has returned."""

    def __call__(self, x: np.ndarray, parameters: Parameters) -> np.ndarray:
        """The answer, as finite floats."""
        given = {ARGUMENT: x, **parameters}
        arrays = {name: v.copy() for name, v in given.items() if isinstance(v, np.ndarray)}
        answer = self._run(given | arrays)
        for name, array in arrays.items():
            if array.tobytes() != np.asarray(given[name]).tobytes():
                raise MisbehavedError(f"overwrites its argument {name}")
        vector = _as_vector(answer, len(x))
        if np.asarray(answer).dtype == np.float32:
            self.rounding = ULPS * float(np.finfo(np.float32).eps)
        return vector

    def _run(self, values: Parameters) -> object:
        try:
            return self._code(
                *(values[name] for name in self._positional),
                **{name: values[name] for name in self._keywords},
            )
        except Exception as error:
            raise MisbehavedError(f"raises {type(error).__name__}: {error}") from error

    def overflows(self, x: np.ndarray, parameters: Parameters) -> bool:
        """Whether a step of the computation exceeds float64, which is no fault of the formula."""
        events = []
        with np.errstate(over="call", call=lambda *event: events.append(event)):
            try:
                self(x, parameters)
            except MisbehavedError as error:
                if isinstance(error.__cause__, OverflowError):
                    return True
        return bool(events)


def _matched(code: Callable[..., Any], names: list[str]) -> tuple[list[str], list[str]]:
    """The names to pass by position and by keyword: like to like, and the rest in order."""
    try:
        signature = inspect.signature(code)
    except ValueError:  # compiled code may have none
        return names, []
    arguments = signature.parameters
    kinds = {argument.kind for argument in arguments.values()}
    unmatched = [name for name in names if name not in arguments]
    positional: list[str] = []
    for argument in arguments.values():
        if argument.kind is Kind.VAR_POSITIONAL:
            positional += [name for name in names if name in unmatched or name == argument.name]
        elif argument.kind in (Kind.POSITIONAL_ONLY, Kind.POSITIONAL_OR_KEYWORD):
            optional = argument.default is not Kind.empty
            if argument.name in names:
                positional.append(argument.name)
            elif unmatched and not (optional and Kind.VAR_KEYWORD in kinds):
                positional.append(unmatched.pop(0))
            else:
                break
    keywords = [name for name in names if name not in positional]
    try:
        signature.bind(*positional, **dict.fromkeys(keywords))
    except TypeError as error:
        raise InputError(
            f"the code must take the arguments ({', '.join(names)}), "
            f"but its signature is {signature}: {error}"
        ) from None
    return positional, keywords


def _as_vector(answer: Any, dim: int) -> np.ndarray:
    try:
        array = np.asarray(answer)
        if answer is None or array.dtype.kind not in "fiuOc":
            raise TypeError
        if array.dtype.kind == "c" and array.imag.any():
            raise MisbehavedError(f"returns the complex value {array}")
        vector = np.array(array.real, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise MisbehavedError(f"returns {answer!r:.60}, which is no array of numbers") from None
    if vector.shape != (dim,):
        raise MisbehavedError(f"returns an array of shape {array.shape}, not ({dim},)")
    if not np.isfinite(vector).all():
        raise MisbehavedError(f"returns {vector.tolist() if dim > 1 else vector[0]}")
    return vector
