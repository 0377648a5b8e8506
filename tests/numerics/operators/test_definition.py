"""Every set and operator against x ∈ u + t·Au, in float64 and at 60 digits.

Each graph is written out in fractions, as pairs (u, w) with w ∈ Au and no resolvent in sight.
The resolvent with step t must then take u + t·w back to u.
"""

import math
from fractions import Fraction as F
from types import SimpleNamespace

import mpmath
import numpy as np
import pytest

import numerics as n
from numerics.equations.roots import NoClosedFormError
from numerics.operators.combination import Combination, NonlinearTerm
from numerics.operators.linear_algebra import LinearMap
from numerics.operators.polyhedron import LinearOnPolyhedron
from numerics.operators.sums import PlusBall, PlusMap, PlusPlane

THIRD = F(1, 3)
C = np.array([THIRD, F(-2)])
M = np.array([[THIRD, F(3)], [F(-2), F(1)]])
TURN = np.array([[THIRD, F(2)], [F(-2), THIRD]])


def pairs(*graph):
    return [(np.array([*map(F, u)]), np.array([*map(F, w)])) for u, w in graph]


def plus(matrix, graph):
    return [(u, matrix @ u + w) for u, w in graph]


EVERYWHERE = pairs(((0, 0), (0, 0)), ((3, -4), (0, 0)), (("-1/7", "12/35"), (0, 0)))
NORMS = [0, 5, F(13, 35)]
BALL = [(C + u, w) for u, w in pairs(
    ((0, 0), (0, 0)), ((1, "-1/7"), (0, 0)), ((3, 4), (0, 0)), ((-4, 3), (-400, 300)),
    (("25/13", "-60/13"), ("5/1000", "-12/1000")),
)]  # fmt: skip
HALFSPACE = pairs(((0, 0), (0, 0)), ((1, 1), (0, 0)), ((5, -1), ("1/7", "2/7")))
HYPERPLANE = pairs(((1, 1), (0, 0)), ((5, -1), (1, 2)), ((3, 0), ("-1/7", "-2/7")))
BOX = pairs(
    (("1/7", 0), (0, 0)), ((0, -9), (-2, 0)), ((1, 2), (3, "1/7")), ((0, 2), (-5, 1)),
    (("1/2", 2), (0, 8)), ((1, 2), (0, 0)),
)  # fmt: skip
TRIANGLE = pairs(
    (("1/2", "1/7"), (0, 0)), ((0, 0), (-1, -2)), ((3, 0), (1, -5)), ((1, 1), (2, 4)),
    ((0, "3/2"), (-1, 6)), ((2, 0), (0, -1)),
)  # fmt: skip


def ball(space):
    return n.Ball(space, C, 5)


def halfspace(space):
    return n.Halfspace(space, [1, 2], 3)


def hyperplane(space):
    return n.Hyperplane(space, [1, 2], 3)


def box(space):
    return n.Box(space, [0, -math.inf], [1, 2])


def stranger(space):
    """A set of which nothing is known but its projection."""
    return SimpleNamespace(arithmetic=space, project=ball(space).project)


def turn(space):
    def skew(x):
        return space.vector([2 * x[1], -2 * x[0]])

    return n.ScaledRotation(space, THIRD, 1, skew, 4)


def on_triangle(space):
    """With one side given twice, and one that only touches a corner."""
    data = [([-1, 0], 0), ([2, 4], 6), ([-1, -1], 0), ([0, -1], 0), ([1, 2], 3)]
    return LinearOnPolyhedron(n.Matrix(space, M), [], [n.Halfspace(space, *each) for each in data])


SETS = {
    "ball": (ball, BALL),
    "point": (lambda space: n.Ball(space, C, 0), pairs((C, (0, 0)), (C, (1, -7)))),
    "stranger": (stranger, BALL),
    "halfspace": (halfspace, HALFSPACE),
    "whole halfspace": (lambda space: n.Halfspace(space, [0, 0], 0), EVERYWHERE),
    "hyperplane": (hyperplane, HYPERPLANE),
    "whole hyperplane": (lambda space: n.Hyperplane(space, [0, 0], 0), EVERYWHERE),
    "box": (box, BOX),
    "orthant": (lambda space: n.orthant(space, 2), pairs(((1, 2), (0, 0)), ((0, 3), (-1, 0)))),
    "redundant": (
        lambda space: n.Affine(space, [[THIRD, 2 * THIRD], [7, 14]], [1, 21]),
        HYPERPLANE,
    ),
    "affine": (lambda space: n.Affine(space, [[1, 2], [1, 0]], [3, 1]), pairs(((1, 1), (4, 9)))),
}
MAPS = {
    "Id/3": (lambda space: n.ScaledIdentity(space, THIRD), THIRD * np.eye(2, dtype=int)),
    "turn": (turn, TURN),
    "matrix": (lambda space: n.Matrix(space, M), M),
}


def cone(space):
    return n.NormalCone(ball(space))


def tangled(space):
    return n.constrained(turn(space), ball(space))


