import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from numerics.errors import InputError
from numerics.reading.arrays import read_array
from numerics.reading.numbers import exact_number
from numerics.reading.spreadsheet import parse_csv

MATRIX = [[Fraction(3, 2), -2, 1234], [0, Fraction(1, 10), 7]]
MARKET = "%%MatrixMarket matrix coordinate real general\n"


def meant(array):
    """The numbers that a stored array stands for, as nested lists."""
    values = [Fraction(str(value)) for value in array.values]
    if array.places is None:
        return np.array(values).reshape(array.shape).tolist()
    dense = np.zeros(array.shape, dtype=object)
    np.add.at(dense, array.places, values)
    return dense.tolist()


@pytest.fixture
def read(tmp_path):
    def read_saved(text, name="a.csv", vector=False):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_array(tmp_path / name, vector=vector)

    return read_saved


@pytest.mark.parametrize(
    "text",
    [
        "1.5,-2,1234\n0,0.1,7\n",
        "1.5, -2, 1234\n0, .1, 7",
        "1,5;-2;1234\n0;0,1;7\n",
        "1,5;−2;1.234\n0;0,1;7\n",
        "1,5;-2;1\u00a0234\n0;0,1;7\n",
        "1.5;-2;1'234\n0;0.1;7\n",
        "1,5\t-2\t1234\n0\t1,0E-01\t7\n",
        '"1,5",-2,1234\n0,"0,1",7\n',
        '1.5,-2,"1,234"\n0,0.1,7\n',
        "# saved by NumPy\n 1.5e+00  -2 1.234e3\n 0 1e-1 7\n",
        "1,5 -2 1234\n0 0,1 7\n",
        "3/2,-2,1234\n0,1/10,7\n",
        "sep=;\n1,5;-2;1234\n0;0,1;7\n",
        "Plan 2024, draft; final;;\n\nx1;x2;x3\n1,5;-2;1234\n;;\n0;0,1;7\n;;\n",
        ",,,,\n,1.5,-2,1234,\n,0,0.1,7,\n",
        ",0,1,2\n0,1.5,-2,1234\n1,0,0.1,7\n",
        '"","V1","V2","V3"\n"1",1.5,-2,1234\n"2",0,0.1,7\n',
        "name,a,b,c\nplant 1,1.5,-2,1234\nplant 2,0,0.1,7\n",
    ],
)
def test_a_matrix_reads_the_same_however_it_was_saved(read, text):
    assert meant(read(text)) == MATRIX


@pytest.mark.parametrize(
    "text",
    ["1.5\n-2\n0.25\n", "1.5,-2,0.25", "b\n1,5\n-2\n0,25\n", "i,b\n1,1.5\n2,-2\n3,0.25\n"],
)
def test_a_vector_is_a_row_or_a_column(read, text):
    assert meant(read(text, vector=True)) == [1.5, -2, 0.25]


def test_what_is_skipped_or_assumed_is_noted(read):
    notes = read("demand\n7,5\n2,25\n", vector=True).notes
    assert "line 1 is skipped" in notes[0]
    assert "decimal commas" in notes[1]


def test_long_and_tiny_decimals_stay_exact(read):
    array = read("0.1000000000000000000001,1e-400,-Inf")
    assert list(array.values) == [Fraction(10**21 + 1, 10**22), Fraction(1, 10**400), -math.inf]


