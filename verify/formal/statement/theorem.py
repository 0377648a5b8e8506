"""The theorem that says what a claim says."""

from collections.abc import Iterator
from dataclasses import fields

from verify.formal.statement import inclusions, sequences
from verify.formal.statement.context import Context, Unstatable
from verify.formal.statement.formula import (
    FUNCTION,
    LINEAR_MAP,
    MAP,
    OPERATOR,
    REAL,
    SET,
    SPACE,
    ZERO,
    Node,
    conjunction,
    name,
    nodes_in,
    number,
)
from verify.formal.statement.names import Names
from verify.formal.statement.reader import Reader
from verify.formal.statement.spaces import Space, Vector
from verify.formal.statement.values import ValueReader
from verify.language.claim import Claim
from verify.language.registry import COORDINATE_HEADS
from verify.language.terms import Term, defined, subterms

# For each key that declares arbitrary objects: their type, and what is supposed of them.
_KINDS = {
    "skew": (LINEAR_MAP, "skew"),
    "linear": (LINEAR_MAP, "adjoint_pair"),
    "maps": (MAP, None),
    "monotone": (OPERATOR, "monotone"),
    "convex": (FUNCTION, "convex"),
    "sets": (SET, "convex_set"),
}
_READ = {"name", "dim", "scalars", "vectors", "definitions", "assumptions", *_KINDS}
_READ |= {"function", "operator", "resolvent", "statement"}
_READ |= {"read_as", "rules", "sequences"} | {"integers", "invariant"}
_LARGEST_FORMULA = 50_000


def theorem(claim: Claim) -> Node:
    """The statement of a claim in Coq's logic, or `Unstatable`.

    It implies the claim, and may say more: a claim without coordinates is stated for every real
    inner-product space, and a maximally monotone operator need only be monotone.
    """
    return stated(claim)[0]


def stated(claim: Claim) -> tuple[Node, Reader]:
    """The theorem, and the reader that has the formulas of its parts."""
    for field in fields(claim):
        if field.name not in _READ and getattr(claim, field.name):
            raise Unstatable(f"the key '{field.name}' has no statement in Coq")
    reader = _declarations(claim)
    context = reader.context
    assumptions = list(_conjuncts(*claim.assumptions))
    # The rules of the sequences may need the assumptions, up to the first that uses a sequence.
    while assumptions and not any(term.head == "element" for term in subterms(assumptions[0])):
        context.suppose(reader.condition(assumptions.pop(0)))
    sequences.declare(claim, reader)
    for assumption in assumptions:
        context.suppose(reader.condition(assumption))
    context.is_assuming = False
    whole = context.around(_conclusion(claim, reader))
    if whole.size > _LARGEST_FORMULA:
        raise Unstatable("the theorem is too long to print")
    return whole, reader


def _declarations(claim: Claim) -> Reader:
    names, context = Names(), Context()
    space = Space(_dimension(claim), names)
    declared: dict[str, Vector] = {
        s: (names.fresh(s, REAL),) for s in (*claim.scalars, *claim.integers)
    }
    declared |= {s: space.unknown(s) for s in claim.all_vectors}
    for key, (type, _) in _KINDS.items():
        declared |= {s: (names.fresh(s, type),) for s in getattr(claim, key)}
    for spelling in claim.linear:
        declared[spelling] += (names.fresh(f"{spelling}_adjoint", LINEAR_MAP),)
    context.bind([] if space.dim else [SPACE])
    context.bind([part for value in declared.values() for part in value])
    for key, (_, supposed) in _KINDS.items():
        for spelling in getattr(claim, key) if supposed else ():
            context.suppose(Node(str(supposed), *declared[spelling]))
    reader = ValueReader(space, names, declared, context)
    for spelling in claim.integers:
        reader.naturals.update(declared[spelling])
        context.suppose(Node("natural", *declared[spelling]))
    return reader


def _dimension(claim: Claim) -> int | None:
    has_operators = any(getattr(claim, key) for key in _KINDS)
    has_coordinates = any(term.head in COORDINATE_HEADS for term in subterms(*claim.terms))
    if claim.dim is not None and not isinstance(claim.dim, int):
        raise Unstatable("matrices have no statement in Coq")
    if has_operators and has_coordinates:
        raise Unstatable("arbitrary objects are stated in Coq only without coordinates")
    is_concrete = has_coordinates or (claim.dim in (1, 2) and not has_operators)
    return claim.dim if is_concrete else None


def _conclusion(claim: Claim, reader: Reader) -> Node:
    if claim.statement is not None:
        *earlier, last = _conjuncts(claim.statement)
        for part in earlier:
            reader.context.require(reader.condition(part))
        return reader.condition(last)
    if claim.integers:
        raise Unstatable("integers are stated in Coq only in a statement")
    assert claim.resolvent is not None
    x, u = reader.declared[claim.all_vectors[-1]], reader.space.unknown("u")
    for bound, definition in zip(u, reader.vector(claim.resolvent), strict=True):
        reader.context.define(bound, definition)
    if claim.operator is not None:
        return inclusions.inclusion(reader, claim.operator, u, reader.space.sub(x, u))
    assert claim.function is not None
    return _minimiser(reader, claim.function, x, u)


def _minimiser(reader: Reader, function: Term, x: Vector, u: Vector) -> Node:
    """f(u) is finite, and no y with a finite f(y) has a lower f(y) + ‖y − x‖²/2."""
    space, context = reader.space, reader.context
    inside = ValueReader(space, reader.names, reader.declared, Context(is_open=False))
    f, y = reader.names.fresh("f", "function"), space.unknown("y")
    context.define(f, Node("fun", *x, inside.scalar(function, extended=True)))
    for weight in inside.weights:
        if set(x) & set(nodes_in(weight)):
            raise Unstatable("an indicator has a factor that depends on x")
        context.require(Node("<=", ZERO, weight))

    def objective(point: Vector) -> Node:
        distance = space.squared_norm(space.sub(point, x))
        return Node("+", Node("apply", f, *point), Node("/", distance, number(2)))

    is_finite = name("finite_at", "set")
    if conditions := inside.context.conditions:
        context.define(is_finite, Node("fun", *x, conjunction(conditions)))
        context.require(Node("apply", is_finite, *u))
    context.bind(y)
    if conditions:
        context.suppose(Node("apply", is_finite, *y))
    return Node("<=", objective(u), objective(y))


def _conjuncts(*conditions: Term) -> Iterator[Term]:
    for condition in map(defined, conditions):
        yield from _conjuncts(*condition.args) if condition.head == "and" else [condition]
