"""The ledger's counterexamples also defeat the algorithms as `numerics` implements them."""

import numerics
from proofs_checks.algorithms import EARLY_STOP, WRONG_START


def test_algorithm_1_stops_at_a_wrong_point():
    problem = {"L": EARLY_STOP.L, "b": EARLY_STOP.b, "lower": 0, "z": EARLY_STOP.z}
    run = numerics.printed_splitting(**problem, gamma=0.5, relaxation=0.75, tolerance=0)
    assert (run.stopped, list(run.solution)) == (True, [0, 0])
    assert list(numerics.solve_polyhedral(**problem, exact=True).solution) == [1, 0]


def test_algorithm_2_solves_the_problem_of_its_start():
    problem = {"L": WRONG_START.L, "b": WRONG_START.b, "lower": 0}
    assert list(numerics.printed_dykstra(**problem).solution) == [0, 0]
    assert list(numerics.printed_dykstra(**problem, start=WRONG_START.z).solution) == [1, 0]
    assert list(numerics.solve_polyhedral(**problem, z=WRONG_START.z, exact=True).solution) == [
        1,
        0,
    ]
