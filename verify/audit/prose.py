"""Prose with LaTeX between dollar signs: `$inline$` and `$$displayed$$`."""

import re
from collections.abc import Mapping

from markupsafe import Markup, escape

from numerics.errors import InputError
from verify.audit.unicode_math import to_unicode
from verify.display.characters import printable
from verify.display.mathml import to_mathml
from verify.outcome import Formula, Step

DISPLAYED = re.compile(r"\s*\$\$(.+?)\$\$\s*")
INLINE = re.compile(r"\$(.+?)\$")


def expand(text: str, macros: Mapping[str, str]) -> str:
    """Replace the ledger's own commands, so that any reader of LaTeX can take the result."""
    if text.count("$") % 2:
        raise InputError("a formula lacks its closing '$'")
    return re.sub(r"\\\\|\\([A-Za-z]+)", lambda found: macros.get(found[1], found[0]), text)


def plain(text: str) -> str:
    """The prose on one line of Unicode."""
    inlined = DISPLAYED.sub(r" $\1$ ", text)
    return " ".join(INLINE.sub(lambda found: to_unicode(found[1]), inlined).split())


def typeset(text: str) -> Markup:
    """A line of prose as HTML."""
    pieces = INLINE.split(DISPLAYED.sub(r" $\1$ ", text))
    return Markup().join(
        _inline_math(piece) if index % 2 else escape(printable(piece))
        for index, piece in enumerate(pieces)
    )


def typeset_steps(text: str) -> tuple[Step, ...]:
    """A paragraph for a web page, with its displayed formulas on lines of their own."""
    pieces = DISPLAYED.split(text)
    formulas = [(Formula(to_unicode(latex), latex),) for latex in pieces[1::2]]
    steps = map(Step, map(typeset, pieces[::2]), [*formulas, ()])
    return tuple(step for step in steps if step.text or step.formulas)


def _inline_math(latex: str) -> Markup:
    pieces = to_mathml(latex)
    if pieces is None:
        return escape(printable(latex))
    displayed = Markup('<math displaystyle="true"')
    return Markup("<wbr>").join(pieces).replace(displayed, Markup("<math"))