@pytest.mark.parametrize(
    ("text", "vector", "cause"),
    [
        ("1,234;5\n6;7\n", False, "line 1, column 1: '1,234' is ambiguous"),
        ("1.234;5\n6;7\n", False, "'1.234' is ambiguous"),
        ("5\n1,234\n", True, "line 2, column 1: '1,234' is ambiguous"),
        ("1,5\n2,7\n3,1\n", True, "'1,5' is ambiguous"),
        ("0,1,2\n4,5,6\n", False, "numbers the columns"),
        ("1,5;2.5\n", False, "are mixed"),
        ("1,,3\n4,5,6\n", False, "line 1, column 2: the cell is empty"),
        (",5,3\n4,5,6\n", False, "line 1, column 1: the cell is empty"),
        ("1,2,3\n4,5\n", False, "differ in length"),
        ("1,x,3\n4,5,6\n", False, "line 1, column 2: 'x' is not a number"),
        ("O,2,3\n4,5,6\n", False, "'O' is not a number"),
        ("1O\n2\n", True, "'1O' is not a number"),
        ("#N/A\n2\n", True, "'#N/A' is not a number"),
        ("#DIV/0!,1\n2,3\n", False, "'#DIV/0!' is not a number"),
        ("nan,1\nnan,2\n", False, "'nan' is not a number"),
        ("$1,2\n$3,4\n", False, "is not a number"),
        ("a,b,c\n1,2,\n3,4,\n", False, "the column 'c' has no numbers"),
        ("a,1,2\nTotal,1,2\n", False, "totals"),
        ("1.5,2\n3,4\n5,6\n", True, "the array is 3 × 2"),
        ("1e999999999\n", True, "exponent"),
        ("title\n", False, "no numbers"),
    ],
)
def test_what_could_be_misread_is_refused(read, text, vector, cause):
    with pytest.raises(InputError, match=f"a.csv: .*{cause}"):
        read(text, vector=vector)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text('012.,;\t "\n-e/#x', max_size=20), st.booleans())
def test_any_text_is_read_or_refused(text, vector):
    try:
        array = parse_csv(text, vector=vector)
    except InputError:
        return
    assert array.values.size == math.prod(array.shape) > 0


@pytest.mark.parametrize("layout", [np.array, sparse.coo_array])
@pytest.mark.parametrize(
    "matrix",
    [
        [[1.5, 0, 3], [0, -2, 4]],
        [[1, 2, 0], [2, 5, 7], [0, 7, 9]],
        [[0, 2, 3], [-2, 0, 4.5], [-3, -4.5, 0]],
    ],
    ids=["general", "symmetric", "skew"],
)
def test_matrix_market_reads_what_scipy_writes(tmp_path, layout, matrix):
    scipy.io.mmwrite(tmp_path / "a.mtx", layout(np.array(matrix)))
    assert meant(read_array(tmp_path / "a.mtx", vector=False)) == matrix


def test_a_sparse_vector_is_filled_with_zeros(read):
    array = read(MARKET + "3 1 1\n2 1 0.1\n", "a.mtx", vector=True)
    assert meant(array) == [0, Fraction(1, 10), 0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2\n", "line 1 must read"),
        (MARKET.replace("real", "complex"), "'complex' is not one of"),
        (MARKET + "2 2 2\n1 1 1\n", "promises 2 entries"),
        (MARKET + "2 2 1\n0 1 1\n", "line 3: the row '0' is not in"),
        (MARKET + "2 2 1\n1 1 1,5\n", "line 3: '1,5' is not a number"),
        (MARKET + "2 9000000000 1\n1 1 1\n", "beyond the limit"),
        (MARKET.replace("general", "symmetric") + "2 2 2\n1 2 1\n2 1 1\n", "entries in both"),
    ],
)
def test_bad_matrix_market_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "a.mtx")


def test_npy_keeps_its_binary_numbers_in_either_order(tmp_path):
    np.save(tmp_path / "a.npy", np.asfortranarray([[0.1, 2], [3, 4]]))
    array = read_array(tmp_path / "a.npy", vector=False)
    assert (list(array.values), array.decimal) == ([0.1, 2, 3, 4], False)


@pytest.mark.parametrize(
    ("array", "kept", "cause"),
    [
        (np.array([{}]), slice(None), "pickled"),
        (np.array([1j]), slice(None), "real numbers"),
        (np.ones(9), slice(-8), "cut short"),
        (np.ones(9), slice(3, None), "not a NumPy"),
    ],
)
def test_bad_npy_is_refused(tmp_path, array, kept, cause):
    path = tmp_path / "a.npy"
    np.save(path, array)
    path.write_bytes(path.read_bytes()[kept])
    with pytest.raises(InputError, match=cause):
        read_array(path, vector=True)


def test_written_numbers_are_exact():
    texts = [" −1 / 7", "0.1", "1e-30", "-∞"]
    numbers = [Fraction(-1, 7), Fraction(1, 10), Fraction(1, 10**30), -math.inf]
    assert list(map(exact_number, texts)) == numbers


@pytest.mark.parametrize("text", ["1/0", "nan", "1,5", "1_0", "", "1e99999", "1/2/3", "٣"])
def test_other_text_is_no_number(text):
    with pytest.raises(InputError):
        exact_number(text)
