"""Bounds on the value of a term with arrays, over many small boxes at once."""

import math
from collections.abc import Callable, Mapping
from functools import reduce

import numpy as np

from verify.implementation.floats import intervals
from verify.implementation.floats.intervals import Interval, exactly
from verify.language.registry import RELATIONS, SETS
from verify.language.terms import Sort, Term, defined
from verify.semantics.errors import no_rule

_FALSE, _TRUE = exactly(0), exactly(1)
_Rule = Callable[..., Interval]


def _of_ends(operation: Callable[..., np.ndarray]) -> _Rule:
    """For an operation that increases with each argument and does not round."""
    return lambda *args: Interval(*(reduce(operation, ends) for ends in zip(*args, strict=True)))


def _sorted(end: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(end).any(axis=0), np.nan, np.sort(end, axis=0)[::-1])


def _matrix_product(left: Interval, right: Interval) -> Interval:
    rows = left.map(lambda end: end[:, None])
    return intervals.total(intervals.multiply(rows, right.map(lambda end: end.swapaxes(0, 1))))


def _inner(left: Interval, right: Interval) -> Interval:
    return intervals.total(intervals.multiply(left, right))


def _negation(truth: Interval) -> Interval:
    return Interval(1 - truth.high, 1 - truth.low)


def _everywhere(truth: Interval) -> Interval:
    return truth.map(lambda end: end.min(axis=-2))


def _constraint(truth: Interval) -> Interval:
    return intervals.only_where(truth.high == 1, _FALSE)


def _cases(*args: Interval) -> Interval:
    return args[0] if len(args) == 1 else intervals.choice(args[0], args[1], _cases(*args[2:]))


def _joined(*parts: Interval) -> Interval:
    count = max(part.low.shape[-1] for part in parts)

    def join(ends: tuple[np.ndarray, ...]) -> np.ndarray:
        rows = (end.reshape(-1, end.shape[-1]) for end in ends)
        return np.concatenate([np.broadcast_to(row, (len(row), count)) for row in rows])

    return Interval(*map(join, zip(*parts, strict=True)))


_RULES: dict[str, _Rule] = {
    **intervals.OF_ONE_NUMBER,
    "let": lambda definition: definition,
    "pi": lambda: exactly(math.pi),
    "inf": lambda: exactly(math.inf),
    "neg": intervals.negate,
    "add": intervals.add,
    "sub": intervals.subtract,
    "mul": intervals.multiply,
    "div": intervals.divide,
    "pow": intervals.power,
    "max": _of_ends(np.maximum),
    "min": _of_ends(np.minimum),
    "cases": _cases,
    "vector": _joined,
    "inner": _inner,
    "norm": intervals.length,
    "length": intervals.length,
    "sum": intervals.total,
    "largest": lambda array: array.map(lambda end: end.max(axis=-2)),
    "sort": lambda array: array.map(_sorted),
    "matmul": _matrix_product,
    "singular_values": lambda re, im=None: intervals.spectrum(re, im, is_eigen=False),
    "eigenvalues": lambda re, im=None: intervals.spectrum(re, im, is_eigen=True),
    "and": lambda *parts: reduce(lambda a, b: intervals.choice(a, b, _FALSE), parts),
    "or": lambda *parts: reduce(lambda a, b: intervals.choice(a, _TRUE, b), parts),
    "not": _negation,
    "all": _everywhere,
    "constraint": _constraint,
}


class Bounds:
    """Evaluates terms on intervals. +∞ is NaN, like every other lack of a value.

    Where a comparison could go either way, both outcomes count. With `takes_ties`, its two sides
    count as equal instead: the bounds are then those of a point on that switch.
    """

    def __init__(self, dim: int, values: Mapping[str, Interval], *, takes_ties: bool) -> None:
        self._dim, self._values, self._takes_ties = dim, values, takes_ties
        self._known: dict[Term, Interval] = {}
        self.met_switch = False
        """Whether some comparison could go either way."""

    def __call__(self, term: Term) -> Interval:
        """Raises `Unsupported`, whatever the values, if there is no rule for a part."""
        if term not in self._known:
            self._known[term] = self._evaluate(term)
        return self._known[term]

    def _evaluate(self, term: Term) -> Interval:
        args = term.args
        match term.head:
            case "name" if term.value in self._values:
                return self._values[term.value]
            case "number":
                is_huge = abs(term.value) > np.finfo(float).max
                return intervals.widened(*exactly(math.inf)) if is_huge else exactly(term.value)
            case "zero":
                return exactly(np.zeros((self._dim, 1)))
            case "entry":
                return self(args[0]).map(lambda end: end[int(term.value)])
            case "gather":
                return _joined(*map(self, args)).map(lambda end: end[term.value])
            case "sign":
                return self._sign(self(args[0]))
            case "apply" if (matrix := defined(args[0])).head == "matrix":
                return _joined(*(_inner(self(row), self(args[1])) for row in matrix.args))
            case "indicator":
                return _constraint(self._contains(defined(args[0]), args[1]))
            case head if head in RELATIONS:
                if args[0].sort is not Sort.VECTOR:
                    return self.relation(head, *map(self, args))
                equal = _everywhere(self.relation("eq", *map(self, args)))
                return equal if head == "eq" else _negation(equal)
            case head if head in _RULES and term.sort is not Sort.OPERATOR:
                return _RULES[head](*map(self, args))
        raise no_rule(term)

    def relation(self, head: str, left: Interval, right: Interval) -> Interval:
        if head in ("gt", "ge"):
            left, right = right, left
        low, high = self._sign(Interval(left.low - right.high, left.high - right.low))
        if head in ("eq", "ne"):
            surely, possibly = (low == 0) & (high == 0), (low <= 0) & (high >= 0)
        else:
            surely, possibly = (
                end < 0 if head in ("lt", "gt") else end <= 0 for end in (high, low)
            )
        truth = intervals.only_where(~np.isnan(low), Interval(1.0 * surely, 1.0 * possibly))
        return _negation(truth) if head == "ne" else truth

    def _sign(self, value: Interval) -> Interval:
        signs = value.map(np.sign)
        is_open = signs.low < signs.high
        self.met_switch |= bool(is_open.any())
        if not self._takes_ties:
            return signs
        tie = np.where(np.isfinite(value.high - value.low), 0, np.nan)  # A pole is no tie.
        return exactly(np.where(is_open, tie, signs.low))

    def _contains(self, region: Term, point: Term) -> Interval:
        if (known := SETS.get(region.head)) and known.condition:
            return self(known.written(known.condition, (point, *region.args), self._dim))
        if region.head != "box":
            raise no_rule(region)
        lower, upper, inside = map(self, (*region.args, point))
        sides = self.relation("le", lower, inside), self.relation("le", inside, upper)
        return _everywhere(_RULES["and"](*sides))
