"""Proxes in one dimension, run as generated code against a search on a grid."""

import numpy as np
import pytest

STEP = {"dim": 1, "scalars": ["t"], "assume": ["t > 0"]}
GRID = np.arange(-12_000, 12_001) / 1000


def within(condition):
    return np.where(condition, 0, np.inf)


FUNCTIONS = {
    "t*abs(2*x - 1)": lambda u, t: t * abs(2 * u - 1),
    "t*max(x, 2*x - 1, -x)": lambda u, t: t * np.max([u, 2 * u - 1, -u], axis=0),
    "t*max(x^2, abs(x))": lambda u, t: t * np.maximum(u**2, abs(u)),
    "t*max(x, 0)^(3/2)": lambda u, t: t * np.maximum(u, 0) ** 1.5,
    "t*x^4": lambda u, t: t * u**4,
    "-t*log(3 - x)": lambda u, t: -t * np.log(3 - u),
    "t*x*log(x)": lambda u, t: t * u * np.log(u),
    "t*exp(abs(x))": lambda u, t: t * np.exp(abs(u)),
    "t*abs(x) + indicator(ball(1, 2))": lambda u, t: t * abs(u) + within(abs(u - 1) <= 2),
    "t*sqrt(x)^2": lambda u, t: t * u + within(u >= 0),
    "cases(x = 0, 0, t) + abs(x)": lambda u, t: t * (u != 0) + abs(u),
    r"$\begin{cases} t x & x \ge 1 \\ +\infty & x < 1 \end{cases}$": (
        lambda u, t: t * u + within(u >= 1)
    ),
    "t*(abs(x) - 1)^2": lambda u, t: t * (abs(u) - 1) ** 2,
}


def assert_minimises(u, function, x):
    with np.errstate(invalid="ignore", divide="ignore"):
        least = np.nanmin(function(GRID) + (GRID - x) ** 2 / 2)
    assert function(u) + (u - x) ** 2 / 2 <= least + 1e-9


@pytest.mark.parametrize("text", FUNCTIONS)
def test_no_point_of_a_grid_costs_less(compiled, text):
    prox = compiled(function=text, **STEP)
    for t in (0.3, 2.0):
        for x in np.linspace(-6, 6, 25):
            assert_minimises(prox(x, t=t), lambda u, t=t: FUNCTIONS[text](u, t), x)


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("a*abs(x)", lambda u, a: a * abs(u)),
        ("abs(a*x - 1)", lambda u, a: abs(a * u - 1)),
        ("abs(x - a) + abs(x)", lambda u, a: abs(u - a) + abs(u)),
    ],
)
def test_a_parameter_without_assumptions_gets_cases(compiled, text, function):
    prox = compiled(dim=1, scalars=["a"], function=text)
    for a in (-2.0, 0.0, 0.5):
        for x in np.linspace(-5, 5, 21):
            assert_minimises(prox(x, a=a), lambda u, a=a: function(u, a), x)


@pytest.mark.parametrize(
    ("function", "textbook"),
    [
        ("t*abs(x)", "sign(x)*max(abs(x) - t, 0)"),
        ("t*x^2/2", "x/(1 + t)"),
        ("-t*log(x)", "(x + sqrt(x^2 + 4*t))/2"),
        ("t*exp(x)", "x - lambertw(t*exp(x))"),
        ("indicator(box(-t, t))", "min(max(x, -t), t)"),
        ("cases(x = 0, 0, t)", "cases(abs(x) <= sqrt(2*t), 0, x)"),
        (
            "t*cases(abs(x) <= 1, x^2/2, abs(x) - 1/2)",
            "cases(abs(x) <= 1 + t, x/(1 + t), x - t*sign(x))",
        ),
    ],
)
def test_familiar_proxes_read_as_in_a_textbook(derived, function, textbook):
    assert derived(function=function, **STEP).formula.text == textbook
