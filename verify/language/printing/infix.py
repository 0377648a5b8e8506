"""What every notation prints alike: conditions, sums and the brackets that precedence needs."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from enum import IntEnum

from verify.language.printing import layout
from verify.language.registry import RELATIONS
from verify.language.terms import Term


class Level(IntEnum):
    """How tightly a printed form binds."""

    OR = 0
    AND = 1
    NOT = 2
    RELATION = 3
    SUM = 4
    PRODUCT = 5
    POWER = 6
    ATOM = 7


Printed = tuple[str, Level]


class InfixPrinter(ABC):
    """A notation has `symbols` for the heads of conditions, and prints the rest of the terms."""

    symbols: Mapping[str, str]
    # Brackets around an `and` inside an `or` are not needed, but some notations set them.
    inside_or = Level.NOT

    def text(self, term: Term) -> str:
        return self._printed(layout.visible(term))[0]

    def _printed(self, term: Term) -> Printed:
        symbol = self.symbols.get(term.head)
        match term.head, term.args:
            case "or", parts:
                return f" {symbol} ".join(self._at(p, self.inside_or) for p in parts), Level.OR
            case "and", _ if links := layout.chain(term):
                return self._chain(links), Level.RELATION
            case "and", parts:
                return f" {symbol} ".join(self._at(p, Level.NOT) for p in parts), Level.AND
            case "not", (part,):
                return f"{symbol} {self._at(part, Level.SUM)}", Level.NOT
            case head, _ if head in RELATIONS or head == "member":
                return self._chain([term]), Level.RELATION
            case "add", (left, right):
                summand = self.text(right)
                signed = f"- {summand[1:]}" if summand.startswith("-") else f"+ {summand}"
                return f"{self.text(left)} {signed}", Level.SUM
            case "sub", (left, right):
                return f"{self.text(left)} - {self._unsigned(right)}", Level.SUM
            case "neg", (part,):
                # (-A)*B and -(A*B) are one operator, so the sign can bind like a product.
                return f"-{self._unsigned(part)}", Level.PRODUCT
        return self._compound(term) or (self._atom(term), Level.ATOM)

    @abstractmethod
    def _compound(self, term: Term) -> Printed | None:
        """Any other term that may need brackets, such as a product or a power."""

    @abstractmethod
    def _atom(self, term: Term) -> str: ...

    def _composition(self, term: Term, product: str, power: str) -> Printed:
        """`product` stands between two operators, and `power` formats how often one is repeated."""
        base, count = layout.repeated(term)
        if count > 1:
            return self._at(base, Level.ATOM) + power.format(count), Level.POWER
        outer, inner = term.args
        factors = self._at(outer, Level.PRODUCT), self._at(inner, Level.POWER)
        return product.join(factors), Level.PRODUCT

    def _bracketed(self, text: str) -> str:
        return f"({text})"

    def _at(self, term: Term, level: Level) -> str:
        text, own = self._printed(layout.visible(term))
        return text if own >= level else self._bracketed(text)

    def _unsigned(self, term: Term) -> str:
        text = self._at(term, Level.PRODUCT)
        return self._bracketed(text) if text.startswith("-") else text

    def _listed(self, terms: Iterable[Term]) -> str:
        return ", ".join(map(self.text, terms))

    def _chain(self, links: list[Term]) -> str:
        rest = (f" {self.symbols[link.head]} {self.text(link.args[1])}" for link in links)
        return self.text(links[0].args[0]) + "".join(rest)
