"""The checks accept right answers and reject the nearest wrong ones."""

import subprocess
import sys
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from numerics import check_farkas, check_polyhedral
from numerics.polyhedral.certificate.enclosure import enclose, rationals
from numerics.polyhedral.certificate.inverses import IrregularFace, ProvedInverse
from numerics.polyhedral.certificate.rational import Scaled, gap_violation, solution_violation
from numerics.polyhedral.certificate.regular_face import RegularFace
from numerics.polyhedral.problem import read_problem

TINY = Fraction(1, 10**40)
# The first row cannot be met, and pins x₁ at 0. The second leaves a segment, on which z picks.
SEGMENT = {"L": [[1, 0, 0], [0, 1, 1]], "b": [-1, 1], "lower": 0, "upper": 1, "z": [5, 1, 1]}
HALF = Fraction(1, 2)


@pytest.mark.parametrize("seed", range(4))
def test_planted_answers_pass_with_and_without_multipliers(plant, seed):
    planted = plant(seed, 4, 9, ties=0.3, weighted=seed % 2)
    answer = planted.data | {"solution": planted.solution, "gap": planted.gap}
    assert check_polyhedral(**answer).optimal
    assert check_polyhedral(**answer, multipliers=(planted.y, planted.mu), time_limit=0).optimal
    assert check_polyhedral(**answer, time_limit=0).optimal is None


@pytest.mark.parametrize(
    "solution, gap, reason",
    [
        ([-TINY, HALF, HALF], [1 - TINY, 0, 0], "entry 1 of the solution is outside its bounds"),
        ([0, HALF, HALF + TINY], [1, 0, 0], "row 2 of L(solution − gap) = b fails"),
        ([0, HALF, HALF + TINY], [1, 0, TINY], "entry 3 of the gap is not the optimal one"),
        ([TINY, HALF, HALF], [1 + TINY, 0, 0], "entry 1 of the gap is not the optimal one"),
        (
            [0, HALF - TINY, HALF + TINY],
            [1, 0, 0],
            "entry 2 of the solution is not the optimal one",
        ),
    ],
)
def test_near_misses_fail_and_get_their_digits(solution, gap, reason):
    right_multipliers = [1, 0], [0, -HALF]
    check = check_polyhedral(**SEGMENT, solution=solution, gap=gap, multipliers=right_multipliers)
    assert (check.optimal, check.reason) == (False, reason)
    assert check.digits in (39, 40)


def test_a_rounded_answer_is_measured():
    check = check_polyhedral([[3, 1]], [-1], 0, solution=[0, 0], gap=[0.3, 0.1000002])
    assert (check.optimal, check.digits, check.certificate) == (False, 6, "enclosure")


@pytest.mark.parametrize("sign", [1, -1])
def test_each_sign_condition_is_checked(sign):
    def scaled(*values):
        return Scaled(sign * np.array(values, dtype=object))

    data = read_problem([[1, 1]], [0], -1, 1, 0).exact
    assert not solution_violation(data, scaled(0, 0), scaled(0), scaled(0))
    assert "shorter gap" in gap_violation(data, scaled(TINY, TINY), scaled(TINY))
    assert "shorter gap" in gap_violation(data, scaled(1, 1), scaled(1))
    assert "nearer z" in solution_violation(data, scaled(1, -1), scaled(0), scaled(1))


def test_farkas_needs_a_strict_inequality_and_exact_signs():
    assert check_farkas([[1, 1]], [-TINY], lower=0, y=[1])
    assert not check_farkas([[1, 1]], [0], lower=0, y=[1])
    assert not check_farkas([[1, -TINY]], [-1], lower=0, y=[1])
    assert check_farkas([[1, -TINY]], [-1], lower=0, upper=10**39, y=[1])
    assert not check_farkas([[1, 1]], [-1], lower=0, y=[0])


@pytest.mark.parametrize("gap", [0, 1])
@pytest.mark.parametrize("seed", [0, 1, 4])
def test_whichever_face_is_offered_an_enclosure_that_holds_has_the_truth(plant, seed, gap):
    planted = plant(seed, 2, 4, gap=gap)
    problem, held = read_problem(**planted.data), 0
    for side in product((-1, 0, 1), repeat=4):
        bounds = np.where(np.array(side) < 0, problem.lower.floats, problem.upper.floats)
        if np.isinf(bounds[np.nonzero(side)]).any():
            continue
        face = RegularFace(problem, np.array(side), proof_size=10)
        u = face.solve(face.evaluate(problem.floats, np.zeros(face.size)).residual) * (1 + 1e-9)
        enclosure = enclose(face, problem.exact, rationals(u))
        if enclosure.holds:
            held += 1
            assert max(abs(enclosure.state.x - planted.solution)) <= enclosure.solution_error < 1e-2
            assert max(abs(enclosure.state.gap - planted.gap)) <= enclosure.gap_error
    assert held


def test_a_matrix_within_rounding_of_a_singular_one_is_not_proved_regular():
    with pytest.raises(IrregularFace):
        ProvedInverse(np.array([[1, 1], [1, 1 + 1e-15]]), np.full(2, 2.0), terms=2)


def test_the_check_loads_neither_the_search_nor_the_finish():
    script = (
        "import sys, numerics.polyhedral.checking, numerics.polyhedral.certificate.enclosure;"
        "print([name for name in sys.modules if 'polyhedral.search' in name or '.finish' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
