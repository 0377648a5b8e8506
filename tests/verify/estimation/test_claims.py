"""Known lemmas and their near misses. Each side runs alone, so that neither can hide the other."""

import json
import tomllib
from dataclasses import replace
from itertools import islice, permutations
from pathlib import Path

import pytest
from flint import fmpq

import verify
from verify.decision import decide
from verify.estimation import deciding
from verify.estimation.explanation import explain
from verify.estimation.proving import Stuck
from verify.estimation.refuting import attempts

TABLES = tomllib.loads(Path(__file__).with_name("claims.toml").read_text(encoding="utf-8"))["claim"]
TRUE = [pytest.param({k: v for k, v in t.items() if k != "misses"}, id=t["name"]) for t in TABLES]
FALSE = [
    pytest.param(json.loads(json.dumps(true.values[0]).replace(*miss)), id=f"{true.id}: {miss[1]}")
    for true, table in zip(TRUE, TABLES, strict=True)
    for miss in table["misses"]
]


@pytest.mark.parametrize("keys", TRUE)
def test_a_true_claim_is_proved(claim, keys):
    assert deciding.decide(claim(**keys)).verdict == "proved"


@pytest.mark.parametrize("keys", FALSE)
def test_a_near_miss_is_refuted(claim, keys):
    assert deciding.decide(claim(**keys)).verdict == "refuted"


@pytest.mark.parametrize("keys", FALSE)
def test_a_near_miss_has_no_proof(claim, keys, monkeypatch):
    monkeypatch.setattr("verify.semidefinite.search.symbolic.covering._MOST_SOLVES", 60)
    monkeypatch.setattr("verify.semidefinite.search.symbolic.covering._PROBES", 12)
    with pytest.raises(Stuck):
        deciding.argue(claim(**keys))


@pytest.mark.parametrize("keys", TRUE)
def test_a_true_claim_has_no_counterexample(claim, keys):
    questions = islice(deciding.instances(claim(**keys)), 2)
    assert not any(found for q in questions for found in islice(attempts(q, tidy=False), 6))


# Each is false, though no finite table shows it; or true, though a table satisfies the facts.
TRAPS = [
    ("proved", "y in grad(f)(x) + grad(g)(x)", "y in grad(f + g)(x)"),
    ("proved", "y in N(C)(x) + N(D)(x)", "y in grad(indicator(C) + indicator(D))(x)"),
    ("proved", "y in grad(f + g)(prox(f)(x)) or norm(y) >= 0 and y in grad(f + g)(x)"),
    ("proved", "smooth(conj(f + g), 1)", "strongly_convex(f, 1)"),
    ("proved", "prox(t*f)(x) = prox(t*f)(x)"),
    ("proved", "smooth(f, 1)", "strongly_monotone(Id - grad(f), 0)"),
    ("vacuous", "x in C or x = x", "strongly_monotone(-A, 1)"),
    ("proved", "norm(grad(f + g)(x) - grad(f)(x)) <= 1", "lipschitz(g, 1)"),
    ("proved", "grad(conj(f))(x) = inv(grad(f))(x)"),
    ("proved", "K(x) = adjoint(K)(x)", "t*K = t*adjoint(K)"),
    ("refuted", "grad(conj(f))(x) = inv(grad(f))(x)"),
    ("proved", "t*abs(sin(exp(600))) <= t/100", "t >= 0", "x in C"),
    ("refuted", "grad(f + g)(x) = grad(g + f)(x)"),
    ("refuted", "prox(f + g)(x) = prox(g + f)(x)"),
    ("refuted", "norm(A(x) + B(x) - A(y) - B(y)) <= norm(x - y)", "lipschitz(A + B, 1)"),
]


@pytest.mark.parametrize("trap", TRAPS, ids=lambda trap: trap[1])
def test_a_trap_does_not_get_the_wrong_verdict(claim, trap):
    wrong, *texts = trap
    assert deciding.decide(claim(*texts)).verdict != wrong


@pytest.mark.parametrize(
    "texts",
    [
        ("f(x) <= f(y)", "(t - 1/7)^2*f(x) <= (t - 1/7)^2*f(y)"),
        ("K(x) = K(y)", "t*x = t*y"),
        ("y in grad(f + g)(x)", "y in grad(f)(x)"),
        ("0 in grad(f)(x) - grad(g)(x)", "0 in grad(f)(x) + grad(g)(x)"),
    ],
    ids=lambda texts: texts[0],
)
def test_a_failure_at_one_parameter_or_in_a_sum_is_found(claim, texts):
    assert decide(claim(*texts)).verdict == "refuted"


