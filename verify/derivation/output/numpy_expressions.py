"""The terms of a derived resolvent as Python statements that use NumPy."""

from collections.abc import Iterator, Mapping
from functools import reduce

from verify.language import nodes
from verify.language.printing import layout
from verify.language.printing.infix import InfixPrinter, Level, Printed
from verify.language.registry import BUILT_INS, RELATIONS
from verify.language.terms import Term, number
from verify.semantics.errors import no_rule

_LARGEST_INTEGER = 2**53  # NumPy treats a much larger one as an object.
_SYMBOLS = {head: relation.python for head, relation in RELATIONS.items()}
_SYMBOLS |= {word: word for word in ("and", "or", "not")}


class Printer(InfixPrinter):
    """Writes the body of one function. `words` has the Python name of each name."""

    symbols = _SYMBOLS

    def __init__(self, words: Mapping[str, str]) -> None:
        self._words = words
        self._assigned: set[Term] = set()

    def returning(self, term: Term) -> Iterator[str]:
        """Statements that return the value, and evaluate nothing of a branch not taken."""
        term = layout.visible(term)
        if term.head != "cases":
            yield from self._assignments(term)
            yield f"return {self.text(term)}"
            return
        for test, value in zip(term.args[:-1:2], term.args[1::2], strict=True):
            yield from self._assignments(test)
            yield f"if {self.text(test)}:"
            outside = set(self._assigned)
            yield from (f"    {line}" for line in self.returning(value))
            self._assigned = outside
        yield from self.returning(term.args[-1])

    def _assignments(self, term: Term) -> Iterator[str]:
        """Compute the definitions that the term is sure to need. Others are written in place."""
        if term not in self._assigned:
            for part in term.args[:1] if term.head in ("cases", "and", "or") else term.args:
                yield from self._assignments(part)
            if term.head == "let":
                yield f"{self._words[term.value]} = {self.text(term.args[0])}"
                self._assigned.add(term)

    def _compound(self, term: Term) -> Printed | None:
        match term.head, term.args:
            case "let", (definition,) if term not in self._assigned:
                return self._printed(layout.visible(definition))
            case "mul" | "div", (left, right):
                sign = "*" if term.head == "mul" else "/"
                factors = self._at(left, Level.PRODUCT), self._at(right, Level.POWER)
                return f" {sign} ".join(factors), Level.PRODUCT
            case "pow", (base, exponent) if self.text(exponent) == "1 / 3":
                # Unlike a power, this survives a base that rounding has made negative.
                return f"np.cbrt({self.text(base)})", Level.ATOM
            case "pow", parts:
                return " ** ".join(self._at(part, Level.ATOM) for part in parts), Level.POWER
        return None

    def _atom(self, term: Term) -> str:
        if term.head == "lambertw" and (split := _with_exponent(term.args[0])) is not None:
            return f"_lambertw_exp({self._listed(split)})"
        parts = [self.text(part) for part in term.args]
        match term.head:
            case "name" | "let":
                return self._words[term.value]
            case "number":
                literal = str(layout.decimal(term.value))
                return literal + ".0" * (literal.isdigit() and term.value > _LARGEST_INTEGER)
            case "zero":
                return "np.zeros_like(x)"
            case "vector":
                return f"np.array([{', '.join(parts)}], float)"
            case "entry":
                return f"{self._at(term.args[0], Level.ATOM)}[{term.value}]"
            case "apply":
                return f"_applied({', '.join(parts)})"
            case "min" | "max":
                return reduce(lambda a, b: f"{BUILT_INS[term.head].numpy}({a}, {b})", parts)
            case "cases":
                pairs = zip(parts[:-1:2], parts[1::2], strict=True)
                return (
                    f"({''.join(f'{value} if {test} else ' for test, value in pairs)}{parts[-1]})"
                )
            case head if head in BUILT_INS and (code := BUILT_INS[head].numpy):
                return f"{code}({', '.join(parts)})" if parts else code
        raise no_rule(term)


def _with_exponent(term: Term) -> tuple[Term, Term] | None:
    """The terms c and a, if this is c·exp(a)."""
    if term.head == "exp":
        return number(1), term.args[0]
    for index in {"mul": (1, 0), "div": (0,)}.get(term.head, ()):
        if (split := _with_exponent(term.args[index])) is not None:
            weight, other = split[0], term.args[1 - index]
            if term.head == "mul" and weight.value == 1 and weight.head == "number":
                return other, split[1]
            return nodes.scalar(term.head, weight, other), split[1]
    return None
