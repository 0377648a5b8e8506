"""The cases of a symbolic run are a partition, and each agrees with the run on numbers."""

import itertools
from fractions import Fraction

import pytest
import sympy

from verify.algebra.case import explore
from verify.algebra.symbolic import SymbolicNumbers

a, b = sympy.symbols("a b")


def clipped(a, b):
    return min(max(a, -abs(b)), abs(b))


def with_ties(a, b):
    if a * b == 0:
        return a + b
    return a / b if a * a >= b * b else b / a


def with_squares(a, b):
    return a if (a - b) ** 2 * b > 0 else b if a == b * b else -a


@pytest.mark.parametrize("program", [clipped, with_ties, with_squares])
def test_each_point_is_in_exactly_one_case_and_gets_its_value(program):
    def run(case):
        numbers = SymbolicNumbers(case)
        return case.normal(program(numbers.symbol("a"), numbers.symbol("b")).expr).expr

    cases = list(explore(run))
    for point in itertools.product(map(Fraction, ("-2", "-1", "0", "1/2", "1", "4")), repeat=2):
        values = dict(zip((a, b), map(sympy.Rational, point), strict=True))
        (value,) = [v for case, v in cases if all(fact.subs(values) for fact in case.facts)]
        assert value.subs(values) == program(*point)


def test_a_denominator_is_checked_before_it_cancels():
    def run(case):
        value = SymbolicNumbers(case).symbol("a")
        try:
            return (value / value).expr
        except ZeroDivisionError:
            return "undefined"

    assert {result for _, result in explore(run)} == {1, "undefined"}


def test_a_square_leaves_a_root_with_its_sign():
    def run(case):
        numbers = SymbolicNumbers(case)
        return numbers.sqrt(4 * numbers.symbol("a") ** 2).expr

    assert {result for _, result in explore(run)} == {2 * a, -2 * a}
