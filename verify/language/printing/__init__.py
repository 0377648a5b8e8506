"""Terms as text that parses back, and as LaTeX. A definition prints as its name."""

from verify.language.printing.latex import to_latex
from verify.language.printing.text import to_text
from verify.language.terms import Term
from verify.outcome import Formula

__all__ = ["formula", "to_latex", "to_text"]


def formula(term: Term) -> Formula:
    return Formula(to_text(term), to_latex(term))
