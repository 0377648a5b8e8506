from fractions import Fraction

import numpy as np
import pytest

import numerics
from numerics.experiments.printed import Geometry, splitting_runs

STALL = {"L": [[2, 8, 3, 0, -5], [4, 4, 0, -9, -5], [-5, 7, 7, -8, 0]], "b": [4, 8, -8], "lower": 0}
STALL_SOLUTION = np.array([118624, 0, 6952, 0, 0]) / 64025
# The unit cube and the plane x1 + 2 x2 = 4: the nearest edge is x1 = x2 = 1.
CUBE = {"L": [[1, 2, 0]], "b": [4], "lower": 0, "upper": 1}
CUBE_GAP = [-0.2, -0.4, 0]


def test_the_printed_rule_stops_at_a_wrong_point():
    run = numerics.printed_splitting(**STALL, gamma=0.75, relaxation=0.75)
    assert (run.stopped, run.steps) == (True, 33)  # The algorithm's own counter, from 0, is 32.
    assert np.abs(run.solution - STALL_SOLUTION).max() == pytest.approx(0.11, abs=0.005)


def test_without_the_rule_the_same_run_reaches_the_solution():
    run = numerics.printed_splitting(
        **STALL, gamma=0.75, relaxation=0.75, tolerance=-1, max_steps=2000
    )
    assert not run.stopped
    assert run.solution == pytest.approx(STALL_SOLUTION, abs=1e-9)


@pytest.mark.parametrize("relaxation", [0.25, 0.5, 1])
def test_splitting_finds_the_solution_and_both_estimates_of_the_gap(relaxation):
    options = {"gamma": 0.5, "relaxation": relaxation, "tolerance": -1, "max_steps": 1000}
    run = numerics.printed_splitting(**CUBE, z=[0, 0, Fraction(1, 3)], **options)
    assert run.solution == pytest.approx([1, 1, 1 / 3])
    assert run.drift_gap == pytest.approx(CUBE_GAP, abs=0.01)
    assert run.gap is None if relaxation == 1 else run.gap == pytest.approx(CUBE_GAP)


@pytest.mark.parametrize("height", [0, 0.5])
def test_dykstra_projects_its_start(height):
    run = numerics.printed_dykstra(**CUBE, start=[0, 0, height])
    assert run.solution == pytest.approx([1, 1, height])
    assert run.gap == pytest.approx(CUBE_GAP)


@pytest.mark.parametrize("relaxation", [0.25, 0.5, 0.75, 0.9])
def test_steps_are_counted_as_in_the_published_tables(relaxation):
    # As at 65 × 70 in Table 2, the first shadow is the solution (2, 2). Its part along V is
    # (0.8, −0.4), and that table's gap errors are (1 − λ) and |1 − 2λ| times one number.
    run = numerics.printed_splitting([[1, 2]], [1], 2, 10, 5, gamma=0.6, relaxation=relaxation)
    assert run.steps == 2
    assert np.abs(run.drift_gap - [1, 2]).max() == pytest.approx((1 - relaxation) * 0.8)
    assert np.abs(run.gap - [1, 2]).max() == pytest.approx(abs(1 - 2 * relaxation) * 0.8)


def test_a_batch_gives_each_run_what_it_gives_alone():
    gammas = [0.9, 0.2, 0.75, 0.5]
    batch = splitting_runs(Geometry(**STALL, upper=np.inf), gammas, 0.75)
    assert len({run.steps for run in batch}) > 1
    for gamma, run in zip(gammas, batch, strict=True):
        alone = numerics.printed_splitting(**STALL, gamma=gamma, relaxation=0.75)
        assert run.steps == alone.steps
        assert run.solution == pytest.approx(alone.solution)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"gamma": 1}, "0 < gamma < 1"),
        ({"max_steps": 0}, "at least one step"),
        ({"L": [[1, 1], [2, 2]], "b": [1, 2]}, "independent rows"),
    ],
)
def test_bad_arguments_are_refused(change, cause):
    with pytest.raises(numerics.InputError, match=cause):
        numerics.printed_splitting(**{**CUBE, "gamma": 0.5, "relaxation": 0.5, **change})
