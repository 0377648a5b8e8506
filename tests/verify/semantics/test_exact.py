from fractions import Fraction

import mpmath
import pytest

from verify.semantics.errors import Unsupported
from verify.semantics.exact import Exact, NearlyExact, approximation

EXACT = Exact()
TINY = Fraction(1, 10**300)


def root(value, arithmetic=EXACT):
    return arithmetic.sqrt(Fraction(value))


def test_equal_radicals_are_equal():
    assert root(2) + root(3) == EXACT.sqrt(5 + 2 * root(6))
    assert root(Fraction(9, 4)) == Fraction(3, 2)


def test_a_difference_far_below_the_working_precision_keeps_its_sign():
    assert root(2) * root(2) < 2 + TINY
    assert root(2) * root(2) > 2 - TINY
    assert root(2, NearlyExact()) * root(2, NearlyExact()) == 2 + TINY


def test_a_tie_that_algebra_cannot_show_is_not_guessed():
    sevenths = (EXACT.elementary("cos", k * EXACT.pi() / 7) for k in (1, 3, 5))
    with pytest.raises(Unsupported):
        bool(sum(sevenths) == Fraction(1, 2))


@pytest.mark.parametrize("function", ["exp", "log", "sin", "cos", "lambertw"])
def test_elementary_functions_agree_with_mpmath(function):
    value = approximation(EXACT.elementary(function, Fraction(7, 3)))
    with mpmath.workdps(120):
        expected = getattr(mpmath, function)(mpmath.mpf(7) / 3)
        assert abs(mpmath.mpf(value.numerator) / value.denominator - expected) < 1e-100
