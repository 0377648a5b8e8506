"""What each of NumPy's functions does, on arrays of entries.

A rule takes only the arguments that it understands; any other makes the call untraceable. NumPy
itself moves the entries about, so shapes, broadcasting and views are its own.
"""

import math
import sys
from functools import partial, reduce
from itertools import accumulate
from typing import Any

import numpy as np

from verify.tracing.ndarrays import entries
from verify.tracing.ndarrays.entries import RECORDER, UNSET, Entry, compare, total
from verify.tracing.ndarrays.lanes import (
    Rule,
    absolute,
    add,
    along,
    argsort,
    dot,
    each,
    first_extreme,
    is_nonzero,
    length,
    maximum,
    minimum,
    multiply,
    norm,
    objects,
    reduction,
    sort,
    square,
    subtract,
    summed,
)


def _hypot(left: Entry, right: Entry) -> Entry:
    if not (entries.is_finite(left) and entries.is_finite(right)):
        RECORDER.get().refuse("the code takes hypot of a value that is not finite")
    return length([left, right])


def _skipping_nan(extreme: Rule) -> Rule:
    return lambda a, b: b if entries.is_nan(a) else a if entries.is_nan(b) else extreme(a, b)


ENTRYWISE: dict[Any, Rule] = {
    **{ufunc: partial(entries.elementary, head) for head, ufunc in entries.UFUNCS.items()},
    np.add: add,
    np.subtract: subtract,
    np.multiply: multiply,
    np.divide: entries.divide,
    np.reciprocal: partial(entries.divide, 1),
    np.negative: partial(total, "neg"),
    np.positive: lambda entry: entry,
    np.conjugate: lambda entry: entry,
    np.absolute: absolute,
    np.fabs: absolute,
    np.maximum: maximum,
    np.minimum: minimum,
    np.fmax: _skipping_nan(maximum),
    np.fmin: _skipping_nan(minimum),
    np.copysign: entries.copysign,
    np.power: entries.power,
    np.square: square,
    np.hypot: _hypot,
    np.expm1: lambda entry: subtract(total("exp", entry), 1),
    np.log1p: lambda entry: entries.elementary("log", add(1, entry)),
    np.less: partial(compare, "lt"),
    np.less_equal: partial(compare, "le"),
    np.equal: partial(compare, "eq"),
    np.not_equal: partial(compare, "ne"),
    np.greater_equal: partial(compare, "ge"),
    np.greater: partial(compare, "gt"),
    np.isfinite: entries.is_finite,
    np.isnan: entries.is_nan,
    np.isinf: lambda entry: not entries.is_finite(entry) and not entries.is_nan(entry),
}


def _entrywise(ufunc: np.ufunc) -> Rule:
    def rule(*operands: Any, out: Any = None, where: Any = True) -> Any:
        if len(operands) != ufunc.nin or (out is None and where is not True):
            raise TypeError("where= leaves entries unset without out=")
        result = each(ENTRYWISE[ufunc], *operands)
        if out is None:
            return result
        (out,) = out if isinstance(out, tuple) else (out,)
        np.copyto(out, objects(result), where=where)
        return out

    return rule


def _clip(a: Any, a_min: Any = None, a_max: Any = None, out: Any = None, **named: Any) -> Any:
    lower, upper = named.pop("min", a_min), named.pop("max", a_max)
    raised = each(maximum, a, -math.inf if lower is None else lower)
    return RULES[np.minimum](raised, math.inf if upper is None else upper, out=out, **named)


def _nan_to_num(x: Any, *, nan: Any = 0, posinf: Any = None, neginf: Any = None) -> Any:
    def replaced(entry: Entry) -> Entry:
        if entries.is_finite(entry):
            return entry
        if entries.is_nan(entry):
            return nan
        given = posinf if entry > 0 else neginf
        return math.copysign(sys.float_info.max, entry) if given is None else given

    return each(replaced, x)


def _truths(a: Any) -> np.ndarray:
    is_plain = isinstance(a, np.ndarray) and a.dtype != object
    return np.asarray(a if is_plain else each(is_nonzero, a), dtype=bool)


def _where(condition: Any, *sides: Any) -> Any:
    return np.where(_truths(condition), *map(objects, sides))


