"""The zero of an increasing function of one number, to the precision of the arithmetic."""

from collections.abc import Callable

from numerics.arithmetic import Arithmetic, Floating, Scalar
from numerics.errors import InputError


class NoClosedFormError(InputError):
    """An exact arithmetic was asked for a resolvent that can only be found numerically."""


def floating(arithmetic: Arithmetic, operator: str) -> Floating:
    """Return the arithmetic if it can iterate to a limit; otherwise refuse the operator by name."""
    if not isinstance(arithmetic, Floating):
        raise NoClosedFormError(f"the resolvent of {operator} has no closed form")
    return arithmetic


def increasing_root(
    arithmetic: Floating, function: Callable[[Scalar], Scalar], low: Scalar, high: Scalar
) -> Scalar:
    """Find the zero in [low, high], with 0 < low, by secant steps kept safe by bisection."""
    old, new = (low, function(low)), (high, function(high))
    if old[1] >= 0 or new[1] <= 0:
        return low if old[1] >= 0 else high
    before_last = last = 2 * high
    while True:
        (a, at_a), (b, at_b) = old, new
        guess = b - at_b * (b - a) / (at_b - at_a) if at_a != at_b else low
        if at_a != at_b and abs(guess - b) <= 4 * arithmetic.epsilon * b:
            return b
        if not low < guess < high or 2 * abs(guess - b) > before_last:
            # The geometric mean, since the bracket may span many orders of magnitude.
            guess = arithmetic.sqrt(low) * arithmetic.sqrt(high)
        before_last, last = last, abs(guess - b)
        old, new = new, (guess, function(guess))
        low, high = (guess, high) if new[1] < 0 else (low, guess)
        if high - low <= 8 * arithmetic.epsilon * high:
            return guess
