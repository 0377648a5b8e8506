from fractions import Fraction

import pytest

from verify.language.printing import to_latex, to_text
from verify.language.printing.latex import name_to_latex
from verify.language.terms import Sort, Term, name, number


@pytest.mark.parametrize(
    "text",
    [
        "a - (b - t) - (-a)",
        "a/(b*t)/(-a)",
        "(-a)^2 - (a^b)^t + a^(-1)",
        "(1 - t/max(norm(x), t))*x",
        "(A + B)(x)[2]",
        "A*(t*B) + (A*B)^2",
        "(t*A)(x)",
        "Id - [1, 0] + N(box(-inf, [1, inf]))",
        "[[1, a], [0, 1]](x)",
        "0 < t <= 1 and (a = 0 or not (b != 0))",
        "indicator(ball(0, 1)) + indicator(ball(0, 1), y)",
        "0.1 + 1e-30 + 1e400 + 1000",
    ],
)
def test_text_is_printed_as_it_was_written(parse, text):
    assert to_text(parse(text)) == text


@pytest.mark.parametrize("text", ["sign(x)*max(abs(x) - t, 0)", "[[2]](x) + A(t)", "1/(x + y)"])
def test_coercions_of_dimension_one_are_invisible(parse, text):
    assert to_text(parse(text, Sort.VECTOR, dim=1)) == text


@pytest.mark.parametrize(
    ("value", "text"), [(-2, "t/(-2)"), (Fraction(2, 3), "t/(2/3)"), (Fraction(-1, 10), "t/(-0.1)")]
)
def test_a_computed_number_gets_the_brackets_that_it_needs(value, text):
    assert to_text(Term("div", Sort.SCALAR, (name("t", Sort.SCALAR), number(value)))) == text


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("2*lambda*3", r"2 \lambda \cdot 3"),
        ("2*(1/3)", r"2 \cdot \frac{1}{3}"),
        ("(a/b)^2", r"\left(\frac{a}{b}\right)^{2}"),
        ("a - (b + t)", "a - (b + t)"),
        ("J(inv(A))(x)", "J_{A^{-1}}(x)"),
        ("inner(x, y) >= norm(x)^2", r"\langle x, y\rangle \ge \lVert x\rVert^{2}"),
        ("2e-30^2", r"(2 \cdot 10^{-30})^{2}"),
    ],
)
def test_latex(parse, text, latex):
    assert to_latex(parse(text)) == latex


@pytest.mark.parametrize(
    ("word", "latex"),
    [("μ1", r"\mu_{1}"), ("x_0", "x_{0}"), ("input", r"\mathit{input}"), ("a_", r"\mathit{a\_}")],
)
def test_a_name_is_never_a_latex_command_unless_it_is_greek(word, latex):
    assert name_to_latex(word) == latex
