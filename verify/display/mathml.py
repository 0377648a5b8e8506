"""LaTeX to MathML that is safe to put in a page and wraps on a narrow one."""

import html
from collections.abc import Iterator
from itertools import pairwise
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

_LONGEST = 20_000  # characters of LaTeX; nobody reads more, and converting it is slow
# The converter passes \href and \style through, so only what is listed here is kept.
_TAGS = {
    "mi", "mn", "mo", "mtext", "mspace", "mrow", "mfrac", "msqrt", "mroot", "mstyle", "msub",
    "msup", "msubsup", "munder", "mover", "munderover", "mtable", "mtr", "mtd", "mphantom",
}  # fmt: skip
_ATTRIBUTES = {
    "accent", "columnalign", "displaystyle", "fence", "form", "linethickness", "lspace",
    "mathvariant", "maxsize", "minsize", "movablelimits", "rspace", "stretchy", "width",
}  # fmt: skip
_OPENING, _CLOSING, _BARS = set("([{⟨"), set(")]}⟩"), set("|‖")
_SIGNS = set("+−")
_RELATIONS = set("=≠<>≤≥∈⇒⇔⟹⟺")
_THIN = "0.1667em"


def to_mathml(latex: str) -> list[Markup] | None:
    """A formula as `<math>` elements, between which a line may break; None if it is unreadable."""
    if len(latex) > _LONGEST:
        return None
    try:
        row = _cleaned(convert_to_element(latex)[0])
    except Exception:  # The converter's errors have no common base.
        return None
    while len(row) == 1 and row[0].tag == "mrow":
        row = row[0]
    cuts = [0, *_breaks(row), len(row)]
    return [_math(row[start:end]) for start, end in pairwise(cuts)]


def _math(elements: list[Element]) -> Markup:
    math = Element("math", displaystyle="true")
    math.extend(elements)
    return Markup(tostring(math, encoding="unicode", short_empty_elements=False))


def _cleaned(source: Element) -> Element:
    attributes = {key: value for key, value in source.items() if key in _ATTRIBUTES}
    element = Element(source.tag if source.tag in _TAGS else "mrow", attributes)
    element.text = html.unescape(source.text or "")
    element.extend(map(_cleaned, source))
    if element.tag in ("mrow", "mtd", "msqrt"):
        _space_row(element)
    if element.tag in ("mi", "mo"):
        _restyle(element)
    return element


def _restyle(token: Element) -> None:
    """Browsers space and stretch tokens by other rules than TeX's."""
    text = token.text or ""
    if text in _BARS | {"⟨", "⟩"}:
        token.tag = "mo"
        token.attrib = {"stretchy": "false", **token.attrib, "lspace": "0", "rspace": "0"}
    elif len(text) > 1 and text.isalpha():
        token.tag = "mo"
        token.attrib |= {"lspace": _THIN, "rspace": "0"}
    elif token.get("mathvariant") == "italic":
        del token.attrib["mathvariant"]


def _space_row(row: Element) -> None:
    """Say of each sign whether it has one operand, and stretch the brackets of a matrix."""
    for before, token in pairwise(row):
        if token.text in _SIGNS:
            unary = before.text in _OPENING | _RELATIONS | {","} or before.get("form") == "prefix"
            token.set("form", "prefix" if unary else "infix")
    for index in reversed(range(1, len(row) - 1)):
        if row[index].tag == "mtable" and row[index - 1].text == "[":
            group = Element("mrow")
            group.extend(row[index - 1 : index + 2])
            row[index - 1 : index + 2] = [group]


def _breaks(row: Element) -> Iterator[int]:
    """The places before a relation or a sign that no bracket encloses."""
    depth, open_bars = 0, set[str]()
    for index, element in enumerate(row):
        text = (element[0].text if element.tag in ("msup", "msub") else element.text) or ""
        depth += (text in _OPENING) - (text in _CLOSING)
        open_bars ^= {text} & _BARS
        binary = text in _RELATIONS or element.get("form") == "infix"
        if index and binary and not depth and not open_bars:
            yield index
