import math
from fractions import Fraction
from itertools import count

import numpy as np
import pytest

import numerics
import verify
from verify.decision import decide
from verify.language.printing import to_text

ABS = {"dim": 1, "scalars": ["t"], "assume": ["t > 0"], "function": "t*abs(x)"}
ZERO = {"dim": "any", "operator": "0*Id"}


def outcome(code, keys):
    return decide(verify.claim_from_code(code, **keys))


def on_numbers(prox):
    return lambda arithmetic, x, t: arithmetic.vector([prox(arithmetic.entries(x)[0], t)])


@pytest.mark.parametrize(
    "prox",
    [
        lambda x, t: max(x - t, 0) + min(x + t, 0),
        lambda x, t: 0 if abs(x) <= t else x - t * x / abs(x),
        lambda x, t: x * max(1 - t / abs(x), 0) if x else x,
        lambda x, t: Fraction(1, 2) * (2 * x + abs(x - t) - abs(x + t)) if x**2 > t * t else 0,
    ],
)
def test_right_code_is_proved_however_it_branches(prox):
    assert outcome(on_numbers(prox), ABS).verdict == "proved"


def test_a_fault_at_one_point_is_found():
    found = outcome(on_numbers(lambda x, t: x * max(1 - t / abs(x), 0)), ABS)
    assert (found.verdict, found.counterexample["x"]) == ("refuted", "0")


def test_every_branch_is_followed():
    def prox(x, t):
        return x - t if x > t else x + t if x < -t else t if 7 * x == t else 0

    assert outcome(on_numbers(prox), ABS).verdict == "refuted"


@pytest.mark.parametrize(("bound", "verdict"), [(-1, "proved"), (0, "refuted")])
def test_an_exception_counts_only_where_it_can_happen(bound, verdict):
    def code(arithmetic, x):
        if arithmetic.norm(x) <= bound:
            raise ValueError
        return x

    assert outcome(code, ZERO).verdict == verdict


@pytest.mark.parametrize(("shift", "verdict"), [(1, "proved"), (0, "refuted")])
def test_an_unused_division_must_be_defined(shift, verdict):
    def code(arithmetic, x):
        _ = x / (arithmetic.norm(x) + shift)
        return x

    assert outcome(code, ZERO).verdict == verdict


def test_the_formula_can_be_read_back():
    keys = {"dim": "any", "vectors": ["c"], "operator": "N(ball(c, 2/3))"}
    traced = verify.claim_from_code(
        lambda arithmetic, x, c: numerics.Ball(arithmetic, c, Fraction(2, 3)).project(x), **keys
    )
    assert decide(verify.claim(**keys, resolvent=to_text(traced.resolvent))).verdict == "proved"


def endless(arithmetic, x):
    while arithmetic.norm(x) > 1:
        x = x / 2
    return x


def changeable(arithmetic, x, calls=count()):  # noqa: B008
    return x if arithmetic.norm(x) > next(calls) else -x


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (lambda arithmetic, x: 0.1 * x, r"Fraction\('0.1'\)"),
        (lambda arithmetic, x: math.sqrt(arithmetic.norm(x)) * x, "looks inside"),
        (lambda arithmetic, x: np.linalg.norm(x) * x, "looks inside"),
        (lambda arithmetic, x: x if x == x else -x, "looks inside"),
        (lambda arithmetic, x: arithmetic.entries(x), "'dim' must be a number"),
        (lambda arithmetic, x: arithmetic.norm(x), "a number in the place of a vector"),
        (lambda arithmetic, x: None, "NoneType in the place of a vector"),
        (endless, "no closed form"),
        (changeable, "same each time"),
        (
            lambda arithmetic, x: numerics.ConstrainedCubedNorm(
                numerics.Ball(arithmetic, x, 1)
            ).resolvent(x),
            "has no closed form",
        ),
    ],
)
def test_code_that_is_no_formula_is_refused(code, cause):
    with pytest.raises(numerics.InputError, match=cause):
        verify.claim_from_code(code, **ZERO)


def test_the_code_takes_the_place_of_the_resolvent():
    with pytest.raises(numerics.InputError, match="stands for the 'resolvent'"):
        verify.claim_from_code(lambda arithmetic, x: x, **ZERO, resolvent="x")


@pytest.mark.parametrize(
    ("risky", "error"),
    [(lambda _, t: t / t, ZeroDivisionError), (lambda on, t: 1 + 0 * on.sqrt(t), ValueError)],
)
def test_code_that_catches_an_arithmetic_error_is_refused_and_not_refuted(risky, error):
    def identity(arithmetic, x, t):
        try:
            return risky(arithmetic, t) * x
        except error:
            return x

    with pytest.raises(numerics.InputError, match="catches"):
        verify.claim_from_code(identity, dim=1, scalars=["t"], function="0*x")
