from fractions import Fraction

import mpmath
import pytest

from verify.reports.solution.numbers import number_text, significant_text, vector_text
from verify.reports.solution.progress import ProgressLines


@pytest.mark.parametrize(
    ("value", "text"),
    [(Fraction(2, 3), "0.667"), (-0.0, "0.0"), (1999.0, "2000.0"), (Fraction(10**400), "1.0e+400")],
    ids=["fraction", "zero", "carry", "huge"],
)
def test_three_significant_digits(value, text):
    assert significant_text(value, 3) == text


def test_noise_below_the_promised_place_does_not_show():
    vector = [mpmath.mpf(100) / 3, mpmath.mpf("1e-9")]
    assert vector_text(vector, 3) == ["33.3333", "0.0"]


def test_a_fraction_of_any_length_is_printed():
    assert number_text(Fraction(1, 10**5000), 0) == "1/1" + "0" * 5000


def test_progress_shows_every_few_seconds_on_standard_error(capsys):
    progress = ProgressLines(every=3, clock=iter([0, 1, 4, 5, 8]).__next__)
    for step, residual in enumerate([1, 0.5, 0.25, float("nan")]):
        progress("search", step, residual)
    lines = "    4 s  search: step 1, residual 5.0e-01\n    8 s  search: step 3\n"
    assert capsys.readouterr() == ("", lines)
