"""Nothing is shown without a proof, and a failure says why."""

import pytest
import sympy as sp

import verify
from numerics import InputError
from verify.derivation import search
from verify.derivation.search import derive_resolvent

X = sp.Symbol("x", real=True)
SQUARE = verify.claim(dim=1, function="x^2")
# Wrong only within 1e-40 of x = 7.
NEAR_MISS = X / 3 + sp.Max(1 - 10**40 * sp.Abs(X - 7), 0)


@pytest.mark.parametrize("wrong", [X / 2, X / 3 + sp.Rational(1, 10**30), NEAR_MISS])
def test_a_wrong_candidate_is_never_shown(monkeypatch, wrong):
    monkeypatch.setattr(search, "candidates", lambda _: iter([wrong]))
    derivation = derive_resolvent(SQUARE)
    assert derivation.verdict == "undecided"
    assert derivation.formula is None
    assert derivation.claim.resolvent is None
    assert "x/" not in str(derivation) + repr(derivation) + derivation._repr_html_()
    with pytest.raises(InputError, match="no resolvent to export"):
        derivation.export("numpy")


def test_the_search_goes_on_after_a_wrong_candidate(monkeypatch):
    monkeypatch.setattr(search, "candidates", lambda _: iter([X / 2, X / 3]))
    assert derive_resolvent(SQUARE).formula.text == "x/3"


def test_a_candidate_that_is_neither_proved_nor_refuted_is_not_shown(monkeypatch):
    stuck = verify.Outcome(name="", verdict=verify.Verdict.UNDECIDED, method="", reason="Too hard.")
    monkeypatch.setattr(search, "decide", lambda _: stuck)
    derivation = derive_resolvent(SQUARE)
    assert derivation.formula is None
    assert derivation.reason == "A formula was found, but not proved. Too hard."


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"dim": 1, "function": "-x^2"}, "no minimiser"),
        ({"dim": 1, "function": "-sqrt(x)"}, "three real roots"),
        ({"dim": 1, "function": "x^6"}, "degree 5"),
        ({"dim": 1, "function": "log(1 + exp(x))"}, "could not be solved"),
        ({"dim": 1, "function": "abs(x)^p", "scalars": ["p"], "assume": ["p > 1"]}, "exponent"),
        ({"dim": "any", "function": "-norm(x)"}, "sphere"),
        ({"dim": 2, "function": "exp(x[1]) + abs(x[1] - x[2])"}, "not radial, separable"),
        ({"dim": 2, "operator": "[[2, 1], [1, 2]] + N(ball(0, 1))"}, "degree 4"),
        ({"dim": "any", "operator": "A", "monotone": ["A"]}, "nothing is known of the operator A"),
        ({"dim": 2, "operator": "Id/0"}, "divides by zero"),
        ({"dim": "any", "operator": "S", "skew": ["S"]}, "S^2 = -gamma*Id"),
        (
            {"dim": 1, "function": "indicator(box(a, 1))", "scalars": ["a"]},
            "assumption may be missing",
        ),
    ],
)
def test_undecided_with_the_reason(keys, reason):
    derivation = derive_resolvent(verify.claim(**keys))
    assert (derivation.verdict, derivation.formula) == ("undecided", None)
    assert reason in derivation.reason


def test_contradictory_assumptions_are_vacuous():
    claim = verify.claim(dim=1, scalars=["t"], assume=["t > 1", "t < 0"], function="t*abs(x)")
    derivation = derive_resolvent(claim)
    assert (derivation.verdict, derivation.formula) == ("vacuous", None)


def test_derive_ignores_a_given_resolvent():
    derivation = verify.derive(verify.claim(dim=1, function="x^2", resolvent="7*x"), timeout=300)
    assert derivation.formula.text == "x/3"
    assert derivation.seconds > 0


def test_the_time_limit_leaves_the_claim_undecided():
    derivation = verify.derive(verify.claim(dim=1, function="x^4", resolvent="x"), timeout=1e-3)
    assert (derivation.verdict, derivation.formula) == ("undecided", None)
    assert "time limit" in derivation.reason


@pytest.mark.parametrize(
    ("claim", "cause"),
    [("abs(x)", "expected a claim"), (verify.claim(dim=1, statement="1 < 2"), "no resolvent")],
)
def test_derive_refuses_what_has_no_resolvent(claim, cause):
    with pytest.raises(InputError, match=cause):
        verify.derive(claim)
