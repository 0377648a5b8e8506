"""LaTeX as one line of Unicode, for terminals and JSON."""

import html
import re
import unicodedata
from functools import cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_SPACED = set("=≠<>≤≥∈∉⊆⇒⇔⟹⟺→↦×∩+−∣")
_ACCENTS = {"¯": "\u0304", "―": "\u0304", "~": "\u0303", "^": "\u0302"}
_SIGN_WITHOUT_OPERAND = re.compile(r"(^|[(\[{⟨,;=≠<>≤≥→∈↦] ?)− ")
_NEEDLESS_SPACE = re.compile(r"(?<=[(\[{⟨]) | (?=[,.;)\]}⟩^_/])")


@cache
def to_unicode(latex: str) -> str:
    """The formula; or the LaTeX itself, if that is unreadable."""
    try:
        return _tidied(_linear(convert_to_element(latex)))
    except Exception:  # The converter's errors have no common base.
        return latex


def _linear(element: Element) -> str:
    children = [_linear(child) for child in element]
    parts = [_tidied(child) for child in children]
    match element.tag:
        case "msub" | "munder":
            return f"{parts[0]}_{_grouped(parts[1])} "
        case "mover" if parts[1] in _ACCENTS or unicodedata.combining(parts[1][0]):
            accented = parts[0] + _ACCENTS.get(parts[1], parts[1])
            return accented if len(parts[0]) == 1 else f"cl({parts[0]})"
        case "msup" | "mover":
            return f"{parts[0]}^{_grouped(parts[1])} "
        case "msubsup" | "munderover":
            return f"{parts[0]}_{_grouped(parts[1])}^{_grouped(parts[2])} "
        case "mfrac":
            return f"({_grouped(parts[0])}/{_grouped(parts[1])})"
        case "msqrt":
            return f"√{_grouped(_tidied(''.join(children)))} "
        case "mtable" | "mtr":
            return ("; " if element.tag == "mtable" else ", ").join(p.rstrip(",;") for p in parts)
        case "mspace":
            return " "
    return _token(html.unescape(element.text or "")) + "".join(children)


def _token(text: str) -> str:
    if text in _SPACED or (len(text) > 1 and text.isalpha()):
        return f" {text} "
    if text in (",", ";"):
        return f"{text} "
    # Few terminal fonts have the mathematical alphabets, which lie beyond the basic plane.
    return unicodedata.normalize("NFKC", text) if text > "\uffff" else text


def _grouped(text: str) -> str:
    return text if re.fullmatch(r".|\d+", text) else f"({text})"


def _tidied(text: str) -> str:
    return _NEEDLESS_SPACE.sub("", _SIGN_WITHOUT_OPERAND.sub(r"\1−", " ".join(text.split())))
