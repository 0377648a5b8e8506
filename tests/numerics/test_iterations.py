from fractions import Fraction
from itertools import islice

import pytest

import numerics as n

SPACE = n.Float64()
# On the line: A = Id on [1, 2], and B is the normal cone of [4, 5]. The gap is −2.
A = n.constrained(n.ScaledIdentity(SPACE, 1), n.Box(SPACE, [1], [2]))
B = n.NormalCone(n.Box(SPACE, [4], [5]))


def test_the_first_steps_are_those_worked_by_hand():
    steps = islice(n.douglas_rachford(A, B, [0], Fraction(1, 4)), 3)
    values = [(step.governing[0], step.shadow[0], step.partner[0]) for step in steps]
    assert values == [(0, 1, 4), (1.5, 1, 4), (3, 1.5, 4)]
    assert [step.governing[0] for step in islice(n.peaceman_rachford(A, B, [0]), 3)] == [0, 6, 10]


@pytest.mark.parametrize("relaxation", [0.25, 0.9, 1])
def test_both_estimates_tend_to_the_gap(relaxation):
    *_, last = islice(n.douglas_rachford(A, B, [0], relaxation), 1001)
    assert n.gap_from_difference(last)[0] == -2
    assert n.gap_from_drift(last, 1000, relaxation)[0] == pytest.approx(-2, abs=0.01)


@pytest.mark.parametrize("relaxation", [0, 1.01, float("nan")])
def test_a_bad_relaxation_is_refused_at_the_call(relaxation):
    with pytest.raises(n.InputError, match="relaxation"):
        n.douglas_rachford(A, B, [0], relaxation)
