"""Interval arithmetic on arrays, widened by a few units in the last place at each step.

The last axis runs over the points that are evaluated together. NaN marks an expression that has
no value anywhere in the interval; one that has a value in a part is bounded on that part.
A truth value is an interval within [0, 1].
"""

import math
from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np

from verify.language.registry import FUNCTIONS
from verify.language.registry.functions import RealFunction

ROUNDING = 4 * math.ulp(1)
_HUGE = 1e300


class Interval(NamedTuple):
    low: np.ndarray
    high: np.ndarray

    def map(self, change: Callable[[np.ndarray], np.ndarray]) -> "Interval":
        return Interval(change(self.low), change(self.high))

    @property
    def middle(self) -> np.ndarray:
        return (self.low + self.high) / 2


def exactly(value: float | np.ndarray) -> Interval:
    array = np.array(value, dtype=float, ndmin=1)
    return Interval(array, array)


def widened(low: np.ndarray, high: np.ndarray) -> Interval:
    """Neither end overflows inward, so ∞ − ∞ never arises."""
    low, high = np.minimum(low, _HUGE), np.maximum(high, -_HUGE)
    return Interval(low - ROUNDING * np.abs(low), high + ROUNDING * np.abs(high))


def negate(a: Interval) -> Interval:
    return Interval(-a.high, -a.low)


def add(a: Interval, b: Interval) -> Interval:
    return widened(a.low + b.low, a.high + b.high)


def subtract(a: Interval, b: Interval) -> Interval:
    return widened(a.low - b.high, a.high - b.low)


def multiply(a: Interval, b: Interval) -> Interval:
    corners = np.array([p * q for p in a for q in b])
    if np.isnan(corners).any():  # 0 × ∞ stands for 0 × a large number.
        corners = np.where(np.isnan(corners) & ~np.isnan(a.low) & ~np.isnan(b.low), 0, corners)
    return widened(corners.min(axis=0), corners.max(axis=0))


def divide(a: Interval, b: Interval) -> Interval:
    meets_zero = (b.low <= 0) & (b.high >= 0)
    low = np.where(meets_zero & (b.low < 0), -np.inf, 1 / b.high)
    high = np.where(meets_zero & (b.high > 0), np.inf, 1 / b.low)
    return multiply(a, only_where((b.low != 0) | (b.high != 0), Interval(low, high)))


def absolute(a: Interval) -> Interval:
    return Interval(np.maximum(np.maximum(a.low, -a.high), 0), np.maximum(-a.low, a.high))


def power(base: Interval, exponent: Interval) -> Interval:
    def of_positive_part(a: Interval) -> Interval:
        part = within(a, 0, math.inf)
        corners = np.array([p**q for p in part for q in exponent])
        is_defined = ~np.isnan(part.low) & ~np.isnan(exponent.low)
        return only_where(is_defined, widened(corners.min(axis=0), corners.max(axis=0)))

    whole = np.ceil(exponent.low)
    mirror = only_where(whole <= exponent.high, of_positive_part(negate(base)))
    is_odd = whole % 2 == 1
    negative = (np.where(is_odd, *ends) for ends in zip(negate(mirror), mirror, strict=True))
    return hull(of_positive_part(base), Interval(*negative))


def total(a: Interval) -> Interval:
    """The sum along the last axis but one."""
    low, high = a.map(lambda end: np.clip(end, -_HUGE, _HUGE))
    error = ROUNDING * math.sqrt(len(a.low.T[0]))
    return widened(
        (a.low - error * np.abs(low)).sum(axis=-2), (a.high + error * np.abs(high)).sum(axis=-2)
    )


def length(a: Interval) -> Interval:
    return widened(*total(absolute(a).map(np.square)).map(np.sqrt))


def only_where(holds: np.ndarray, a: Interval) -> Interval:
    return a.map(lambda end: np.where(holds, end, np.nan))


def within(a: Interval, least: float, most: float) -> Interval:
    inside = a.map(lambda end: np.clip(end, least, most) + 0.0)
    return only_where((a.high >= least) & (a.low <= most), inside)


def hull(a: Interval, b: Interval) -> Interval:
    return Interval(np.fmin(a.low, b.low), np.fmax(a.high, b.high))


def choice(condition: Interval, then: Interval, otherwise: Interval) -> Interval:
    return hull(only_where(condition.high == 1, then), only_where(condition.low == 0, otherwise))


def spectrum(real: Interval, imaginary: Interval | None, *, is_eigen: bool) -> Interval:
    """Eigenvalues of a Hermitian matrix, or singular values. By Weyl, neither moves further than
    the matrix does."""
    matrix, squares = real.middle, np.square(real.high - real.low)
    if imaginary is not None:
        matrix = matrix + 1j * imaginary.middle
        squares = squares + np.square(imaginary.high - imaginary.low)
    matrices = np.moveaxis(matrix, -1, 0)
    radius = np.sqrt(squares.sum(axis=(0, 1))) / 2
    radius += 4 * ROUNDING * np.linalg.norm(matrices, axis=(1, 2))
    is_bounded, is_defined = np.isfinite(radius), ~np.isnan(real.low).any(axis=(0, 1))
    matrices, radius = np.where(is_bounded[:, None, None], matrices, 0), np.fmin(radius, np.inf)
    if is_eigen:
        hermitian = (matrices + matrices.mT.conj()) / 2
        is_defined = is_defined & (np.linalg.norm(matrices - hermitian, axis=(1, 2)) <= radius)
        values = np.linalg.eigvalsh(hermitian).T[::-1]
    else:
        values = np.linalg.svd(matrices, compute_uv=False).T
    low = values - radius if is_eigen else np.maximum(values - radius, 0)
    return only_where(is_defined, Interval(low, values + radius))


def _piecewise_monotone(
    known: RealFunction, function: Callable[[np.ndarray], np.ndarray]
) -> Callable[[Interval], Interval]:
    """Its extremes are at the ends, or at turning points between them."""

    def bounds(a: Interval) -> Interval:
        a = within(a, *known.domain.floats if known.domain else (-math.inf, math.inf))
        turns = (np.clip(point, *a) for point in known.turning_points or ())
        values = [function(point) for point in (*a, *turns)]
        return widened(reduce(np.minimum, values), reduce(np.maximum, values))

    return bounds


def _wave(function: Callable[[np.ndarray], np.ndarray]) -> Callable[[Interval], Interval]:
    def bounds(a: Interval) -> Interval:
        value, radius = function(np.nan_to_num(a.middle)), (a.high - a.low) / 2
        return widened(np.maximum(value - radius, -1), np.minimum(value + radius, 1))

    return bounds


def _lambertw(values: np.ndarray) -> np.ndarray:
    from scipy.special import lambertw

    return np.where(values == -1 / math.e, -1, lambertw(values).real)


OF_ONE_NUMBER: dict[str, Callable[[Interval], Interval]] = {
    **{
        head: _piecewise_monotone(known, known.ufunc)
        for head, known in FUNCTIONS.items()
        if known.derivative and known.ufunc and known.turning_points is not None
    },
    "abs": absolute,
    "lambertw": _piecewise_monotone(FUNCTIONS["lambertw"], _lambertw),
    "sin": _wave(np.sin),
    "cos": _wave(np.cos),
}
