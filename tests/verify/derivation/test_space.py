"""Resolvents in several dimensions, run as generated code against numerical solutions."""

import numpy as np
import pytest
from numpy.linalg import norm
from scipy.optimize import minimize

STEP = {"scalars": ["t"], "assume": ["t > 0"]}
A, C = np.array([1.0, -2.0]), np.array([0.5, 0.25])
TURN = np.array([[0.0, -1.0], [1.0, 0.0]])
POINTS = [*3 * np.random.default_rng(0).normal(size=(8, 2)), np.zeros(2), C, np.array([0.3, 0.3])]


def rotation(theta):
    return np.cos(theta) * np.eye(2) + np.sin(theta) * TURN


def onto_ball(centre, radius):
    return lambda u: centre + (u - centre) * radius / max(norm(u - centre), radius)


def onto_halfspace(normal, level):
    return lambda u: u - max(u @ normal - level, 0) * normal / (normal @ normal)


def by_iteration(matrix, project, x):
    """The u with x ∈ u + matrix·u + N(u), as the fixed point of a contraction."""
    shifted, u = np.eye(2) + matrix, np.zeros(2)
    step = 1 / norm(shifted, 2) ** 2
    for _ in range(500):
        u = project(u - step * (shifted @ u - x))
    return u


def assert_solves(resolvent, matrix, project, **values):
    for x in POINTS:
        assert resolvent(x, **values) == pytest.approx(by_iteration(matrix, project, x), abs=1e-9)


@pytest.mark.parametrize(
    ("dim", "text", "function"),
    [
        ("any", "t*max(norm(x - c) - 1, 0)", lambda u: 0.7 * max(norm(u - C) - 1, 0)),
        ("any", "t*norm(x)^3 + inner(x, a)", lambda u: 0.7 * norm(u) ** 3 + u @ A),
        ("any", "t*abs(inner(x, a) - 1)", lambda u: 0.7 * abs(u @ A - 1)),
        ("any", "t*exp(inner(x, a))", lambda u: 0.7 * np.exp(u @ A)),
        (2, "t*max(x[1], x[2], 0)", lambda u: 0.7 * max(*u, 0)),
        (2, "t*max(abs(x[1]), abs(x[2]))", lambda u: 0.7 * max(abs(u))),
        (2, "t*abs(x[1]) + exp(x[2])", lambda u: 0.7 * abs(u[0]) + np.exp(u[1])),
    ],
)
def test_a_numerical_search_finds_nothing_cheaper(compiled, dim, text, function):
    prox = compiled(
        dim=dim, scalars=["t"], vectors=["a", "c"], assume=["t > 0", "norm(a) > 0"], function=text
    )
    for x in POINTS:

        def cost(u, x=x):
            return function(u) + norm(u - x) ** 2 / 2

        found = minimize(cost, x, method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-12})
        assert cost(prox(x, t=0.7, a=A, c=C)) <= found.fun + 1e-12


def test_norm_on_a_halfspace(compiled):
    text = "norm(x) + indicator(halfspace(a, 0))"
    prox = compiled(dim="any", vectors=["a"], assume=["norm(a) = 1"], function=text)
    assert prox([5.0, 3.0, 4.0], a=[1, 0, 0]) == pytest.approx([0, 2.4, 3.2])
    assert prox([-3.0, 0.0, 4.0], a=[1, 0, 0]) == pytest.approx([-2.4, 0, 3.2])
    assert prox([5.0, 0.5, 0.0], a=[1, 0, 0]) == pytest.approx([0, 0, 0])


@pytest.mark.parametrize(
    ("cone", "project"),
    [
        ("", lambda u: u),
        ("+ N(ball(c, 2))", onto_ball(C, 2)),
        ("+ N(halfspace(a, 1))", onto_halfspace(A, 1)),
        ("+ N(hyperplane(a, 1))", lambda u: u - (u @ A - 1) * A / 5),
    ],
)
def test_skew_map_in_every_dimension(compiled, cone, project):
    resolvent = compiled(
        dim="any",
        scalars=["alpha", "gamma"],
        vectors=["a", "c"],
        skew=["S"],
        assume=["alpha >= 0", "gamma >= 0", "S^2 = -gamma*Id", "norm(a) > 0"],
        operator=f"alpha*Id + S {cone}",
    )
    matrix = 0.5 * np.eye(2) + 2 * TURN
    assert_solves(resolvent, matrix, project, alpha=0.5, gamma=4, a=A, c=C, S=2 * TURN)


def test_skew_map_on_a_box(compiled):
    resolvent = compiled(dim=2, skew=["S"], operator="S + N(box(0, inf))")
    assert_solves(resolvent, -2 * TURN, lambda u: u.clip(0), S=lambda v: -2 * TURN @ v)


def test_matrix_on_a_box(compiled):
    resolvent = compiled(dim=2, operator="[[2, 1], [-1, 0]] + N(box(-1, 1))")
    assert_solves(resolvent, np.array([[2, 1], [-1, 0]]), lambda u: u.clip(-1, 1))


def test_rotation_on_a_disc(compiled):
    operator = "rotation(theta) + N(ball(0, 1))"
    resolvent = compiled(dim=2, scalars=["theta"], assume=["0 <= theta < pi/2"], operator=operator)
    assert_solves(resolvent, rotation(1.0), onto_ball(0, 1), theta=1.0)


def test_rotation_on_a_halfplane(compiled):
    resolvent = compiled(dim=2, operator="rotation(pi/3) + N(halfspace([1, 0], 0))")
    assert_solves(resolvent, rotation(np.pi / 3), onto_halfspace(np.array([1, 0]), 0))


def test_every_monotone_matrix_on_every_halfplane(compiled):
    resolvent = compiled(
        dim=2,
        scalars=["a", "b", "c", "d"],
        vectors=["u"],
        assume=["norm(u) = 1", "a >= 0", "d >= 0", "4*a*d >= (b + c)^2"],
        operator="[[a, b], [c, d]] + N(halfspace(u, 0))",
    )
    u = np.array([0.6, -0.8])
    matrix = np.array([[1, 2], [-1, 0.5]])
    assert_solves(resolvent, matrix, onto_halfspace(u, 0), a=1, b=2, c=-1, d=0.5, u=u)


@pytest.mark.parametrize("operator", ["inv(N(ball(0, t)))", "t*inv(N(ball(0, 1)))"])
def test_the_inverse_of_a_normal_cone_shrinks(compiled, operator):
    resolvent = compiled(dim="any", operator=operator, **STEP)
    assert resolvent([3.0, 4.0], t=1) == pytest.approx([2.4, 3.2])
    assert resolvent([3.0, 4.0], t=6) == pytest.approx([0, 0])


@pytest.mark.parametrize(
    ("keys", "textbook"),
    [
        (
            {"function": "t*norm(x - a)"},
            "cases(norm(x - a) <= t, a, a + (1 - t/norm(x - a))*(x - a))",
        ),
        ({"operator": "N(halfspace(a, t))"}, "x - max(inner(x, a) - t, 0)*a/norm(a)^2"),
        ({"operator": "t*S"}, "(x - t*S(x))/(1 + t^2)"),
    ],
)
def test_familiar_resolvents_read_as_in_a_textbook(derived, keys, textbook):
    assume = ["t > 0", "norm(a) > 0", "S^2 = -Id"]
    derivation = derived(dim="any", scalars=["t"], vectors=["a"], skew=["S"], assume=assume, **keys)
    assert derivation.formula.text == textbook
