"""Numbers, vectors and conditions as formulas, with the conditions under which they are defined."""

from collections.abc import Callable, Sequence
from functools import reduce

from verify.formal.statement import functions, inclusions, operators, sequences, sets
from verify.formal.statement.context import unknown_term
from verify.formal.statement.formula import (
    ONE,
    REAL,
    ZERO,
    Node,
    conjunction,
    differs,
    number,
    power,
)
from verify.formal.statement.reader import Reader, constant
from verify.formal.statement.spaces import Vector
from verify.language.nodes import Terms
from verify.language.registry import FUNCTIONS, PROPERTIES
from verify.language.registry.functions import Domain
from verify.language.terms import Sort, Term, subterms

_ARITHMETIC = {"add": "+", "sub": "-", "mul": "*"}
_ORDERS = {"lt": ("<", 1), "le": ("<=", 1), "gt": ("<", -1), "ge": ("<=", -1)}


class ValueReader(Reader):
    """The reader itself. It passes operators, functions, sets and sequences to their modules."""

    def _read(self, term: Term, extended: bool) -> Vector:
        if term.head == "name":
            return self._counter.get(term) or self.declared[term.value]
        if term.head == "element":
            return (sequences.element(self, term),)
        if term.head == "let":
            return self._named(term, self._value(term.args[0], term.sort, extended))
        if term.head == "cases":
            return self._cases(term.args, lambda branch: self._value(branch, term.sort, extended))
        if term.sort is Sort.VECTOR:
            return self._vector(term)
        return (self._scalar(term, extended) if term.sort is Sort.SCALAR else self._truth(term),)

    def _named(self, let: Term, value: Vector) -> Vector:
        if not self.context.is_open or let.sort is Sort.CONDITION:
            return value
        wish = str(let.value)
        if (key := (wish, value)) not in self._lets:
            is_vector = let.sort is Sort.VECTOR
            named = self.space.unknown(wish) if is_vector else (self.names.fresh(wish, REAL),)
            self._lets[key] = named
            for bound, definition in zip(named, value, strict=True):
                self.context.define(bound, definition)
        return self._lets[key]

    def _cases(self, args: Sequence[Term], read: Callable[[Term], Vector]) -> Vector:
        if len(args) == 1:
            return read(args[0])
        test = self.condition(args[0])
        with self.context.where(test):
            yes = read(args[1])
        with self.context.where(Node("not", test)):
            no = self._cases(args[2:], read)
        return tuple(Node("if", test, *pair) for pair in zip(yes, no, strict=True))

    def _scalar(self, term: Term, extended: bool) -> Node:
        scalar, require = self.scalar, self.context.require
        match term.head, term.args:
            case "number", ():
                return number(term.value)
            case "pi", ():
                return Node("PI")
            case "add" | "sub" as head, (a, b):
                left = scalar(a, extended=extended)
                return Node(_ARITHMETIC[head], left, scalar(b, extended=extended and head == "add"))
            case "mul", (a, b):
                left = scalar(a, extended=extended and not _has_indicator(b))
                right = scalar(b, extended=extended)
                self.weights += [right] * _has_indicator(a) + [left] * _has_indicator(b)
                return Node("*", left, right)
            case "div", (a, b):
                divisor = self.divisor(b)
                self.weights += [divisor] * _has_indicator(a)
                return Node("/", scalar(a, extended=extended), divisor)
            case "pow", (a, b):
                return self._power(a, b)
            case "min" | "max" as head, parts:
                values = [scalar(part, extended=extended and head == "max") for part in parts]
                return reduce(lambda left, right: Node(f"R{head}", left, right), values)
            case "neg", (a,):
                return Node("neg", scalar(a))
            case head, (a,) if (known := FUNCTIONS.get(head)) and known.coq:
                if known.domain:
                    require(self._lies_in(known.domain, scalar(a)))
                return Node(known.coq.constant, scalar(a))
            case "inner", (a, b):
                return self.space.inner(self.vector(a), self.vector(b))
            case "norm", (a,):
                return self.space.norm(self.vector(a))
            case "entry", (a,) if self.space.dim:
                return self.vector(a)[term.value]
            case "value", (f, point):
                return functions.value(self, f, self.vector(point))
            case "indicator", (region, point) if extended:
                require(sets.membership(self, region, self.vector(point)))
                return ZERO
        raise unknown_term(term)

    def _lies_in(self, domain: Domain, value: Node) -> Node:
        low, high = (end and self.from_registry(end, Sort.SCALAR) for end in domain.ends(Terms()))
        pairs = ((low, value), (value, high))
        return conjunction(
            [Node("<" if domain.is_open else "<=", a, b) for a, b in pairs if a and b]
        )

    def _power(self, base: Term, exponent: Term) -> Node:
        if (fixed := constant(exponent)) is None:
            return sequences.raised(self, self.scalar(base), exponent)
        if base.head == "norm" and len(base.args) == 1 and base.value is None and fixed == 2:
            return self.space.squared_norm(self.vector(base.args[0]))
        value = self.scalar(base)
        if fixed < 0:
            self.context.require(differs(value, ZERO))
        if fixed.denominator > 1:
            self.context.require(Node("<=", ZERO, value))
            degree = number(fixed.denominator)
            value = Node("sqrt", value) if fixed.denominator == 2 else Node("root", degree, value)
        value = power(value, abs(fixed.numerator))
        return Node("/", ONE, value) if fixed < 0 else value

    def _vector(self, term: Term) -> Vector:
        space, vector = self.space, self.vector
        match term.head, term.args:
            case "zero", ():
                return space.zero
            case "vector", entries if len(entries) == space.dim:
                return tuple(map(self.scalar, entries))
            case "apply", (a, b):
                return operators.applied(self, a, vector(b))
        if (combined := self.linear(term, vector)) is None:
            raise unknown_term(term)
        return combined

    def _truth(self, term: Term) -> Node:
        match term.head, term.args:
            case "and" | "or" as head, parts:
                return self._connected(head, parts)
            case "not", (a,):
                return Node("not", self.condition(a))
            case head, (_, _) if head in _ORDERS:
                op, direction = _ORDERS[head]
                return Node(op, *[self.scalar(side) for side in term.args][::direction])
            case "eq" | "ne" as head, (a, b):
                equal = self._equal(a, b)
                return equal if head == "eq" else Node("not", equal)
            case "member", (a, b):
                return inclusions.membership(self, self.vector(a), b)
            case "smooth" | "strongly_convex" | "lipschitz" as head, (f, b) if (
                f.sort is Sort.FUNCTION
            ):
                head = "lipschitz_function" if head == "lipschitz" else head
                return Node(head, functions.function(self, f), self.scalar(b))
            case head, (a, b) if head in PROPERTIES and PROPERTIES[head].is_in_coq:
                return Node(head, operators.relation(self, a), self.scalar(b))
        raise unknown_term(term)

    def _connected(self, head: str, parts: Sequence[Term]) -> Node:
        first = self.condition(parts[0])
        if len(parts) == 1:
            return first
        with self.context.where(first if head == "and" else Node("not", first)):
            return Node(head, first, self._connected(head, parts[1:]))

    def _equal(self, left: Term, right: Term) -> Node:
        if left.sort is Sort.OPERATOR:
            return inclusions.equality(self, left, right)
        if left.sort is Sort.VECTOR:
            return self.space.equal(self.vector(left), self.vector(right))
        return Node("=", self.scalar(left), self.scalar(right))


def _has_indicator(term: Term) -> bool:
    return any(part.head == "indicator" for part in subterms(term))
