"""Read things written side by side: calls, indices, powers, roots and implicit products."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Mapping, Sequence

from numerics.reading.keys import quoted, suggestion
from verify.language import vocabulary
from verify.language.building import Builder, described
from verify.language.errors import ExpressionError, Span, located
from verify.language.limits import MAX_NESTING
from verify.language.registry import SPELLINGS
from verify.language.spelling import exact_number
from verify.language.syntax import Node, children, kind, sole_atom, span
from verify.language.terms import Sort, Term, defined, names_in
from verify.language.vocabulary import ARGUMENT, Argument

# A name stands for a term or, if it takes arguments, for the way to build one from them.
Names = Mapping[str, Term | Callable[[Sequence[Argument]], Term]]

_POWERS = ("POWER", "SUPERSCRIPT")
_OTHER_NOTATIONS = {
    "e": "exp(1)", "ln": "log", "sgn": "sign", "dot": "inner", "I": "Id", "W": "lambertw",
    "tan": "sin(t)/cos(t)", "if": "cases", "where": "cases", "Piecewise": "cases", "proj": "P",
    "clip": "min(max(x, lower), upper)", "relu": "max(x, 0)", "maximum": "max", "minimum": "min",
}  # fmt: skip


class RunReader(ABC):
    """Cuts a run into its factors. `places` says where each was written."""

    def __init__(self, builder: Builder, names: Names) -> None:
        self.builder, self.names = builder, names
        self.places: dict[Term, Span] = {}
        self._nesting = 0

    @abstractmethod
    def term(self, node: Node) -> Term:
        """A whole expression, such as one between brackets."""

    @abstractmethod
    def _atom(self, node: Node) -> Term:
        """A number or a pair of brackets."""

    def _arguments(self, brackets: Node) -> list[Argument]:
        return [(self.term(item), span(item)) for item in children(brackets)]

    def _built_in(self, name: str, arguments: Sequence[Argument] = ()) -> Term:
        return vocabulary.call(self.builder, name, arguments)

    def _factors(self, run: Node) -> list[Term]:
        pieces = deque(children(run))
        factors = [self._factor(pieces)]
        while pieces:
            if _next_is(pieces, "NUMBER"):
                raise ExpressionError("an operation is missing before this number", span(pieces[0]))
            factors.append(self._factor(pieces))
        return factors

    def _factor(self, pieces: deque[Node], *, powers: bool = True) -> Term:
        first = pieces[0]
        self._nesting += 1
        if self._nesting > MAX_NESTING + 1:
            raise ExpressionError(f"this is nested beyond the limit of {MAX_NESTING}", span(first))
        with located(span(first)):
            term = self._start(pieces)
        self.places.setdefault(term, span(first))
        while pieces and (powers or not _next_is(pieces, *_POWERS)):
            with located(span(first, pieces[0])):
                longer = self._extend(term, pieces)
            if longer is None:
                break
            term = longer
        self._nesting -= 1
        return term

    def _start(self, pieces: deque[Node]) -> Term:
        piece = pieces.popleft()
        if kind(piece) == "ROOT":
            return self._root(piece, pieces)
        if kind(piece) == "GRADIENT":
            return self._gradient(pieces)
        if kind(piece) != "NAME":
            return self._atom(piece)
        word = str(piece)
        if word in self.names:
            meaning = self.names[word]
            if not isinstance(meaning, Term):
                return self._call(piece, pieces)
            if _next_is(pieces, "group"):
                _refuse_false_call(piece, meaning, pieces[0])
            return meaning
        if word in SPELLINGS and SPELLINGS[word].is_constant:
            return self._built_in(word)
        if word in SPELLINGS:
            return self._call(piece, pieces)
        raise ExpressionError(f"{quoted(word)} is not declared{self._advice(word)}")

    def _extend(self, term: Term, pieces: deque[Node]) -> Term | None:
        """Take the next piece into the factor, unless it starts another."""
        match kind(pieces[0]), term.sort:
            case "SUPERSCRIPT", _:
                return self._superscript(term, pieces)
            case "POWER", _:
                return self._power(term, pieces)
            case "group", Sort.OPERATOR:
                return self.builder.apply(term, self._atom(pieces.popleft()))
            case "group", Sort.FUNCTION:
                return self.builder.evaluate(term, self._atom(pieces.popleft()))
            case "list", Sort.VECTOR:
                (index, _), *others = self._arguments(pieces.popleft())
                position = None if others else self.builder.sizes.integer(index)
                return self.builder.entry(term, position)
        return None

    def _call(self, name: Node, pieces: deque[Node]) -> Term:
        if not _next_is(pieces, "group"):
            raise ExpressionError(f"'{name}' needs its arguments in brackets: '{name}(...)'")
        group = pieces.popleft()
        arguments = self._arguments(group)
        with located(span(name, group)):
            if callable(definition := self.names.get(str(name))):
                return definition(arguments)
            if name == "indicator":
                return self._indicator(arguments, span(name), pieces)
            return self._built_in(str(name), arguments)

    def _indicator(self, arguments: list[Argument], place: Span, pieces: deque[Node]) -> Term:
        """Its point is a second argument, or the next bracket, or else the claim's argument."""
        first, *others = (term for term, _ in arguments)
        if _is_declared_set(first) and len(others) <= 1:
            function = self.builder.make("indicator_of", Sort.FUNCTION, first)
            return self.builder.evaluate(function, *others) if others else function
        if others or first.sort is Sort.CONDITION:
            return self._built_in("indicator", arguments)
        if _next_is(pieces, "group"):
            return self._built_in("indicator", [*arguments, *self._arguments(pieces.popleft())])
        if not isinstance(point := self.names.get(ARGUMENT), Term):
            raise ExpressionError("an indicator can only be part of a 'function'")
        return self._built_in("indicator", [*arguments, (point, place)])

    def _gradient(self, pieces: deque[Node]) -> Term:
        function = pieces[0]
        if kind(function) in ("GRADIENT", "ROOT"):
            raise ExpressionError("expected a function here", span(function))
        return self._built_in("grad", [(self._start(pieces), span(function))])

    def _root(self, sign: Node, pieces: deque[Node]) -> Term:
        first = pieces[0]
        radicand = self._factor(pieces, powers=False)
        delimited = kind(first) not in ("NAME", "NUMBER", "ROOT")
        if _next_is(pieces, *_POWERS) or (pieces and not delimited):
            raise ExpressionError(
                "it is not clear where this root ends; write 'sqrt(...)'", span(sign, pieces[0])
            )
        builder, argument = self.builder, [(radicand, span(first))]
        if sign == "√":
            return self._built_in("sqrt", argument)
        index = exact_number({"∛": "3", "∜": "4"}.get(str(sign), str(sign)[:-1]))
        if index < 2:
            raise ExpressionError("the index of a root must be at least 2")
        exponent = builder.make("number", Sort.SCALAR, value=1 / index)
        if index % 2 == 0:
            return builder.power(radicand, exponent)
        size, side = (self._built_in(word, argument) for word in ("abs", "sign"))
        return builder.multiply(side, builder.power(size, exponent))

    def _superscript(self, base: Term, pieces: deque[Node]) -> Term:
        value = exact_number(str(pieces.popleft()))
        if _next_is(pieces, *_POWERS):
            raise ExpressionError("a power of a power reads two ways; add brackets")
        size = self.builder.make("number", Sort.SCALAR, value=abs(value))
        return self.builder.power(base, self.builder.negate(size) if value < 0 else size)

    def _power(self, base: Term, pieces: deque[Node]) -> Term:
        caret = pieces.popleft()
        negative = _next_is(pieces, "SIGN") and pieces.popleft() != "+"
        first, last = pieces[0], pieces[-1]
        exponent = self._factor(pieces)
        if pieces and not _ends_exponent(first, pieces[0]):
            raise ExpressionError(
                "this reads two ways; write 'a^(b*c)' or 'a^b*c'", span(caret, pieces[0])
            )
        with located(span(caret, first if pieces else last)):
            return self.builder.power(base, self.builder.negate(exponent) if negative else exponent)

    def _advice(self, word: str) -> str:
        if word in _OTHER_NOTATIONS:
            return f"; did you mean '{_OTHER_NOTATIONS[word]}'?"
        for name in self.names:
            if word.endswith(name) and (start := word.removesuffix(name)) in self.names:
                return f"; did you mean '{start}*{name}'?"
            if word in (f"J_{name}", f"R_{name}", f"P_{name}", f"N_{name}"):
                return f"; did you mean '{word[0]}({name})'?"
        near = suggestion(word, [*sorted(SPELLINGS), *self.names])
        return near or "; a claim lists its names under 'scalars', 'vectors' or 'let'"


