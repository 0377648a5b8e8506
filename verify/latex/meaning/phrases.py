"""Plain text under construction, in which each character knows where it came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum

from verify.latex.errors import Span, covering, too_long
from verify.latex.limits import MAX_CHARACTERS


class Sort(Enum):
    """As much of a sort as the reading depends on. The plain language checks the rest."""

    NUMBER = "number"
    VECTOR = "vector"
    OPERATOR = "operator"
    FUNCTION = "function"
    SET = "set"
    CONDITION = "condition"
    ROW = "transposed vector"  # its text is that of the vector
    UNKNOWN = "value"  # a parameter of a definition, or what a definition gives
    DEFINITION = "definition with arguments"
    SEQUENCE = "sequence"


class Level(IntEnum):
    """How tightly a phrase holds together."""

    OR = 0
    AND = 1
    RELATION = 2
    SUM = 3
    PRODUCT = 4
    POWER = 5
    ATOM = 6


@dataclass(frozen=True)
class Phrase:
    """An expression in the plain language. `places` has a span of the source for each character."""

    text: str
    places: tuple[Span, ...]
    sort: Sort
    level: Level
    span: Span

    def source_of(self, span: Span | None) -> Span:
        """The stretch of the source that a stretch of the text came from."""
        places = self.places[slice(*span)] if span else ()
        return covering(*places) if places else self.span

    def at(self, level: Level) -> "Phrase":
        """In brackets, unless it holds together as tightly as this."""
        return self if self.level >= level else phrase(self.sort, Level.ATOM, "(", self, ")")


def word(text: str, sort: Sort, span: Span) -> Phrase:
    return Phrase(text, (span,) * len(text), sort, Level.ATOM, span)


def phrase(sort: Sort, level: Level, *parts: Phrase | str, span: Span | None = None) -> Phrase:
    """The parts in a row. Bare text comes from `span`, or else from the phrase after it."""
    phrases = [part for part in parts if isinstance(part, Phrase)]
    whole = covering(*(part.span for part in phrases), *([span] if span else []))
    texts = [part if isinstance(part, str) else part.text for part in parts]
    if sum(map(len, texts)) > MAX_CHARACTERS:
        raise too_long(whole)
    places: list[Span] = []
    nearest = phrases[-1].span if phrases else whole
    for part in reversed(parts):
        if isinstance(part, str):
            places += [span or nearest] * len(part)
        else:
            places += reversed(part.places)
            nearest = part.span
    return Phrase("".join(texts), tuple(reversed(places)), sort, level, whole)


def between(separator: str, phrases: Iterable[Phrase]) -> list[Phrase | str]:
    parts: list[Phrase | str] = []
    for item in phrases:
        parts += [separator, item]
    return parts[1:]


def listed(items: Sequence[Phrase], sort: Sort, span: Span) -> Phrase:
    return phrase(sort, Level.ATOM, "[", *between(", ", items), "]", span=span)


def applied(callee: Phrase, arguments: Sequence[Phrase], sort: Sort) -> Phrase:
    return phrase(sort, Level.ATOM, callee.at(Level.ATOM), "(", *between(", ", arguments), ")")


def binary(left: Phrase, symbol: str, right: Phrase, sort: Sort) -> Phrase:
    """One of `+ - * / ^`, with the brackets that keep both sides whole."""
    if symbol == "^":
        return phrase(sort, Level.POWER, left.at(Level.ATOM), "^", right.at(Level.ATOM))
    if symbol in "*/":
        return phrase(sort, Level.PRODUCT, left.at(Level.PRODUCT), symbol, right.at(Level.POWER))
    return phrase(sort, Level.SUM, left.at(Level.SUM), f" {symbol} ", right.at(Level.PRODUCT))


def related(left: Phrase, symbol: str, right: Phrase) -> Phrase:
    sides = left.at(Level.SUM), f" {symbol} ", right.at(Level.SUM)
    return phrase(Sort.CONDITION, Level.RELATION, *sides)


def common_sort(phrases: Iterable[Phrase]) -> Sort:
    """The sort of a sum or a product of these."""
    sorts = {item.sort for item in phrases}
    dominant = (Sort.SET, Sort.FUNCTION, Sort.OPERATOR, Sort.VECTOR, Sort.UNKNOWN)
    return next((sort for sort in dominant if sort in sorts), Sort.NUMBER)
