import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import lsq_linear, minimize

from numerics.experiments.double_integrator import Ramp, control_and_gap, discretised

CELLS = 200
TIMES = (np.arange(CELLS) + 0.5) / CELLS


def end_state(controls):
    """Position and speed at time 1, by stepping through the motion."""
    position, speed, width = 0.0, 1.0, 1 / len(controls)
    for control in controls:
        position, speed = position + speed * width + control * width**2 / 2, speed + control * width
    return np.array([position, speed])


COASTING = end_state(np.zeros(CELLS))
RESPONSE = np.column_stack([end_state(push) - COASTING for push in np.eye(CELLS)])


def test_the_rows_say_that_the_mass_ends_at_rest_at_the_origin():
    instance = discretised(1, 7)
    controls = np.random.default_rng(0).normal(size=7)
    controls -= np.linalg.pinv(instance.L) @ (instance.L @ controls - instance.b)
    assert end_state(controls) == pytest.approx([0, 0], abs=1e-13)


@pytest.mark.parametrize("bound", [0.1, 1.5, 2.4])
def test_the_bang_bang_control_is_the_nearest_to_stopping_the_mass(bound):
    inverse = np.linalg.pinv(RESPONSE)
    nearest = lsq_linear(inverse @ RESPONSE, -inverse @ COASTING, (-bound, bound), "bvls", 1e-14)
    control, gap = control_and_gap(bound)
    assert np.count_nonzero(np.abs(nearest.x - control(TIMES)) > 1e-6) <= 1
    # On a grid the zero of the gap may move to the middle of the cell of the switch.
    assert gap(TIMES) == pytest.approx(nearest.fun, abs=1 / CELLS)


@pytest.mark.parametrize("bound", [2.42, 2.5, 2.7, 2.8, 3.9, 5])
def test_the_feasible_control_has_the_least_energy(bound):
    least = minimize(
        lambda u: (u @ u / 2, u),
        np.zeros(CELLS),
        jac=True,
        bounds=[(-bound, bound)] * CELLS,
        constraints={
            "type": "eq",
            "fun": lambda u: RESPONSE @ u + COASTING,
            "jac": lambda u: RESPONSE,
        },
    )
    control, gap = control_and_gap(bound)
    assert control(TIMES) == pytest.approx(least.x, abs=0.01)
    assert not gap(TIMES).any()


def test_the_two_regimes_meet_at_the_critical_bound():
    for bound in (1 + math.sqrt(2) - 1e-12, 1 + math.sqrt(2)):
        control, gap = control_and_gap(bound)
        assert (control.start, control.end) == pytest.approx([math.sqrt(0.5)] * 2, abs=1e-6)
        assert gap(TIMES) == pytest.approx(0, abs=1e-10)


@pytest.mark.parametrize("ramp", [Ramp(0.3, 0.3, -1, 1), Ramp(0.1, 0.8, -2, 1), Ramp(0, 1, 3, 0)])
def test_the_distance_is_the_integral(ramp):
    cells = np.array([0.5, -1.0, 2.0, 0.0])
    breaks = [0.1, 0.25, 0.3, 0.5, 0.75, 0.8]
    square, _ = quad(lambda t: (ramp(t) - cells[int(4 * t)]) ** 2, 0, 1, points=breaks)
    assert ramp.distance(cells) == pytest.approx(math.sqrt(square), rel=1e-12)
