"""Sequences at an index that varies: functions of the natural numbers that obey their rules.

A rule cannot speak of "every value" of an operator. It uses a selection, which picks one value
wherever there is one, as the claim's A(x) does.
"""

from dataclasses import replace
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from verify.formal.statement.context import Context, Unstatable
from verify.formal.statement.formula import (
    MAP,
    NUMBERS,
    REAL,
    VECTORS,
    ZERO,
    Node,
    conjunction,
    nodes_in,
    number,
    power,
)
from verify.formal.statement.reader import Reader
from verify.formal.statement.spaces import Vector
from verify.language.claim import Claim
from verify.language.errors import ExpressionError
from verify.language.indices import index_of, linear_parts
from verify.language.sequences import Recurrence, Unroller
from verify.language.terms import Sort, Term, names_in, rewriter, subterms


def declare(claim: Claim, reader: Reader) -> None:
    """Bind the sequences that the claim rests on, and suppose their starts and rules."""
    words = list(dict.fromkeys(term.value for term in _elements(*claim.terms)))
    for word in words:
        words += {term.value for term in _elements(*claim.sequences[word].terms)} - {*words}
    recurrences = {word: _unrolled(claim, word) for word in sorted(words)}
    _require_well_founded(recurrences)
    for word, recurrence in recurrences.items():
        is_vector = recurrence.sort is Sort.VECTOR
        if is_vector and reader.space.dim:
            raise Unstatable("a sequence of vectors is stated in Coq only without coordinates")
        reader.sequences[word] = reader.names.fresh(word, VECTORS if is_vector else NUMBERS)
    reader.context.bind(list(reader.sequences.values()))
    for word, recurrence in recurrences.items():
        for index, start in recurrence.starts.items():
            _suppose(reader, Node("apply", reader.sequences[word], number(index)), start)
        assert recurrence.counter is not None and recurrence.rule is not None
        k = reader.names.fresh("k", REAL)
        defined = Node("apply", reader.sequences[word], _shifted(k, recurrence.shift))
        _suppose(reader, defined, recurrence.rule, {recurrence.counter: (k,)})


def _unrolled(claim: Claim, word: str) -> Recurrence:
    """An element at a number is written out, as it is in the rest of the claim."""
    recurrence, unroller = claim.sequences[word], Unroller(claim.sequences)
    unroll = rewriter(lambda _, t: unroller(t) if t.head == "element" and not names_in(t) else t)
    try:
        starts = {index: unroll(start) for index, start in recurrence.starts.items()}
        return replace(recurrence, starts=starts, rule=recurrence.rule and unroll(recurrence.rule))
    except ExpressionError as error:
        raise Unstatable(str(error)) from None


def _suppose(
    reader: Reader, defined: Node, term: Term, counter: dict[Term, Vector] | None = None
) -> None:
    """The equation is a hypothesis, and that its right side has a value is a conclusion."""
    inside = reader.within(Context(is_open=False, is_assuming=False), counter)
    (value,) = inside.vector(term) if term.sort is Sort.VECTOR else (inside.scalar(term),)

    def always(says: Node) -> Node:
        for (k,) in (counter or {}).values():
            says = Node("forall", k, Node("->", Node("natural", k), says))
        return says

    reader.context.suppose(always(Node("=", defined, value)))
    if conditions := inside.context.conditions:
        reader.context.require(always(conjunction(conditions)), to_prove=True)


def _require_well_founded(recurrences: dict[str, Recurrence]) -> None:
    """Otherwise the rules could contradict each other, or leave an element open."""
    same_step: dict[str, set[str]] = {}
    for word, each in recurrences.items():
        used = [(e, index_of(e.args[0])) for e in _elements(*each.terms)]
        if (
            each.rule is None
            or each.starts.keys() != set(range(each.shift))
            or _elements(*each.starts.values())
            or not all(index and index.variable and index.offset <= each.shift for _, index in used)
            or any(t.head == "name" and t is not each.counter for e, _ in used for t in subterms(e))
        ):
            raise Unstatable(f"'{word}' is not given by its first elements and one rule on them")
        same_step[word] = {e.value for e, index in used if index and index.offset == each.shift}
    try:
        TopologicalSorter(same_step).prepare()
    except CycleError:
        raise Unstatable("an element of a sequence rests on itself") from None


def element(reader: Reader, term: Term) -> Node:
    index = index_of(term.args[0])
    names = [part for part in subterms(term) if part.head == "name"]
    counts = {reader.scalar(name) for name in names}
    if index is None or index.variable is None or index.offset < 0 or len(counts) != 1:
        raise Unstatable("an index is not an integer's name plus 0, 1, 2, …")
    if not counts <= reader.naturals:
        raise Unstatable("an index is not known to be a natural number")
    return Node("apply", reader.sequences[term.value], _shifted(counts.pop(), index.offset))


def raised(reader: Reader, base: Node, exponent: Term) -> Node:
    """base ^ (c·n + d), for natural numbers c, n and d."""
    parts = linear_parts(exponent) or {}
    counts = {reader.scalar(part) for part in subterms(exponent) if part.head == "name"}
    slopes, start = [parts[word] for word in parts if word], parts.get(None, Fraction(0))
    is_whole = all(part.denominator == 1 and part >= 0 for part in parts.values())
    if not (is_whole and len(slopes) == len(counts) == 1 and counts <= reader.naturals):
        raise Unstatable("an exponent is neither a rational constant nor a natural number")
    growing = Node("power", power(base, int(slopes[0])), counts.pop())
    return Node("*", power(base, int(start)), growing) if start else growing


def selected(reader: Reader, graph: Node, point: Vector) -> Node:
    """The value that the selection of an operator has at a point."""
    top = reader.top
    if graph not in top.points:
        if {*nodes_in(graph)} & (reader.naturals - top.naturals):
            raise Unstatable("an operator changes from step to step")
        top.points[graph] = top.names.numbered("G", MAP)
        top.context.bind([top.points[graph]])
        top.context.suppose(Node("selects", graph, top.points[graph]))
        if graph.op == "resolvent" and (steps := _steps_if_maximal(*graph.args)) is not None:
            for step in steps:
                top.context.require(Node("<", ZERO, step), to_prove=True)
            top.context.suppose(Node("everywhere_defined", graph))
    return Node("apply", top.points[graph], *point)


def _steps_if_maximal(graph: Node) -> list[Node] | None:
    """The factors that must be positive, if it comes from one declared name and so is maximal."""
    if graph.op in ("times", "multiple"):
        steps = _steps_if_maximal(graph.args[1])
        return None if steps is None else [graph.args[0], *steps]
    if graph.op in ("inverse", "subdifferential", "normal_cone", "indicator"):
        return _steps_if_maximal(*graph.args)
    return [] if graph.op == "name" else None


def _shifted(count: Node, offset: int) -> Node:
    return Node("+", count, number(offset)) if offset else count


def _elements(*terms: Term) -> list[Term]:
    return [term for term in subterms(*terms) if term.head == "element"]
