from fractions import Fraction

import mpmath
import pytest

import numerics as n


@pytest.mark.parametrize(
    "build",
    [
        lambda space: space.vector([0.1]),
        lambda space: n.Ball(space, [0], 0.1),
        lambda space: n.Box(space, [0.1], [1]),
        lambda space: n.Matrix(space, [[0.1]]),
        lambda space: n.Tilted(n.CubedNorm(space), [0.1]),
        lambda space: n.douglas_rachford(n.CubedNorm(space), n.CubedNorm(space), [1], 0.1),
    ],
)
def test_a_float_cannot_enter_a_precise_computation(build):
    with pytest.raises(n.InputError, match=r"write Fraction\('0.1'\)"):
        build(n.Multiprecision(50))


def test_a_global_mpmath_number_does_not_bring_its_precision():
    space = n.Multiprecision(50)
    (entry,) = n.Ball(space, [0], mpmath.mpf(1)).project(space.vector([3]))
    assert abs(entry - 1) < 1e-49
    assert mpmath.mp.dps == 15


def test_fractions_become_floats_in_float64():
    space = n.Float64()
    shrunk = n.ScaledIdentity(space, Fraction(1, 2)).resolvent(space.vector([3]))
    assert (shrunk.dtype, shrunk[0]) == (float, 2)


@pytest.mark.parametrize("space", [n.Float64(), n.Multiprecision(40)])
def test_a_quarter_turn_is_monotone_and_a_little_more_is_not(space):
    assert n.rotation(space, 5 * space.pi() / 2).alpha == 0
    with pytest.raises(n.InputError, match="not monotone"):
        n.rotation(space, space.pi() / 2 + space.number(Fraction(1, 10**12)))


@pytest.mark.parametrize("space", [n.Float64(), n.Multiprecision(40)])
def test_no_complex_number_appears(space):
    for function in ("log", "lambertw"):
        with pytest.raises(ValueError, match=r"undefined|domain|positive"):
            space.elementary(function, space.number(-1))
