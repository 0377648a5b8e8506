import re

import pytest

from verify.display.mathml import to_mathml


@pytest.mark.parametrize(
    ("latex", "pieces"),
    [
        (r"a + b \le -c", ["a", "+b", "≤−c"]),
        (r"(a + b) - \lVert x - y\rVert^{2} + 1", ["(a+b)", "−‖x−y‖2", "+1"]),
    ],
)
def test_a_line_may_break_only_outside_brackets(latex, pieces):
    assert [re.sub("<[^>]*>", "", piece) for piece in to_mathml(latex)] == pieces


@pytest.mark.parametrize("latex", [r"\left( x", "x + " * 10_000], ids=["broken", "long"])
def test_what_cannot_be_typeset_gives_none(latex):
    assert to_mathml(latex) is None
