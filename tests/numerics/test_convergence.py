from fractions import Fraction
from itertools import accumulate

import pytest

import numerics as n

SPACE = n.Multiprecision(120)
MP = SPACE.context


def vectors(numbers):
    return [SPACE.vector([number]) for number in numbers]


def partial_sums(exponent):
    return vectors(accumulate((MP.mpf(k) ** -exponent for k in range(1, 801)), initial=0))


@pytest.mark.parametrize("exponent", [2, 4.5])
def test_a_power_law_is_fitted_and_summed(exponent):
    found = n.extrapolate(SPACE, partial_sums(exponent))
    assert (found.rate.kind, found.rate.value) == ("power", pytest.approx(exponent - 1, abs=1e-6))
    assert found.digits >= 25
    assert abs(found.limit[0] - MP.zeta(exponent)) <= MP.mpf(10) ** -found.digits


@pytest.mark.parametrize("exponent", [1.1, 1.37, 2.718, 3.05])
def test_an_exponent_that_defeats_the_method_claims_no_false_digits(exponent):
    found = n.extrapolate(SPACE, partial_sums(exponent))
    assert not found.digits or abs(found.limit[0] - MP.zeta(exponent)) <= 10.0**-found.digits


@pytest.mark.parametrize("ratio", [Fraction(9, 10), Fraction(-1, 2)])
def test_a_geometric_law_is_fitted_and_summed(ratio):
    found = n.extrapolate(SPACE, vectors(3 + ratio**k for k in range(60)))
    assert (found.rate.kind, found.rate.value) == ("geometric", pytest.approx(abs(ratio)))
    assert found.digits >= 100
    assert abs(found.limit[0] - 3) < 1e-100


@pytest.mark.parametrize(
    "term", [lambda k: (-1) ** k, lambda k: k, lambda k: 2**k, lambda k: k % 5, MP.sqrt]
)
def test_a_sequence_without_a_limit_has_no_digits(term):
    assert n.extrapolate(SPACE, vectors(map(term, range(61)))).digits == 0


def test_a_sequence_that_comes_to_rest():
    assert str(n.fit_rate(SPACE, vectors(min(k, 3) for k in range(50)))) == "exact from step 3"


def test_too_few_terms_are_refused():
    with pytest.raises(n.InputError, match="at least 40 terms"):
        n.fit_rate(SPACE, vectors(range(5)))