def test_a_counterexample_is_a_formula_where_one_fits(claim):
    found = deciding.decide(claim("cocoercive(A, 1/1000)", "lipschitz(A, 1)")).counterexample
    concrete = {"dim": 2, "let": [f"M = {found['A']}"]}
    monotone = claim("strongly_monotone(M, 0)", **concrete), claim("lipschitz(M, 1)", **concrete)
    assert [decide(each).verdict for each in monotone] == ["proved", "proved"]
    assert decide(claim("cocoercive(M, 1/1000)", **concrete)).verdict == "refuted"


@pytest.mark.parametrize(
    ("key", "definition", "resolvent", "verdict"),
    [
        ("function", "f(x - a)", "a + prox(f)(x - a)", "proved"),
        ("function", "f(x - a)", "prox(f)(x - a)", "refuted"),
        ("function", "f(x) + inner(a, x)", "prox(f)(x - a)", "proved"),
        ("function", "f(x) + inner(a, x)", "prox(f)(x + a)", "refuted"),
        ("function", "f(x) + 1/0", "prox(f)(x)", "undecided"),
        ("function", "(2*f)(x)/2", "prox(f)(x)", "proved"),
        ("function", "2*f(x) - f(x)", "prox(f)(x)", "undecided"),
        ("function", "(2*f - f)(x)", "prox(f)(x)", "undecided"),
        ("function", "min(f(x), f(x) + 1 + norm(grad(f)(x))^2)", "prox(f)(x)", "undecided"),
        ("operator", "grad(f) + Id", "prox(f/2)(x/2)", "proved"),
        ("operator", "grad(f) + Id", "prox(f)(x/2)", "refuted"),
    ],
)
def test_a_rule_of_prox_calculus(key, definition, resolvent, verdict):
    keys = {key: definition, "resolvent": resolvent}
    outcome = decide(verify.claim(dim="any", vectors=["a"], convex=["f"], **keys))
    assert outcome.verdict == verdict


@pytest.mark.parametrize(
    "keys",
    [
        {"function": "min(indicator(C)(x), 1)", "resolvent": "P(C)(x)"},
        {"operator": "N(C)", "resolvent": "cases(indicator(C)(x) = 0, x, 0*x)"},
        {"function": "indicator(C)(x)", "resolvent": "cases(indicator(C)(x) = 0, x, 0*x)"},
        {
            "operator": "N(C)",
            "resolvent": "w(n)",
            "let": ["w(0) = cases(indicator(C)(x) = 0, x, 0*x)", "w(k + 1) = w(k)"],
        },
        {"function": "t*indicator(C)(x)", "resolvent": "P(C)(x)"},
        {"function": "norm(w(n))^2", "resolvent": "x", "let": ["w(0) = x", "w(k + 1) = w(k)"]},
    ],
    ids=lambda keys: keys.get("function", "an operator"),
)
def test_a_function_is_not_taken_for_infinite_or_constant_where_it_is_not(keys):
    wrong = verify.claim(dim="any", sets=["C"], scalars=["t"], integers=["n"], **keys)
    assert decide(wrong).verdict != "proved"


@pytest.mark.parametrize(
    "texts",
    [
        ("indicator(C, x) = 0",),
        ("0 <= -indicator(C, x)",),
        ("indicator(C, x) >= 0 and not indicator(C, x) > 0",),
        ("(f + indicator(C))(x) = f(x)",),
        ("conj(conj(indicator(C)))(x) = 0",),
        ("indicator(C, x) <= indicator(C, y)",),
        ("indicator(C, x) = 0", "not x in C"),
    ],
    ids=", ".join,
)
def test_an_indicator_does_not_put_a_point_in_its_set(claim, texts):
    outcome = decide(claim(*texts))
    assert outcome.verdict == "undecided"
    assert "write `x in C`" in outcome.reason


def test_an_induction_does_not_put_a_point_in_a_set(claim):
    steps = ["w(0) = indicator(C, x)", "w(k + 1) = w(k)"]
    assert decide(claim("w(n) = 0", let=steps)).verdict == "undecided"
    assert decide(claim("n*indicator(C, x) = 0")).verdict == "undecided"


@pytest.mark.parametrize(
    "texts",
    [
        ("indicator(C, P(C)(x)) = 0",),
        ("indicator(C, (x + y)/2) = 0", "x in C", "y in C"),
        ("x in C", "indicator(C, x) = 0"),
        ("f(z) <= (f + indicator(C))(x)", "0 in grad(f)(z) + N(C)(z)"),
    ],
    ids=lambda texts: texts[0],
)
def test_an_indicator_may_stand_inside_its_set_or_on_the_larger_side(claim, texts):
    assert decide(claim(*texts)).verdict == "proved"


