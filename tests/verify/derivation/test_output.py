import ast
import re
import tomllib

import numpy as np
import pytest
from scipy.optimize import brentq

import verify
from numerics import InputError
from verify.decision import decide

HOSTILE = '"""\nraise SystemExit\r\\input{x} % $ # ^^M \x1b[2J \u202e \x7f <script> \\'
TURN = np.array([[0.0, -1.0], [1.0, 0.0]])
SKEW_ON_BALL = {
    "dim": "any",
    "scalars": ["alpha", "beta", "gamma"],
    "skew": ["S"],
    "let": ["k = alpha*Id", "unused = 3"],
    "assume": ["alpha >= 0", "gamma >= 0", "S^2 = -gamma*Id"],
    "operator": "k + beta*S + N(ball(0, 1))",
}


def read_back(derivation):
    (table,) = tomllib.loads(derivation.export("toml"))["claim"]
    return table


def test_toml_names_what_repeats_and_is_proved(derived):
    table = read_back(derived(**SKEW_ON_BALL))
    assert table["let"] == ["k = alpha*Id", "m = (1 + alpha)^2 + beta^2*gamma"]
    assert decide(verify.claim(**table)).verdict == "proved"


def test_the_formula_needs_no_definitions(derived):
    text = derived(**SKEW_ON_BALL).formula.text
    assert decide(verify.claim(**SKEW_ON_BALL, resolvent=text)).verdict == "proved"


def test_a_name_that_hides_a_built_in_of_the_formula_is_respelt(derived):
    keys = {"scalars": ["max", "sin"], "assume": ["max > 0"], "function": "max*|x| + sin"}
    table = read_back(derived(dim=1, **keys))
    assert table["scalars"] == ["max_", "sin"]
    assert decide(verify.claim(**table)).verdict == "proved"


def test_the_name_of_a_claim_stays_text(derived):
    derivation = derived(name=HOSTILE, dim=1, function="x^2")
    assert read_back(derivation)["name"] == HOSTILE
    outputs = [str(derivation), *map(derivation.export, ("toml", "latex", "numpy"))]
    assert all(output.replace("\n", "").isprintable() for output in outputs)
    assert "<script>" not in derivation._repr_html_()

    heading = derivation.export("latex").splitlines()[0].removeprefix(r"\paragraph{")
    unescaped = re.sub(r"\\text[a-z]+\{\}|\\[#$%&_{}]", "", heading)
    assert re.findall(r"[\\{}$%#^]", unescaped) == ["}"]

    statements = ast.walk(ast.parse(derivation.export("numpy")))
    assert not any(isinstance(node, ast.Raise) for node in statements)


def test_latex_and_notebook_show_mathematics(derived):
    derivation = derived(dim=1, scalars=["lambda"], assume=["lambda > 0"], function="lambda*x^2")
    assert r"\operatorname{prox}_f(x) = \frac{x}{1 + 2 \lambda}" in derivation.export("latex")
    assert "<mfrac>" in derivation._repr_html_()


def test_an_unknown_format_is_refused(derived):
    with pytest.raises(InputError, match="expected 'toml', 'latex' or 'numpy'"):
        derived(dim=1, function="x^2").export("julia")


@pytest.mark.parametrize("name", ["lambda", "λ", "np", "float", "names", "max", "None", "special"])
def test_numpy_takes_any_declared_name(compiled, name):
    prox = compiled(dim=1, scalars=[name], assume=[f"{name} > 0"], function=f"{name}*|x|")
    assert prox(3.0, **{name: 1}) == 2


def test_numpy_takes_a_keyword_with_an_underscore(compiled):
    prox = compiled(dim=1, scalars=["lambda"], assume=["lambda > 0"], function="lambda*x^2")
    assert prox(3, lambda_=1) == 1


def test_numpy_evaluates_only_the_branch_taken(compiled):
    resolvent = compiled(**SKEW_ON_BALL)
    barrier = compiled(dim=1, function="cases(x <= 0, 0, x^3)")
    with np.errstate(all="raise"):
        assert resolvent([0, 0], alpha=0, beta=3, gamma=1, S=TURN) == pytest.approx([0, 0])
        assert barrier([-5, 0, 4]) == pytest.approx([-5, 0, 1])


def test_numpy_takes_an_array_of_numbers_entry_by_entry(compiled):
    x = np.array([[-3.0, 0.5], [1.5, 4.0]])
    soft = compiled(dim=1, function="abs(x)")
    hard = compiled(dim=1, function="cases(x = 0, 0, 2)")
    assert soft(x).tolist() == [[-2, 0], [0.5, 3]]
    assert hard(x).tolist() == [[-3, 0], [0, 4]]
    assert x.tolist() == [[-3, 0.5], [1.5, 4]]


def test_numpy_lambert_w_does_not_overflow(compiled):
    prox = compiled(dim=1, scalars=["t"], assume=["t > 0"], function="t*x*log(x)")
    expected = brentq(lambda u: u + 0.01 * (np.log(u) + 1) - 50, 1, 50)
    assert prox(50.0, t=0.01) == pytest.approx(expected)


def test_numpy_takes_numbers_beyond_machine_integers(compiled):
    prox = compiled(dim=1, function="-123456789012345678901234567*log(x)")
    assert prox(0.0) == pytest.approx(123456789012345678901234567**0.5)