def _select(condlist: Any, choicelist: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = _where(condition, choice, default)
    return default


def _array(a: Any, dtype: Any = None, *, copy: Any = True, ndmin: int = 0) -> Any:
    if copy is not True:
        raise TypeError("use asarray where no copy is wanted")
    return np.array(a, dtype=object, ndmin=ndmin)


def _on_truths(function: Rule) -> Rule:
    return lambda a, axis=None: function(_truths(a), axis)


def _full(shape: Any, fill_value: Any, dtype: Any = None) -> Any:
    result = np.empty(shape, dtype=object)
    result[...] = objects(fill_value)
    return result


def _full_like(a: Any, fill_value: Any, dtype: Any = None) -> Any:
    result = np.empty_like(objects(a))
    result[...] = objects(fill_value)
    return result


def _filled(fill: Rule, value: Entry) -> Rule:
    return lambda like, dtype=None: fill(like, value)


def _joining(function: Rule) -> Rule:
    return lambda parts, *axis, **named: function(list(map(objects, parts)), *axis, **named)


def _moving(function: Rule) -> Rule:
    return lambda a, *args, **named: function(objects(a), *args, **named)


def _diff(a: Any, /) -> Any:
    return each(subtract, objects(a)[..., 1:], objects(a)[..., :-1])


MAKERS: dict[Any, Rule] = {
    np.array: _array,
    np.copy: lambda a: objects(a).copy("K"),
    np.eye: lambda n, /: np.eye(n).astype(object),
    np.full: _full,
    np.full_like: _full_like,
    **{f: _filled(_full, v) for f, v in ((np.zeros, 0), (np.ones, 1), (np.empty, UNSET))},
    np.zeros_like: _filled(_full_like, 0),
    np.ones_like: _filled(_full_like, 1),
    np.empty_like: _filled(_full_like, UNSET),
}
"""Those that make a new array, into which the code may then write symbols."""

_MOVING = (
    np.reshape, np.ravel, np.transpose, np.swapaxes, np.moveaxis, np.squeeze, np.expand_dims,
    np.flip, np.flipud, np.fliplr, np.roll, np.tile, np.repeat, np.take, np.take_along_axis,
    np.diag,
)  # fmt: skip

RULES: dict[Any, Rule] = {
    **{ufunc: _entrywise(ufunc) for ufunc in ENTRYWISE},
    **MAKERS,
    **{function: _moving(function) for function in _MOVING},
    **{f: _joining(f) for f in (np.concatenate, np.stack, np.hstack, np.vstack, np.column_stack)},
    **{function: _on_truths(function) for function in (np.any, np.all, np.count_nonzero)},
    **dict.fromkeys((np.asarray, np.asanyarray), lambda a, dtype=None: objects(a)),
    np.ascontiguousarray: lambda a, dtype=None: np.ascontiguousarray(objects(a)),
    np.atleast_1d: lambda a, /: np.atleast_1d(objects(a)),
    np.real: objects,
    np.append: lambda a, b, axis=None: np.append(objects(a), objects(b), axis),
    np.sum: reduction(summed),
    np.prod: reduction(lambda lane: reduce(multiply, lane, 1)),
    np.mean: reduction(lambda lane: entries.divide(summed(lane), len(lane))),
    **dict.fromkeys((np.max, np.amax), reduction(partial(reduce, maximum))),
    **dict.fromkeys((np.min, np.amin), reduction(partial(reduce, minimum))),
    np.argmax: reduction(partial(first_extreme, "gt")),
    np.argmin: reduction(partial(first_extreme, "lt")),
    np.cumsum: lambda a, axis=None: along(lambda lane: list(accumulate(lane, add)), a, axis),
    np.diff: _diff,
    np.sort: sort,
    np.argsort: argsort,
    np.linalg.norm: norm,
    np.dot: dot,
    np.matmul: dot,
    np.inner: lambda a, b, /: dot(a, objects(b).T),
    np.vdot: lambda a, b, /: dot(objects(a).ravel(), objects(b).ravel()),
    np.outer: lambda a, b, /: each(multiply, objects(a).reshape(-1, 1), objects(b).ravel()),
    np.clip: _clip,
    np.where: _where,
    np.select: _select,
    np.nan_to_num: _nan_to_num,
}