@pytest.mark.parametrize(("factor", "verdict"), [("1", "proved"), ("0.99", "refuted")])
def test_two_gradient_steps_with_the_inequalities_spelt_out(factor, verdict):
    rows = [("x0", "g0", "f0"), ("x1", "g1", "f1"), ("x2", "g2", "f2"), ("z", "0*z", "fz")]
    by_hand = verify.claim(
        dim="any",
        scalars=["L", "f0", "f1", "f2", "fz"],
        vectors=["x0", "z", "g0", "g1", "g2"],
        let=["x1 = x0 - g0/L", "x2 = x1 - g1/L"],
        assume=["L > 0"]
        + [
            f"{a} >= {b} + inner({v}, {x} - {y}) + norm({u} - {v})^2/(2*L)"
            for (x, u, a), (y, v, b) in permutations(rows, 2)
        ],
        statement=f"f2 - fz <= {factor}*L*norm(x0 - z)^2/10",
    )
    assert decide(by_hand).verdict == verdict


def test_an_irrational_constant_is_compared_beside_a_parameter(claim):
    assert decide(claim("t*exp(1) <= t*2.7183", "t >= 0", "x in C")).verdict == "proved"
    assert decide(claim("t*exp(1) <= t*2.7182", "t >= 0", "x in C")).verdict == "refuted"


def test_an_invariant_is_not_assumed(claim):
    steps = ["w(0) = x", "w(k + 1) = T(w(k))"]
    statement = "norm(w(n) - z) <= norm(x - z)"
    outcome = decide(claim(statement, "T(z) = z", let=steps, invariant=statement))
    assert (outcome.verdict, outcome.counterexample["n"]) == ("refuted", "1")


def test_a_false_invariant_is_named(claim):
    steps = ["w(0) = x", "w(k + 1) = P(C)(w(k))"]
    outcome = decide(claim("norm(w(n)) >= 0", let=steps, invariant="w(n) = x"))
    assert outcome.verdict == "undecided"
    assert "the invariant is false at n = 1" in outcome.reason


def test_an_invariant_cannot_hold_by_having_no_value(claim):
    """f(w(0)) may be infinite, and then the invariant at 0 says nothing of y."""
    steps = ["w(0) = x", "w(k + 1) = w(k) + y"]
    wrong = claim("w(n) in C", "x in C", let=steps, invariant="indicator(C)(w(n)) <= 0")
    with pytest.raises(Stuck, match="not known to have a value"):
        deciding.argue(wrong)


def test_a_sequence_that_divides_by_zero_late_is_not_proved(claim):
    late = claim("norm(w(n)) >= 0", let=["w(0) = x", "w(k + 1) = w(k)/(k - 50)"])
    with pytest.raises(Stuck, match="divides by zero"):
        deciding.argue(late)


def test_an_earlier_element_needs_a_later_start(claim):
    steps = ["w(0) = x", "w(k + 1) = P(C)(w(k))"]
    assert decide(claim("w(n) = P(C)(w(n - 1))", "n >= 1", let=steps)).verdict == "proved"
    assert decide(claim("w(n) = P(C)(w(n - 1))", let=steps)).verdict != "proved"


@pytest.mark.parametrize(
    "assumptions",
    [
        ["smooth(f, 1)", "strongly_convex(f, 2)"],
        ["lipschitz(f, 1)", "strongly_convex(f, 1)"],
        ["0 in grad(f)(z)", "f(x) < f(z)"],
        ["lipschitz(T, -1)", "f(x) = 0"],
    ],
)
def test_contradictory_assumptions_are_vacuous(claim, assumptions):
    assert decide(claim("f(x) <= f(y)", *assumptions)).verdict == "vacuous"


def test_a_counterexample_must_fit_the_dimension(claim):
    """Monotone maps of the line are gradients; a rotation of the plane is not."""
    texts = "cocoercive(T, 1)", "lipschitz(T, 1)", "strongly_monotone(T, 0)"
    assert decide(claim(*texts, dim=1)).verdict != "refuted"
    assert decide(claim(*texts, dim=2)).verdict == "refuted"


def test_weights_too_long_to_print_leave_a_proof_with_a_summary(claim):
    (lemma,) = deciding.argue(claim("inner(J(A)(x) - J(A)(y), x - y) >= 0")).lemmas
    (proof,), huge = lemma.proofs, fmpq(7) ** 6000
    (found,) = proof.certificates
    long = replace(found, multipliers={k: huge * w for k, w in found.multipliers.items()})
    *_, step = explain([lemma._replace(proofs=(replace(proof, certificates=(long,)),))])
    assert "with weights that were checked exactly" in step.text


def test_a_vector_that_must_vanish_is_shown_to_do_so_first(claim):
    texts = "inner(T(x) - T(y) - L*(x - y), z) <= 0", "L > 0", "strongly_monotone(T, L)"
    outcome = decide(claim(*texts, "lipschitz(T, L)"))
    assert outcome.verdict == "proved"
    assert "This vector vanishes:" in [step.text for step in outcome.explanation]
    with pytest.raises(Stuck):
        deciding.argue(claim(*texts, "lipschitz(T, L + 1/100)"))