def _is_declared_set(term: Term) -> bool:
    return term.sort is Sort.SET and defined(term).head == "name"


def _next_is(pieces: deque[Node], *kinds: str) -> bool:
    return bool(pieces) and kind(pieces[0]) in kinds


def _ends_exponent(first: Node, following: Node) -> bool:
    """`t^2 x`, `S^2(x)` and `t^(a)x` are clear; `t^2x` and `t^a x` are not."""
    if kind(first) != "NUMBER":
        return kind(first) == "group"
    return kind(following) != "NAME" or span(first)[1] < span(following)[0]


def _refuse_false_call(name: Node, term: Term, group: Node) -> None:
    """`t(x + 1)` is a product, but whoever writes `f(x)` or `x(1)` means something else."""
    if term.sort in (Sort.OPERATOR, Sort.FUNCTION):
        return
    atom = sole_atom(children(group)[0])
    bare = atom is not None and kind(atom) in ("NAME", "NUMBER")
    varies = term.head == "let" and ARGUMENT in names_in(term)
    if bare or varies or len(children(group)) > 1:
        raise ExpressionError(
            f"'{name}' is {described(term.sort)} and takes no argument; "
            f"write '{name}*(...)' for a product"
            + (f" or '{name}[1]' for an entry" if term.sort is Sort.VECTOR else ""),
            span(name, group),
        )
