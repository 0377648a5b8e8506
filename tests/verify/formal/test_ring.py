"""Polynomials written as formulas."""

from math import comb

from verify.formal.search.ring import Ring
from verify.formal.statement.formula import REAL, name
from verify.formal.statement.printing import to_coq


def test_a_sum_with_more_terms_than_python_has_stack_is_written_out():
    ring = Ring(2)
    a, b = (ring.unknown(name(letter, REAL)) for letter in "ab")
    text = to_coq(ring.formula((a - b + 1) ** 45))
    assert text.count("+") + text.count("-") >= comb(47, 2) - 1
    assert eval(text.replace("^", "**"), {"a": 5, "b": 3}) == 3**45
