"""What the numbers given mean, and what is refused."""

import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import sparse

from numerics import Decimals, InputError, solve_polyhedral
from numerics.polyhedral.data import Entries

TENTH, BINARY_TENTH = Fraction(1, 10), Fraction(3602879701896397, 2**55)


@pytest.mark.parametrize(
    "L, meant",
    [
        ([["0.1"]], TENTH),
        ([["1/10"]], TENTH),
        ([[Decimal("0.1")]], TENTH),
        ([[TENTH]], TENTH),
        (Decimals(np.array([[0.1]])), TENTH),
        (Decimals(sparse.csr_matrix([[0.1]])), TENTH),
        (Entries((1, 1), [0, 0], [0, 0], ["0.3", "-1/5"]), TENTH),
        ([[0.1]], BINARY_TENTH),
        ([[mpmath.mpf(0.1)]], BINARY_TENTH),
        (sparse.coo_array([[0.1]]), BINARY_TENTH),
        (np.array([[0.1]], dtype=np.float32), Fraction(13421773, 2**27)),
        (np.array([[2**53 + 1]]), 2**53 + 1),
        ([[2**70 + 1]], 2**70 + 1),
        ([[-(2.0**80)]], -(2**80)),
        ([[5e-324]], Fraction(1, 2**1074)),
        ([["1e-400"]], Fraction(1, 10**400)),
    ],
)
def test_numbers_keep_their_exact_value(L, meant):
    assert solve_polyhedral(L, 1, exact=True).solution[0] == 1 / Fraction(meant)


def test_a_long_integer_beside_a_float_is_not_rounded():
    result = solve_polyhedral(np.eye(2), [2**53 + 1, 0.5], exact=True)
    assert list(result.solution) == [2**53 + 1, Fraction(1, 2)]


@pytest.mark.parametrize("L", [np.zeros((0, 2)), np.zeros((1, 2)), sparse.csr_array((3, 2))])
def test_without_equations_z_is_projected_on_the_box(L):
    result = solve_polyhedral(L, 0, lower=[[1], [2]], upper=["inf", 2], z=5)
    assert (result.status, list(result.solution)) == ("consistent", [5, 2])


@pytest.mark.parametrize(
    "change, message",
    [
        ({"L": [[1, math.nan]]}, "L: the entry in row 1, column 2 is NaN"),
        ({"L": sparse.csr_array([[1, math.nan]])}, "L: .* is NaN"),
        ({"L": [[1, "inf"]]}, "L: the entry in row 1, column 2 is infinite"),
        ({"L": [[1, 2], [3]]}, "L: the rows differ in length"),
        ({"L": [1, 2]}, "L: a matrix"),
        ({"L": [[1, 2j]]}, "L: .* a real number is needed, not complex"),
        ({"L": [[1, "two"]]}, "L: .*'two' is not a number"),
        ({"L": sparse.coo_array((1, 10**9))}, "L: shape .* is beyond"),
        ({"L": Entries((1, 2), [0], [2], [1])}, "L: an index lies outside"),
        ({"b": [1, 2]}, "b: has length 2, but the number of rows of L is 1"),
        ({"b": math.inf}, "b: .* is infinite"),
        ({"b": "1e400"}, "b: the value is beyond 1.8e308"),
        ({"z": [0, "nan"]}, "z: entry 2: it is NaN"),
        ({"z": None}, "z: .* not NoneType"),
        ({"lower": [0, 2], "upper": 1}, "lower: entry 2 exceeds upper"),
        ({"lower": "1.000000000000000000000001", "upper": 1}, "lower: entry 1 exceeds upper"),
        ({"lower": math.inf}, "lower: entry 1 is \\+inf"),
        ({"weights": [1, 0]}, "weights: entry 2 is not positive"),
        ({"L": [[0, 0]]}, "V is empty: row 1 of L is zero"),
        ({"L": [["1e-400", 0]]}, "too large for float64"),
        ({"digits": 0}, "digits: must be a whole number from 1 to 10,000"),
        ({"digits": 10**9}, "digits: must be"),
        ({"digits": 2.5}, "digits: must be"),
        ({"gamma": 1}, "gamma: must be"),
        ({"relaxation": math.nan}, "relaxation: must be"),
        ({"time_limit": -1}, "time_limit: must be"),
        ({"method": "simplex"}, "method: 'simplex' is none of"),
    ],
)
def test_bad_input_names_its_cause(change, message):
    with pytest.raises(InputError, match=message):
        solve_polyhedral(**{"L": [[1, 2]], "b": [1]} | change)
