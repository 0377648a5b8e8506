"""A syntax tree to a typed term."""

from collections.abc import Sequence

from verify.language import vocabulary
from verify.language.errors import ExpressionError, Span, located
from verify.language.registry import RELATIONS
from verify.language.runs import RunReader
from verify.language.spelling import exact_number
from verify.language.syntax import Node, children, kind, sole_atom, span
from verify.language.terms import Sort, Term

_RELATIONS = {symbol: head for head, known in RELATIONS.items() for symbol in known.symbols}
_INCLUSIONS = ("in", "∈", "∉")
_DIVISIONS = "/÷⁄∕"
_SUM_CHUNK = 16  # Longer sums are added up in chunks, so that length does not count as depth.

_Summand = tuple[str, Term, Span]


class Elaborator(RunReader):
    """Types the syntax tree of one expression."""

    def term(self, node: Node) -> Term:
        parts = children(node)
        with located(span(node)):
            match kind(node):
                case "disjunction":
                    return self._connect("or", parts)
                case "conjunction":
                    return self._connect("and", parts)
                case "negation":
                    return self._negation(parts)
                case "relation":
                    return self._relation(parts)
                case "sum":
                    return self._sum(parts)
                case "product":
                    return self._product(parts)
                case "slice":
                    raise ExpressionError("a slice goes after an array, as in 'x[2:4]'")
                case _:
                    return self._signed(node)

    def _condition(self, node: Node) -> Term:
        return vocabulary.passed(self.builder, (self.term(node), span(node)), Sort.CONDITION)

    def _connect(self, head: str, parts: list[Node]) -> Term:
        return self.builder.make(head, Sort.CONDITION, *map(self._condition, parts))

    def _negation(self, parts: list[Node]) -> Term:
        term = self._condition(parts[-1])
        for _ in parts[:-1]:
            term = self.builder.make("not", Sort.CONDITION, term)
        return term

    def _relation(self, parts: list[Node]) -> Term:
        if inclusion := next((s for s in parts[1::2] if s in _INCLUSIONS), None):
            return self._inclusion(parts, inclusion)
        heads = [_RELATIONS[str(symbol)] for symbol in parts[1::2]]
        if "ne" in heads and len(heads) > 1:
            raise ExpressionError("a chain with '!=' reads two ways; join its parts with 'and'")
        sides = [self.term(side) for side in parts[::2]]
        links = []
        for index, head in enumerate(heads):
            with located(span(parts[2 * index], parts[2 * index + 2])):
                links.append(self.builder.compare(head, sides[index], sides[index + 1]))
        return links[0] if len(links) == 1 else self.builder.make("and", Sort.CONDITION, *links)

    def _inclusion(self, parts: list[Node], symbol: Node) -> Term:
        if len(parts) > 3:
            raise ExpressionError("an inclusion cannot be chained; use 'and'", span(symbol))
        element = self.term(parts[0])
        pair = _bracket(parts[2], "group") or _bracket(parts[2], "list")
        is_interval = pair is not None and len(children(pair)) == 2
        if is_interval and (element.sort is Sort.SCALAR or self.builder.dim == 1):
            raise ExpressionError("write an interval as in '0 < t < 1'", span(symbol))
        with self.builder.taking_all_values():
            term = self.builder.member(element, self.term(parts[2]))
        return self.builder.make("not", Sort.CONDITION, term) if symbol == "∉" else term

    def _sum(self, parts: list[Node]) -> Term:
        summands = [("add", self.term(parts[0]), span(parts[0]))]
        for sign, node in zip(parts[1::2], parts[2::2], strict=True):
            summands.append(("add" if sign == "+" else "sub", self.term(node), span(sign, node)))
        while len(summands) > 1:
            starts = range(0, len(summands), _SUM_CHUNK)
            summands = [self._add_up(summands[start : start + _SUM_CHUNK]) for start in starts]
        return summands[0][1]

    def _add_up(self, summands: Sequence[_Summand]) -> _Summand:
        head, total, first_place = summands[0]
        if head == "sub":
            total = self.builder.negate(total)
        for head, term, place in summands[1:]:
            with located(place):
                total = self.builder.add(head, total, term)
        return "add", total, first_place

    def _product(self, parts: list[Node]) -> Term:
        product = self.term(parts[0])
        for symbol, node in zip(parts[1::2], parts[2::2], strict=True):
            with located(span(symbol, node)):
                if str(symbol) in _DIVISIONS:
                    product = self.builder.divide(product, self._signed(node, divisor=True))
                elif symbol == "@":
                    product = self._matrix_product(product, node)
                else:
                    product = self.builder.multiply(product, self._signed(node))
        return product

    def _matrix_product(self, left: Term, right: Node) -> Term:
        raise ExpressionError(
            "'@' multiplies arrays; write 'A(x)' to apply an operator "
            "and 'inner(x, y)' for an inner product"
        )

    def _signed(self, node: Node, *, divisor: bool = False) -> Term:
        *signs, run = children(node) if kind(node) == "signed" else [node]
        term, *others = self._factors(run)
        if divisor and others:
            raise ExpressionError("this reads two ways; write 'a/(b*c)' or '(a/b)*c'")
        with located(span(run)):
            for factor in others:
                term = self.builder.multiply(term, factor)
        for sign in signs:
            term = term if sign == "+" else self.builder.negate(term)
        return term

    def _atom(self, node: Node) -> Term:
        match kind(node):
            case "NUMBER":
                return self.builder.make("number", Sort.SCALAR, value=exact_number(str(node)))
            case "group":
                if len(children(node)) > 1:
                    raise ExpressionError("round brackets hold one value; a vector is '[a, b]'")
                return self.term(children(node)[0])
            case "list":
                return self._list(node)
            case "angles":
                return self._built_in("inner", self._arguments(node))
            case "bars" if inner := _bracket(children(node)[0], "bars"):
                return self._built_in("norm", self._arguments(inner))
            case name:
                return self._built_in("abs" if name == "bars" else "norm", self._arguments(node))

    def _list(self, node: Node) -> Term:
        nested = all(_bracket(item, "list") for item in children(node))
        build = vocabulary.matrix if nested else vocabulary.vector
        return build(self.builder, self._arguments(node))


def _bracket(node: Node, shape: str) -> Node | None:
    """The bracket of this shape that is the whole of an expression."""
    atom = sole_atom(node)
    return atom if atom is not None and kind(atom) == shape else None
