"""General polyhedra, against answers worked out by hand."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from numerics import InputError, Polyhedron, solve_two_polyhedra

AXIS = Polyhedron([[0, 1]], 0, 0)
TRIANGLE = Polyhedron([[1, 0], [0, 1], [1, 1]], [0, 0, "-inf"], [math.inf, math.inf, 1])


@pytest.mark.parametrize("w, nearest", [(-3, -1), (0.5, 0.5), (1, 1), (4, 1)])
def test_example_5_6(w, nearest):
    result = solve_two_polyhedra(AXIS, Polyhedron(sparse.eye_array(2), [-1, 1], [1, 3]), z=[w, 0])
    assert result.status == "inconsistent"
    assert [*result.solution, *result.gap] == pytest.approx([nearest, 0, 0, -1], abs=1e-14)


def test_parallel_faces_leave_the_choice_to_z():
    beyond = Polyhedron([[10, 10]], lower=30)
    result = solve_two_polyhedra(TRIANGLE, beyond, z=["1/3", 0], exact=True)
    assert list(result.gap) == [-1, -1]
    assert list(result.solution) == [Fraction(2, 3), Fraction(1, 3)]
    assert not np.any(np.array([[1, 0], [0, 1], [1, 1], [10, 10]]).T @ result.farkas)


def test_a_vertex_nearest_a_halfspace():
    result = solve_two_polyhedra(TRIANGLE, Polyhedron([[3, 4]], lower=9), digits=30)
    assert (result.digits, float(result.gap_norm)) == (30, 1)
    assert list(map(float, [*result.solution, *result.gap])) == pytest.approx([0, 1, -0.6, -0.8])


def test_polyhedra_that_meet():
    result = solve_two_polyhedra(TRIANGLE, Polyhedron([[1, -1]], lower="1/2"), z=[1, 1], exact=True)
    assert (result.status, list(result.solution)) == ("consistent", [0.75, 0.25])


@pytest.mark.parametrize("seed", range(8))
def test_planted_problems_seen_in_a_mirror(plant, seed):
    planted = plant(seed, 3, 6, ties=(0, 0.4)[seed % 2], near=0.1, gap=seed % 3)
    data, normal = planted.data, np.array([Fraction(k + seed) for k in range(6)])
    mirror = np.eye(6, dtype=int) - 2 * np.outer(normal, normal) / (normal @ normal)
    U = Polyhedron(mirror, data["lower"], data["upper"])
    V = Polyhedron(data["L"] @ mirror, data["b"], data["b"])
    mirrored = replace(planted, solution=mirror @ planted.solution, gap=mirror @ planted.gap)
    for digits in (None, 30):
        result = solve_two_polyhedra(U, V, mirror @ data["z"], digits)
        assert result.status == planted.status
        assert result.digits >= (digits or 9)
        assert mirrored.has_digits(result, result.digits)


def test_bad_polyhedra_are_named():
    empty = Polyhedron([[1, 1], [0, 1], [1, 1]], [1, 0, -math.inf], [2, 1, 0])
    with pytest.raises(InputError, match="U: the polyhedron is empty: rows 1, 3 conflict"):
        solve_two_polyhedra(empty, AXIS)
    with pytest.raises(InputError, match="V: the polyhedron is empty: rows 1, 3 conflict"):
        solve_two_polyhedra(AXIS, empty)
    with pytest.raises(InputError, match="V: A has 3 columns"):
        solve_two_polyhedra(AXIS, Polyhedron([[1, 1, 1]]))
    with pytest.raises(InputError, match="V: lower: entry 1 exceeds upper"):
        solve_two_polyhedra(AXIS, Polyhedron([[1, 1]], 1, 0))
