"""Terms in the claim language."""

from verify.language.printing import layout
from verify.language.printing.infix import InfixPrinter, Level, Printed
from verify.language.registry import BUILT_INS, RELATIONS
from verify.language.terms import Term
from verify.language.vocabulary import ARGUMENT

_SYMBOLS = {head: relation.symbols[0] for head, relation in RELATIONS.items()}
_SYMBOLS |= {"or": "or", "and": "and", "not": "not", "member": "in"}


def to_text(term: Term) -> str:
    """Text that reads back as a term with the same meaning, given the same names."""
    return _Text().text(term)


class _Text(InfixPrinter):
    symbols = _SYMBOLS
    inside_or = Level.AND

    def _compound(self, term: Term) -> Printed | None:
        match term.head, term.args:
            case "mul", (left, right):
                return f"{self._at(left, Level.PRODUCT)}*{self._unsigned(right)}", Level.PRODUCT
            case "div", (left, right):
                dividend, divisor = self._at(left, Level.PRODUCT), self._at(right, Level.POWER)
                return f"{dividend}/{divisor}", Level.PRODUCT
            case "pow", (base, exponent):
                return f"{self._at(base, Level.ATOM)}^{self._at(exponent, Level.ATOM)}", Level.POWER
            case "compose", _:
                return self._composition(term, "*", "^{}")
        return None

    def _atom(self, term: Term) -> str:
        match term.head, term.args:
            case "name" | "let", _:
                return str(term.value)
            case "number", _:
                return str(layout.decimal(term.value))
            case "zero", _:
                return "0"
            case "vector", entries:
                return f"[{self._listed(entries)}]"
            case "matrix", _:
                return f"[{', '.join(f'[{self._listed(row)}]' for row in layout.rows(term))}]"
            case "entry", (vector,):
                return self._entry(vector, term.value)
            case "apply" | "value", (operator, vector):
                return f"{self._at(operator, Level.ATOM)}({self.text(vector)})"
            case "element", (index,):
                return f"{term.value}({self.text(index)})"
            case "indicator_of", (region,):
                return f"indicator({self.text(region)})"
            case "box", _:
                return f"box({self._listed(layout.bounds(term))})"
            case "indicator", (region, point) if (point.head, point.value) == ("name", ARGUMENT):
                return f"indicator({self.text(region)})"
        built_in = BUILT_INS[term.head]
        return built_in.name + ("" if built_in.is_constant else f"({self._listed(term.args)})")

    def _entry(self, vector: Term, index: int) -> str:
        # Without their brackets these would read back as numbers, and a number has no entries.
        if vector.head == "zero":
            return "0"
        if vector.head == "vector" and len(vector.args) == 1:
            return self._at(vector, Level.ATOM)
        return f"{self._at(vector, Level.ATOM)}[{index + 1}]"
