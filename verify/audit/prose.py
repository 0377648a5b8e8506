"""Prose with LaTeX between dollar signs: `$inline$` and `$$displayed$$`."""

import html
import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

from numerics.errors import InputError
from verify.display.characters import printable
from verify.display.mathml import to_mathml
from verify.outcome import Formula, Step

DISPLAYED = re.compile(r"\s*\$\$(.+?)\$\$\s*")
INLINE = re.compile(r"\$(.+?)\$")
_SPACED = set("=≠<>≤≥∈∉⊆⇒⇔⟹⟺→↦×∩+−")
_ACCENTS = {"¯": "\u0304", "―": "\u0304", "~": "\u0303", "^": "\u0302"}


def expand(text: str, macros: Mapping[str, str]) -> str:
    """Replace the ledger's own commands, so that any reader of LaTeX can take the result."""
    if text.count("$") % 2:
        raise InputError("a formula lacks its closing '$'")
    return re.sub(r"\\\\|\\([A-Za-z]+)", lambda found: macros.get(found[1], found[0]), text)


def plain(text: str) -> str:
    """The prose on one line of Unicode."""
    inlined = DISPLAYED.sub(r" $\1$ ", text)
    return INLINE.sub(lambda found: _unicode(found[1]), inlined).strip()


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
    formulas = [(Formula(_unicode(latex), latex),) for latex in pieces[1::2]]
    steps = map(Step, map(typeset, pieces[::2]), [*formulas, ()])
    return tuple(step for step in steps if step.text or step.formulas)


def _inline_math(latex: str) -> Markup:
    pieces = to_mathml(latex)
    if pieces is None:
        return escape(printable(latex))
    return (
        Markup("<wbr>").join(pieces).replace(Markup('<math displaystyle="true"'), Markup("<math"))
    )


@cache
def _unicode(latex: str) -> str:
    try:
        text = _linear(convert_to_element(latex))
    except Exception:  # The converter's errors have no common base.
        return latex
    text = re.sub(r"(^|[(\[{⟨,=≤≥<>→∈↦]\s)\s*− ", r"\1−", re.sub(r"([(\[{⟨]) − ", r"\1−", text))
    return re.sub(r" ([,.;)⟩^_])", r"\1", " ".join(text.split()))


def _linear(element: Element) -> str:
    parts = [_linear(child).strip(" ") for child in element]
    match element.tag:
        case "msub" | "munder":
            return f"{parts[0]}_{_grouped(parts[1])} "
        case "mover" if parts[1] in _ACCENTS:
            return parts[0] + _ACCENTS[parts[1]] if len(parts[0]) == 1 else f"cl({parts[0]})"
        case "msup" | "mover":
            return f"{parts[0]}^{_grouped(parts[1])} "
        case "msubsup" | "munderover":
            return f"{parts[0]}_{_grouped(parts[1])}^{_grouped(parts[2])} "
        case "mfrac":
            return f"{_grouped(parts[0])}/{_grouped(parts[1])} "
        case "msqrt":
            return f"√{_grouped(''.join(parts))} "
        case "mtable" | "mtr":
            return ("; " if element.tag == "mtable" else ", ").join(parts)
        case "mspace":
            return " "
    return _token(html.unescape(element.text or "")) + "".join(map(_linear, element))


def _token(text: str) -> str:
    if text in _SPACED or (len(text) > 1 and text.isalpha()):
        return f" {text} "
    # Few terminal fonts have the mathematical alphabets.
    return ", " if text == "," else text if text == "ℝ" else unicodedata.normalize("NFKC", text)


def _grouped(text: str) -> str:
    return text if re.fullmatch(r"\w|\d+|\W", text) else f"({' '.join(text.split())})"
