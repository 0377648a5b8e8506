"""What is remembered while a claim is read. The rules for each kind of term build on this."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction

from verify.formal.statement.context import Context, unknown_term
from verify.formal.statement.formula import ZERO, Node, differs
from verify.formal.statement.names import Names
from verify.formal.statement.spaces import Space, Vector
from verify.language.indices import linear_parts
from verify.language.terms import Sort, Term, subterms

_WITH_VALUE = ("name", "let", "number", "entry", "element")


class Reader(ABC):
    """Reads terms into a context. `declared` has the formulas of the claim's names."""

    def __init__(
        self, space: Space, names: Names, declared: dict[str, Vector], context: Context
    ) -> None:
        self.space, self.names, self.declared, self.context = space, names, declared, context
        self.points: dict[Node, Node] = {}  # the value chosen of each operator at each point
        self.weights: list[Node] = []  # the factors of indicators, which must not be negative
        self.top = self  # the reader of the theorem itself, around the rules of sequences
        self.sequences: dict[str, Node] = {}
        self.naturals: set[Node] = set()
        self._counter: dict[Term, Vector] = {}
        self._lets: dict[tuple[str, Vector], Vector] = {}
        self._known: dict[tuple[Term, bool, tuple[Node, ...]], Vector] = {}

    def within(self, context: Context, counter: dict[Term, Vector] | None = None) -> "Reader":
        """A reader for the rule of a sequence, in which the counter hides any other name."""
        inside = type(self)(self.space, self.names, self.declared, context)
        inside.top, inside.sequences, inside._counter = self.top, self.sequences, counter or {}
        inside.naturals = self.naturals.union(*inside._counter.values())
        return inside

    @property
    def glossary(self) -> dict[Term, Vector]:
        return {term: value for (term, _, _), value in self._known.items()}

    def scalar(self, term: Term, *, extended: bool = False) -> Node:
        """A number. If it is `extended`, indicators count as 0 and are defined on their sets."""
        return self._value(term, Sort.SCALAR, extended)[0]

    def vector(self, term: Term) -> Vector:
        return self._value(term, Sort.VECTOR, False)

    def condition(self, term: Term) -> Node:
        return self._value(term, Sort.CONDITION, False)[0]

    def divisor(self, term: Term) -> Node:
        divisor = self.scalar(term)
        if not constant(term):
            self.context.require(differs(divisor, ZERO))
        return divisor

    def linear(self, term: Term, read: Callable[[Term], Vector]) -> Vector | None:
        """A sum, difference or multiple of the vectors that `read` gives. None for other terms."""
        match term.head, term.args:
            case "add", (a, b):
                return self.space.add(read(a), read(b))
            case "sub", (a, b):
                return self.space.sub(read(a), read(b))
            case "neg", (a,):
                return self.space.negate(read(a))
            case "mul", (factor, a):
                return self.space.scale(self.scalar(factor), read(a))
            case "div", (a, divisor):
                return self.space.divide(read(a), self.divisor(divisor))
        return None

    def from_registry(self, term: Term, sort: Sort, **given: Vector) -> Node:
        """A formula of a built-in's definition. It has names of its own, and is in no glossary."""
        inside = type(self)(self.space, self.names, given, self.context)
        return inside._value(term, sort, False)[0]

    def _value(self, term: Term, sort: Sort, extended: bool) -> Vector:
        if term.sort is not sort or (term.value is not None and term.head not in _WITH_VALUE):
            raise unknown_term(term)
        key = term, extended, self.context.guards
        if key not in self._known:
            self._known[key] = self._read(term, extended)
        return self._known[key]

    @abstractmethod
    def _read(self, term: Term, extended: bool) -> Vector: ...


def constant(term: Term) -> Fraction | None:
    """The value of a term made of numbers and the four operations."""
    if any(part.head in ("name", "pow") for part in subterms(term)):
        return None
    return (linear_parts(term) or {}).get(None)