TANGLED = plus(TURN, BALL)
OPERATORS = {
    **{
        name: (lambda space, domain=domain: n.NormalCone(domain(space)), graph)
        for name, (domain, graph) in SETS.items()
    },
    **{name: (linear, plus(matrix, EVERYWHERE)) for name, (linear, matrix) in MAPS.items()},
    **{
        f"{first} on {second}": (
            lambda space, linear=linear, domain=domain: n.constrained(linear(space), domain(space)),
            plus(matrix, graph),
        )
        for first, (linear, matrix) in MAPS.items()
        for second, (domain, graph) in SETS.items()
    },
    "rotation": (
        lambda space: n.rotation(space, space.pi() / 2),
        plus(np.array([[0, -1], [1, 0]]), EVERYWHERE),
    ),
    "shifted": (lambda space: n.Shifted(tangled(space), C), [(u + C, w) for u, w in TANGLED]),
    "tilted": (lambda space: n.Tilted(tangled(space), C), [(u, w + C) for u, w in TANGLED]),
    "scaled": (lambda space: n.Scaled(tangled(space), THIRD), [(u, w / 3) for u, w in TANGLED]),
    "plus Id": (
        lambda space: n.PlusIdentity(tangled(space), THIRD),
        [(u, w + u / 3) for u, w in TANGLED],
    ),
    "inverse": (lambda space: n.Inverse(tangled(space)), [(w, u) for u, w in TANGLED]),
    "mirrored": (lambda space: n.Mirrored(tangled(space)), [(-u, -w) for u, w in TANGLED]),
    "cubed norm": (
        n.CubedNorm,
        [(u, norm * u) for (u, _), norm in zip(EVERYWHERE, NORMS, strict=True)],
    ),
    "cubed norm on a halfspace": (
        lambda space: n.ConstrainedCubedNorm(halfspace(space)),
        pairs(((-3, -4), (-15, -20)), ((3, 0), (9 + 2, 4))),
    ),
    "polyhedron": (on_triangle, plus(M, TRIANGLE)),
    "plus a map": (lambda space: PlusMap(cone(space), n.Matrix(space, M).apply), plus(M, BALL)),
    "plus a ball": (lambda space: PlusBall(turn(space), ball(space)), TANGLED),
    "plus a halfspace": (
        lambda space: PlusPlane(turn(space), halfspace(space)),
        plus(TURN, HALFSPACE),
    ),
    "plus a hyperplane": (
        lambda space: PlusPlane(turn(space), hyperplane(space)),
        plus(TURN, HYPERPLANE),
    ),
}


@pytest.mark.parametrize("space", [n.Float64(), n.Multiprecision(60)], ids=["float64", "mpmath"])
@pytest.mark.parametrize("name", OPERATORS)
def test_the_resolvent_inverts_the_graph(name, space):
    build, graph = OPERATORS[name]
    with mpmath.workdps(3):  # The global precision must play no part.
        operator = build(space)
        for u, w in graph:
            for step in (F(1), F(3, 7), F(20)):
                x = space.vector(u + step * w)
                error = operator.resolvent(x, space.number(step)) - space.vector(u)
                assert space.norm(error) <= 10.0 ** (3 - space.digits) * (1 + space.norm(x))


def test_a_set_of_another_kind_is_not_dropped_from_a_sum_with_a_polyhedron():
    space = n.Float64()
    sets = halfspace(space), n.Halfspace(space, [1, 0], 0), stranger(space)
    cones = tuple(NonlinearTerm(1, n.NormalCone(each)) for each in sets)
    with pytest.raises(NoClosedFormError, match="no known resolvent"):
        Combination(LinearMap(space, 2, 1.0), parts=cones).operator()


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda space: n.Ball(space, C, -1), "negative radius"),
        (lambda space: n.Halfspace(space, [0, 0], -1), "empty"),
        (lambda space: n.Hyperplane(space, [0, 0], 1), "empty"),
        (lambda space: n.Box(space, [0, 2], [1, 1]), "lower bound 2"),
        (lambda space: n.Box(space, [math.inf], [None]), "empty"),
        (lambda space: n.Box(space, [0], [1, 1]), "1 lower bounds but 2"),
        (lambda space: n.Affine(space, [[1, 2], [2, 4]], [1, 3]), "contradict"),
        (lambda space: n.ScaledIdentity(space, -1), "not monotone"),
        (lambda space: n.rotation(space, 2), "not monotone"),
        (lambda space: n.Matrix(space, [[1, 3], [0, 2]]), "not monotone"),
        (lambda space: n.Matrix(space, [[1, 0]]), "square"),
        (lambda space: n.Scaled(cone(space), 0), "positive factor"),
        (lambda space: n.PlusIdentity(cone(space), -1), "not monotone"),
        (lambda space: n.Ball(space, C, math.nan), "NaN|nan"),
    ],
)
@pytest.mark.parametrize("space", [n.Float64(), n.Multiprecision(30)], ids=["float64", "mpmath"])
def test_bad_data_are_refused(build, cause, space):
    with pytest.raises(n.InputError, match=cause):
        build(space)
