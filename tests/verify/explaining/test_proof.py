"""The printed proofs of the catalogue, read back and confirmed from their printed facts.

The suite takes a sample. With WHOLE_CATALOGUE=1 it takes every claim, and skips those that have no
certificate within ten seconds.
"""

import os
import random
import re
from functools import cache, partial
from pathlib import Path

import pytest

import verify
from tests.verify.explaining.referee import Objection, confirm
from verify.explaining.proof import explanation
from verify.formal.search.tableau import certificate_of
from verify.isolation import Limits, Stopped, run_isolated

FOLDER = Path(__file__).parents[3] / "examples" / "catalogue"
FILES = sorted(FOLDER.glob("[0-9]-*.toml"))  # The proofs about methods have another form.
CATALOGUE = {claim.name: claim for path in FILES for claim in verify.read_claims(path)}
IS_WHOLE = bool(os.environ.get("WHOLE_CATALOGUE"))
MUTATED = [
    "absolute value",
    "logarithmic barrier",
    "ball",
    "skew map plus a constant",
    "simplex in two variables",
    "relaxed Douglas–Rachford is averaged",
    "descent of Tseng's method",
]
SAMPLE = [
    *MUTATED,
    *("hinge loss", "l0 penalty", "negative entropy", "cube on a half-line", "norm", "slab"),
    *("total variation of a pair", "rotation", "skew isometry on a ball", "adding a constant"),
    *("Moreau decomposition with a step", "resolvent of the Yosida approximation"),
    *("a longer step moves further", "Davis–Yin is averaged", "Young's inequality"),
    *("a sum of cocoercive operators is cocoercive", "Halpern's iteration after two steps"),
    "projections onto a ball are firmly nonexpansive",
]


def text_of(claim):
    return "\n".join(map(str, explanation(claim, certificate_of(claim))))


@cache
def printed(name):
    if not IS_WHOLE:
        return text_of(CATALOGUE[name])
    try:
        return run_isolated(partial(text_of, CATALOGUE[name]), Limits(10))
    except Stopped as stop:
        if not re.search("NoCertificate|time", str(stop)):
            raise
        pytest.skip(str(stop))


@pytest.mark.parametrize("name", CATALOGUE if IS_WHOLE else SAMPLE)
def test_each_printed_identity_follows_from_the_printed_facts(name):
    confirmed = confirm(printed(name), CATALOGUE[name])
    assert confirmed["identities"] + confirmed["deductions"] > 0


def mutants(text):
    """The text with one sign or constant changed, right of the equals sign of a goal's identity."""
    for line in re.finditer(r"(?m)^ *[^\n]*? = ([^\n]*) >=? 0$", text):
        for token in re.finditer(r" [-+] |(?<![\w\[^])\d+", line[1]):
            new = {" + ": " - ", " - ": " + "}.get(token[0]) or str(int(token[0]) + 1)
            start, end = (line.start(1) + place for place in token.span())
            yield text[:start] + new + text[end:]


@pytest.mark.parametrize("name", [name for name in MUTATED if not name.startswith("skew")])
def test_a_changed_sign_or_constant_is_noticed(name):
    changed = list(mutants(printed(name)))
    for text in random.Random(0).sample(changed, 4):
        with pytest.raises(Objection):
            confirm(text, CATALOGUE[name])


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("absolute value", "(1) t > 0", "(1) t < 0"),
        ("absolute value", "u = x - t", "u = x + t"),
        ("absolute value", "f(x) = t*abs(x)", "f(x) = 2*t*abs(x)"),
        ("skew map plus a constant", "Expand, using", "Expand, not by"),
        ("relaxed Douglas–Rachford is averaged", "T(x) = x + 2*l", "T(x) = x + 3*l"),
        ("descent of Tseng's method", "(x - t*B(x) - p)/t in", "(x + t*B(x) - p)/t in"),
        ("descent of Tseng's method", "-B(z) in A(z)", "B(z) in A(z)"),
        ("absolute value", "F(u) <= F(y)", "F(u) + 1 <= F(y)"),
        ("descent of Tseng's method", "<= L^2*norm", "<= 2*L^2*norm"),
    ],
)
def test_a_changed_or_missing_fact_is_noticed(name, old, new):
    text = printed(name)
    assert old in text
    changed = re.sub(r"not by [^:.]*", "then", text.replace(old, new))
    with pytest.raises(Objection):
        confirm(changed, CATALOGUE[name])


def test_the_soft_threshold_has_three_cases():
    text = printed("absolute value")
    assert re.findall(r"(?m)^Case \d+", text) == ["Case 1", "Case 2", "Case 3"]
    assert set(re.findall(r"\) u = (.*)", text)[1:]) == {"0", "x - t", "t + x"}


def test_a_fixed_point_is_printed_and_the_points_keep_their_names():
    text = printed("tight rate of two proximal steps")
    assert "(1) J(A)(z) = z" in text and "0 in A(z)" in text
    assert "x - J(A)(x) in A(J(A)(x))" in text and not re.search(r"\b[pqa]\d*\b", text)


def test_the_identity_behind_douglas_rachford_is_not_multiplied_out():
    claim = verify.claim(
        dim="any",
        scalars=["lambda"],
        vectors=["x", "y"],
        monotone=["A", "B"],
        let=[
            "T = (1 - lambda)*Id + lambda*R(B)*R(A)",
            "m = inner(J(A)(x) - J(A)(y), J(inv(A))(x) - J(inv(A))(y))",
            "n = inner(J(B)(R(A)(x)) - J(B)(R(A)(y)), J(inv(B))(R(A)(x)) - J(inv(B))(R(A)(y)))",
        ],
        statement="lambda*(norm(x - y)^2 - norm(T(x) - T(y))^2)"
        " - (1 - lambda)*norm(x - T(x) - y + T(y))^2 = 4*lambda^2*(m + n)",
    )
    text = text_of(claim)
    assert max(map(len, text.splitlines())) < 150
    assert confirm(text, claim)["identities"] >= 3


def test_letters_keep_clear_of_the_declared_names():
    claim = verify.claim(
        dim=1, scalars=["u", "y", "f", "λ"], function="u*x + y + f + λ", resolvent="x - u"
    )
    text = text_of(claim)
    assert "v = x - u" in text and "g(x) = u*x + y + f + λ" in text and "F(v) <= F(z)" in text
    assert confirm(text, claim)["identities"] == 1
