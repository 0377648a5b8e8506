import random
from fractions import Fraction

import mpmath
import pytest

import numerics as n

MP = mpmath.MPContext()
MP.dps = 150


def assert_digits(found, truth, digits):
    truth = MP.matrix(truth)
    error = MP.norm(MP.matrix([MP.mpf(entry) for entry in found]) - truth, MP.inf)
    assert error <= MP.mpf(10) ** -digits * max(1, MP.norm(truth, MP.inf))


@pytest.mark.parametrize("miss", [0, Fraction(1, 10**12)])
@pytest.mark.parametrize("dim", [2, 3, 5])
def test_disjoint_balls_anywhere(dim, miss):
    """Id − z on the first ball has a normal solution just when z is on the line of centres."""
    generator = random.Random(dim)
    centre = [Fraction(generator.randint(-50, 50), 7) for _ in range(dim)]
    apart = [Fraction(generator.randint(20, 50), 7) for _ in range(dim)]
    other = [c + d for c, d in zip(centre, apart, strict=True)]
    z = [c - d / 3 for c, d in zip(centre, apart, strict=True)]
    z[0] += miss

    def recipe(space):
        a = n.constrained(n.ScaledIdentity(space, 1), n.Ball(space, centre, 1))
        return n.Tilted(a, -space.vector(z)), n.NormalCone(n.Ball(space, other, 2)), [0] * dim

    with mpmath.workdps(3):
        result = n.solve_operators(recipe, digits=50)
    line = MP.matrix([MP.convert(entry) for entry in apart])
    unit = line / MP.norm(line)
    assert result.status == ("no_normal_solution" if miss else "inconsistent")
    assert (result.digits, result.certificate) == (50, "residual")
    assert_digits(result.gap, 3 * unit - line, 50)
    if miss:
        assert result.solution is None
    else:
        assert_digits(result.solution, MP.matrix([*map(MP.convert, centre)]) + unit, 50)


def discs(distance, start=(1, 3)):
    def recipe(space):
        balls = n.Ball(space, [0, 0], 1), n.Ball(space, [distance, 0], 1)
        return *map(n.NormalCone, balls), start

    return recipe


def test_tangent_discs_from_a_start_that_is_level_with_their_contact():
    result = n.solve_operators(discs(2), digits=30)
    assert result.status == "consistent"
    assert_digits(result.solution, [1, 0], 30)


def test_a_gap_far_below_the_digits_asked_for_still_counts():
    assert n.solve_operators(discs(2 + Fraction(1, 10**80)), digits=5).status == "inconsistent"


def test_the_start_chooses_among_many_solutions():
    start = (Fraction(1, 3), Fraction(1, 7))
    assert_digits(n.solve_operators(discs(1, start)).solution, [*map(MP.convert, start)], 15)


def test_an_operator_that_is_not_strongly_monotone():
    def recipe(space):
        return n.CubedNorm(space), n.Tilted(n.ScaledIdentity(space, 0), [-2]), [0]

    assert_digits(n.solve_operators(recipe, digits=100).solution, [MP.sqrt(2)], 100)


def test_a_time_limit_gives_undecided_and_no_digits():
    result = n.solve_operators(discs(3), time_limit=1e-9)
    assert (result.status, result.digits) == ("undecided", 0)
    assert "time limit" in result.reason


@pytest.mark.parametrize(
    ("recipe", "options", "cause"),
    [
        (discs(3), {"digits": 0}, "between 1 and"),
        (discs(3), {"time_limit": float("nan")}, "time limit"),
        (discs(3.1), {}, "float"),
        (discs(Fraction(1, 10**1001)), {}, "limit of 1000"),
        (discs(3, [0] * 51), {}, "at most 50"),
        (lambda space: discs(3)(n.Multiprecision(20)), {}, "arithmetic that it is given"),
    ],
)
def test_bad_requests_are_refused(recipe, options, cause):
    with pytest.raises(n.InputError, match=cause):
        n.solve_operators(recipe, **options)
