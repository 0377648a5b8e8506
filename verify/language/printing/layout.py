"""The shape in which a term is shown, in any notation."""

from fractions import Fraction
from itertools import pairwise

from verify.language import nodes
from verify.language.building import SoleIndex
from verify.language.registry import RELATIONS
from verify.language.terms import Sort, Term, number


def visible(term: Term) -> Term:
    """Strip the coercions, and spell out the sign and the division inside a number."""
    while _is_coercion(term):
        term = term.args[0]
    if term.head == "number" and term.value < 0:
        return nodes.scalar("neg", number(-term.value))
    if term.head == "number" and decimal(term.value) is None:
        return nodes.scalar("div", *map(number, term.value.as_integer_ratio()))
    return term


def decimal(value: Fraction) -> str | None:
    """A nonnegative number as a literal, unless a fraction is as short."""
    places = value.denominator.bit_length()
    scaled = value * 10**places
    if scaled.denominator != 1 or scaled.numerator.bit_length() > 14_000:
        return str(value) if value.denominator == 1 else None
    digits = str(scaled.numerator).rstrip("0")
    exponent = len(str(scaled.numerator)) - len(digits) - places
    if not digits or 0 <= exponent <= 6:
        return str(value)
    if exponent > 0 or len(digits) + exponent < -4:
        return f"{digits}e{exponent}"
    padded = digits.rjust(1 - exponent, "0")
    literal = f"{padded[:exponent]}.{padded[exponent:]}"
    return literal if len(literal) < len(str(value)) else None


def chain(term: Term) -> list[Term] | None:
    """The links of a conjunction that was written as a chain, such as 0 < t <= 1."""
    links = list(term.args)
    if any(link.head not in RELATIONS or link.head == "ne" for link in links):
        return None
    pairs = pairwise(links)
    return links if all(_bare(a.args[1]) is _bare(b.args[0]) for a, b in pairs) else None


def repeated(term: Term) -> tuple[Term, int]:
    """A composition as a power of one operator; the count is 1 if it is not a power."""
    base, count, rest = term.args[1], 1, term.args[0]
    while rest is not base and rest.head == "compose" and rest.args[1] is base:
        count, rest = count + 1, rest.args[0]
    return (base, count + 1) if rest is base else (term, 1)


def rows(matrix: Term) -> list[tuple[Term, ...]]:
    def entries(row: Term) -> tuple[Term, ...]:
        if row.head == "vector":
            return row.args
        if row.head == "zero":
            return (number(0),) * len(matrix.args)
        return tuple(Term("entry", Sort.SCALAR, (row,), i) for i in range(len(matrix.args)))

    return [entries(row) for row in matrix.args]


def bounds(box: Term) -> list[Term]:
    """The bounds of a box, with one number where it stands for all entries."""
    return [b.args[0] if b.head == "vector" and len(set(b.args)) == 1 else b for b in box.args]


def _bare(term: Term) -> Term:
    return _bare(term.args[0]) if _is_coercion(term) else term


def _is_coercion(term: Term) -> bool:
    if term.head == "entry":
        return isinstance(term.value, SoleIndex)
    return term.head in ("constant", "on_graph") or (term.head == "vector" and len(term.args) == 1)
