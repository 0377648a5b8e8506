"""Best constants, against the closed forms of the literature."""

import json
import math
from fractions import Fraction

import pytest

import verify
from numerics.errors import InputError
from verify.estimation.deciding import argue
from verify.estimation.enclosing import with_constant
from verify.estimation.proving import Stuck
from verify.estimation.rating import best_constant

DESCENT = ["w(0) = x", "w(k + 1) = w(k) - grad(f)(w(k))"]
HALPERN = ["w(0) = x", "w(k + 1) = x/(k + 2) + (k + 1)/(k + 2)*T(w(k))"]
SMOOTH = ["smooth(f, 1)", "0 in grad(f)(z)"]

EXACT = {
    "Drori and Teboulle": ("1/26", "f(w(6)) - f(z) <= c*norm(x - z)^2", SMOOTH, DESCENT),
    "Lieder": (
        "1/9",
        "norm(w(5) - T(w(5)))^2 <= c*norm(x - z)^2",
        ["lipschitz(T, 1)", "T(z) = z"],
        HALPERN,
    ),
    "norms": ("1/3", "norm(J(A)(x) - J(A)(y)) <= c*norm(x - y)", ["strongly_monotone(A, 2)"], []),
    "a radius": ("1/10", "f(w(2)) - f(z) <= c", [*SMOOTH, "norm(x - z) <= 1"], DESCENT),
    "a free unit": (
        "1/2",
        "f(x) - f(z) <= c*L*norm(x - z)^2",
        ["L > 0", "smooth(f, L)", SMOOTH[1]],
        [],
    ),
    "a long fraction": (
        "100000000/110841719041",
        "norm(J(A)(J(A)(x)) - z)^2 <= c*norm(x - z)^2",
        ["strongly_monotone(A, 477/100)", "0 in A(z)"],
        [],
    ),
    "every n": (
        "1/2",
        "norm(w(n) - z) <= c^n*norm(x - z)",
        [*SMOOTH, "strongly_convex(f, 1/2)", "c >= 0"],
        DESCENT,
    ),
}


@pytest.mark.parametrize(("best", "statement", "assume", "let"), EXACT.values(), ids=EXACT)
def test_a_rational_constant_is_found_exactly(claim, best, statement, assume, let):
    rate = best_constant(claim(statement, *assume, let=let, constant="c"))
    assert (rate.verdict, rate.lower, rate.upper) == ("proved", Fraction(best), Fraction(best))


def test_an_irrational_constant_is_enclosed(claim):
    """Moursi and Vandenberghe: a reflection contracts by √((1 − 2μ + L²)/(1 + 2μ + L²))."""
    assume = "strongly_monotone(A, 1)", "lipschitz(A, 2)"
    rate = best_constant(claim("lipschitz(R(A), c)", *assume, "c >= 0", constant="c"))
    assert rate.lower < math.sqrt(3 / 7) < rate.upper < rate.lower * (1 + 1e-6)


def test_a_constant_that_stands_in_two_places_is_found_by_bisection(claim):
    rate = best_constant(
        claim("f(x) <= 1/2", *SMOOTH, "f(z) + c = 0", "norm(x - z)^2 <= 3 + c", constant="c")
    )
    assert rate.verdict == "proved"
    assert 2 <= rate.upper < 2.00001


@pytest.mark.parametrize(
    "texts",
    [
        ["f(w(1)) - f(z) <= c*norm(x - z)^2", "0 in grad(f)(z)"],
        ["norm(T(x) - T(y))^2 <= c*norm(x - y)^2"],
        ["norm(K(x)) <= c*norm(x)"],
        ["f(x) - f(z) <= c", "0 in grad(f)(z)"],
    ],
    ids=lambda texts: texts[0],
)
def test_where_no_constant_will_do_the_claim_is_refuted(claim, texts):
    rate = best_constant(claim(*texts, let=DESCENT if "w(" in texts[0] else [], constant="c"))
    assert (rate.verdict, rate.lower, rate.upper) == ("refuted", None, None)


def test_a_mixed_class_gets_its_lower_bound_from_a_real_operator(claim):
    """On the rotation by a right angle, a step of size 1/2 lengthens a vector by √(5/4)."""
    steps = ["w(0) = x", "w(k + 1) = w(k) - A(w(k))/2"]
    assume = "lipschitz(A, 1)", "A(z) = 0"
    rate = best_constant(
        claim("norm(w(3) - z)^2 <= c*norm(x - z)^2", *assume, let=steps, constant="c")
    )
    assert rate.lower == rate.upper == Fraction(5, 4) ** 3


@pytest.mark.parametrize("bounded", ["t", "n"])
def test_a_constant_that_bounds_another_number_is_not_refuted_by_one_value_of_it(claim, bounded):
    texts = f"{bounded}*norm(P(C)(x))^2 >= 2*norm(P(C)(x))^2", f"{bounded} >= c"
    rate = best_constant(claim(*texts, constant="c"))
    assert rate.verdict != "refuted"
    assert rate.lower is None or rate.lower <= 2


@pytest.mark.parametrize(("least", "best"), [("1/2", 1), ("1", 1), ("2", 2)])
def test_a_constant_that_the_assumptions_hold_up_has_no_worst_case(claim, least, best):
    nonexpansive = "norm(J(A)(x) - J(A)(y))^2 <= c*norm(x - y)^2"
    rate = best_constant(claim(nonexpansive, f"c >= {least}", constant="c"))
    assert rate.lower == rate.upper == best
    is_held_up = Fraction(least) == best
    assert ("allow no constant below" in rate.reason) == is_held_up == (not rate.worst_case)


def test_a_counter_that_is_spelt_like_the_constant_stays_a_counter(claim):
    counting = claim("s(n) <= c", let=["s(0) = 0", "s(c + 1) = c"], constant="c")
    with pytest.raises(Stuck):
        argue(with_constant(counting, Fraction(0)))


def test_a_squared_constant_has_no_least_value_unless_it_has_a_sign(claim):
    texts = "norm(T(x) - T(y))^2 <= c^2*norm(x - y)^2", "lipschitz(T, 2)"
    free, signed = (best_constant(claim(*texts, *sign, constant="c")) for sign in ([], ["c >= 0"]))
    assert (free.lower, free.upper, signed.lower, signed.upper) == (None, 2, 2, 2)


def test_a_claim_needs_a_constant(claim):
    with pytest.raises(InputError, match="the key 'constant' is missing"):
        verify.rate(claim("f(x) <= c"))


def test_the_command_prints_json_and_draws(run_command, tmp_path):
    file, picture = tmp_path / "rate.toml", tmp_path / "worst.svg"
    run_command("new", "rate", file)
    result = run_command("rate", file, "--json", "--explain", "--plot", picture)
    (row,) = json.loads(result.out)["claims"]
    assert (result.code, row["verdict"], row["lower"], row["upper"]) == (
        0,
        "proved",
        "1/22",
        "1/22",
    )
    assert [step["text"] for step in row["explanation"]] == [
        "It holds at tau = 1/22.",
        "It fails for every tau below 1/22.",
    ]
    assert "value, with its tangent" in picture.read_text(encoding="utf-8")
    assert run_command("rate", file, "--plot", tmp_path / "worst.txt").code == 2
