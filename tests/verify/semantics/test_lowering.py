"""A lowered operator term against points of its graph that were worked by hand."""

from fractions import Fraction

import pytest

import numerics
import verify
from verify.decision import decide
from verify.language.expressions import parse_term
from verify.language.terms import Sort
from verify.semantics.evaluation import Evaluator
from verify.semantics.exact import Exact
from verify.semantics.lowering import lower

DISC = "ball(0, 5)"
GRAPH_POINTS = [
    ("2*Id - [1, 0] - Id/2", (2, 4), (2, 6)),
    ("rotation(pi/2)*[[0, 1], [-1, 0]] + [[1, 2], [0, 1]]", (1, 1), (4, 2)),
    ("inv([[1, 1], [-1, 1]] + [1, 0])", (4, 1), (1, 2)),
    ("inv([[1, 0], [0, 0]])", (2, 0), (2, 7)),
    ("J(3*Id - [4, 0])", (4, 8), (2, 2)),
    ("R(Id/3)", (2, 4), (1, 2)),
    (f"P({DISC})", (6, 8), (3, 4)),
    (f"Id - P({DISC})", (6, 8), (3, 4)),
    (f"Id + R(N({DISC}))", (9, 12), (6, 8)),
    (f"inv(N({DISC}))", (6, 8), (3, 4)),
    (f"N({DISC})*(2*Id - [1, 0])", (2, 2), (6, 8)),
    (f"-N({DISC})*([4, 0] - Id)", (1, -4), (-3, -4)),
    (f"rotation(pi/2) + 2*P({DISC})", (6, 8), (-2, 14)),
    (f"inv(N({DISC})) + [[1, 1], [-1, 1]]", (6, 8), (17, 6)),
    (f"N({DISC}) + N(halfspace([1, 0], 3))", (3, 4), (5, 4)),
    (f"N({DISC}) + N(ball([6, 0], 5))", (3, 4), (0, 8)),
    ("N(box([0, 0], [2, 2])) + N(box([1, -1], [3, 1]))", (1, 1), (-2, 3)),
    ("N(box([0, 0], [2, 2])) + N(hyperplane([1, 1], 3))", (2, 1), (0, -1)),
    ("N(hyperplane([1, 0], 1)) + N(hyperplane([1, 1], 3))", (1, 2), (5, -7)),
    ("N(box([0, 0], [2, 2])) + N(halfspace([1, 1], 3)) + N(halfspace([0, 1], 1))", (2, 1), (1, 4)),
]


def lowered(text, arithmetic):
    return lower(parse_term(text, Sort.OPERATOR, dim=2), Evaluator(arithmetic, 2, {}))


@pytest.mark.parametrize(("text", "point", "value"), GRAPH_POINTS)
def test_the_resolvent_inverts_the_graph(text, point, value):
    space = numerics.Multiprecision(40)
    u, step = space.vector(point), space.number(Fraction(2, 3))
    found = lowered(text, space).resolvent(u + step * space.vector(value), step)
    assert space.norm(found - u) < 1e-35


def test_an_exact_arithmetic_refuses_a_numerical_resolvent_by_name():
    exact = Exact()
    operator = lowered("[[2, 1], [0, 1]] + N(ball(0, 1))", exact)
    with pytest.raises(numerics.InputError, match="normal cone of a ball has no closed form"):
        operator.resolvent(exact.vector([Fraction(9), Fraction(9)]))


def test_the_formula_for_a_polyhedron_is_proved_against_its_normal_cones():
    sides = ("[-1, 0], 0", "[0, -1], 0", "[1, 2], 3")
    operator = "[[1, 3], [-1, 2]]" + "".join(f" + N(halfspace({side}))" for side in sides)
    claim = verify.claim(dim=2, operator=operator, resolvent=f"J({operator})(x)")
    assert decide(claim).verdict == "proved"
