from fractions import Fraction
from itertools import islice

import pytest

import numerics
from numerics.experiments import rate
from numerics.experiments.examples import two_balls


def test_the_fitted_exponents_are_the_predicted_ones(monkeypatch):
    monkeypatch.setattr(rate, "GEOMETRIES", 6)
    monkeypatch.setattr(rate, "STEPS", 400)
    rows = numerics.run_experiment("rate").tables[0].rows
    assert len(rows) == 6
    for row in rows:
        gamma = abs(row["γ"])
        assert row["fitted"] == pytest.approx(gamma / (gamma - row["r"] - 1), rel=1e-3)


def test_one_step_follows_the_linearised_recurrence():
    """From (−s, −sin θ + η) the shadow is off by η/s, and η shrinks by 2λ(1 + r)η/s."""
    space = numerics.Multiprecision(80)
    example = two_balls(space, half_turns=Fraction(1, 6), gamma=Fraction(-9), radius=Fraction(2))
    s, eta = 10**10, Fraction(1, 10**20)
    run = numerics.douglas_rachford(
        example.a, example.b, [-s, eta - Fraction(1, 2)], Fraction(3, 4)
    )
    first, second = islice(run, 2)
    unit = space.number(eta / s)
    assert first.shadow[1] / unit == pytest.approx(1, rel=1e-8)
    assert (first.governing - second.governing)[1] / unit == pytest.approx(4.5, rel=1e-8)
