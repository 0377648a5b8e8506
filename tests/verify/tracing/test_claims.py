import math
from contextlib import suppress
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


def swallows_the_refusal(x, t):
    try:
        level = math.sqrt(t)
    except ValueError:
        level = t
    return max(x - level, 0) + min(x + level, 0)


def swallows_everything(x, t):
    with suppress(BaseException):
        t = t * 0.5
    return max(x - t, 0) + min(x + t, 0)


def swallows_a_type_error(x, t):
    with suppress(TypeError):
        t = t % 1000
    return max(x - t, 0) + min(x + t, 0)


def divides_in_a_second_branch(x, t):
    if x > t:
        return x - t
    try:
        return x * max(1 - t / abs(x), 0)
    except ZeroDivisionError:
        return 0


def raises_after_the_handler(x, t):
    try:
        factor = max(1 - t / abs(x), 0)
    except ZeroDivisionError:
        factor = 0
    if t <= 0:
        raise ValueError
    return factor * x


def asks_for_the_type(x, t):
    if 7 * x == t and isinstance(t, float):
        return t
    return max(x - t, 0) + min(x + t, 0)


@pytest.mark.parametrize(
    ("prox", "cause"),
    [
        (swallows_the_refusal, "looks inside"),
        (swallows_everything, "the float 0.5"),
        (swallows_a_type_error, "catches a TypeError"),
        (divides_in_a_second_branch, "catches a ZeroDivisionError"),
        (raises_after_the_handler, "catches a ZeroDivisionError"),
        (asks_for_the_type, "treats numbers otherwise than symbols"),
    ],
)
def test_code_whose_trace_could_differ_from_its_run_gets_no_verdict(prox, cause):
    with pytest.raises(numerics.InputError, match=cause):
        verify.claim_from_code(on_numbers(prox), **ABS)


def test_a_handler_that_is_never_needed_is_no_obstacle():
    def prox(x, t):
        try:
            return x * (1 - t / max(abs(x), t))
        except ZeroDivisionError:
            return 1

    assert outcome(on_numbers(prox), ABS).verdict == "proved"


def test_many_dimensions_cost_nothing_without_coordinates():
    def shrink(arithmetic, x, t):
        return (1 - t / max(arithmetic.norm(x), t)) * x

    assert outcome(shrink, ABS | {"dim": 30, "function": "t*norm(x)"}).verdict == "proved"


def test_an_arbitrary_function_is_refused_as_bad_input():
    with pytest.raises(numerics.InputError, match="declared under 'convex'"):
        verify.claim_from_code(lambda _, x, f: x, dim="any", convex=["f"], operator="grad(f)")
