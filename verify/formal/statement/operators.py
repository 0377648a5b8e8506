"""Operators: as formulas where they have exactly one value, and as relations elsewhere."""

from verify.formal.statement import functions, sequences, sets
from verify.formal.statement.context import Unstatable, unknown_term
from verify.formal.statement.formula import (
    FUNCTION,
    LINEAR_MAP,
    MAP,
    OPERATOR,
    POINT,
    SET,
    VECTOR,
    Node,
    number,
)
from verify.formal.statement.reader import Reader
from verify.formal.statement.spaces import Vector
from verify.language.terms import Sort, Term, defined, subterms

_CALCULUS = ("add", "sub", "neg", "mul", "div", "compose")


def is_explicit(reader: Reader, operator: Term) -> bool:
    """Whether the operator has one value at each point, and a formula for it."""
    operator = defined(operator)
    match operator.head:
        case "name":
            return reader.declared[operator.value][0].type in (MAP, LINEAR_MAP)
        case "adjoint":
            return defined(operator.args[0]).head == "name"
        case "projector":
            return defined(operator.args[0]).head == "box"
        case head if head in _CALCULUS:
            return all(is_explicit(reader, a) for a in operator.args if a.sort is Sort.OPERATOR)
    return operator.head in ("identity", "constant", "matrix", "rotation")


def applied(reader: Reader, operator: Term, point: Vector) -> Vector:
    """A value at a point. Where there may be several or none, the theorem speaks of each."""
    space, operator = reader.space, defined(operator)
    if combined := reader.linear(operator, lambda part: applied(reader, part, point)):
        return combined
    match operator.head, operator.args:
        case "identity", ():
            return point
        case "constant", (value,):
            return reader.vector(value)
        case "compose", (a, b):
            return applied(reader, a, applied(reader, b, point))
        case "matrix", rows:
            return tuple(space.inner(reader.vector(row), point) for row in rows)
        case "rotation", (angle,):
            cos, sin = (Node(op, reader.scalar(angle)) for op in ("cos", "sin"))
            return space.inner((cos, Node("neg", sin)), point), space.inner((sin, cos), point)
        case "name", () if is_explicit(reader, operator):
            named = reader.declared[operator.value][0]
            return (Node("apply" if named.type == MAP else "linear", named, *point),)
        case "adjoint", (a,) if is_explicit(reader, operator):
            pair = reader.declared[defined(a).value]  # A skew map alone has no partner.
            image = (Node("linear", pair[-1], *point),)
            return image if pair[1:] else space.negate(image)
        case "reflector", (a,):
            resolved = applied(reader, Term("resolvent", Sort.OPERATOR, (a,)), point)
            return space.sub(space.scale(number(2), resolved), point)
        case "projector", (region,):
            sets.require_nonempty(reader, region)
            if is_explicit(reader, operator):
                return tuple(sets.clamped(reader, region, point))
            return _chosen(reader, operator, point)
    if not any(_is_arbitrary(reader, part) for part in subterms(operator)):
        raise Unstatable("that a given operator has an inverse or a resolvent is not stated in Coq")
    return _chosen(reader, operator, point)


def _chosen(reader: Reader, operator: Term, point: Vector) -> Vector:
    graph = relation(reader, operator)
    if reader.sequences:
        return (sequences.selected(reader, graph, point),)
    key = Node("apply", graph, *point)
    if key not in reader.points:
        letter = "p" if operator.head in ("resolvent", "projector", "prox") else "a"
        value = reader.points[key] = reader.names.numbered(letter, VECTOR)
        reader.context.bind([value])
        reader.context.suppose(Node("apply", graph, *point, value))
    return (reader.points[key],)


def _is_arbitrary(reader: Reader, term: Term) -> bool:
    return term.head == "name" and reader.declared[term.value][0].type in (OPERATOR, FUNCTION, SET)


def relation(reader: Reader, operator: Term) -> Node:
    """The graph of an operator."""
    if reader.space.dim is not None:
        raise Unstatable("in coordinates, only a normal cone is stated as a relation in Coq")
    operator = defined(operator)
    if is_explicit(reader, operator):
        (value,) = applied(reader, operator, (POINT,))
        is_named = value.op in ("apply", "linear") and value.args[1] is POINT
        return Node("graph", value.args[0] if is_named else Node("fun", POINT, value))
    match operator.head, operator.args:
        case "name", ():
            return reader.declared[operator.value][0]
        case "add" | "compose" as head, (a, b):
            return Node("plus" if head == "add" else head, relation(reader, a), relation(reader, b))
        case "sub", (a, b):
            return Node("plus", relation(reader, a), Node("times", number(-1), relation(reader, b)))
        case "neg", (a,):
            return Node("times", number(-1), relation(reader, a))
        case "mul", (factor, a):
            return Node("times", reader.scalar(factor), relation(reader, a))
        case "div", (a, divisor):
            return Node("times", Node("inv", reader.divisor(divisor)), relation(reader, a))
        case "inverse" | "resolvent" | "reflector" as head, (a,):
            return Node(head, relation(reader, a))
        case "grad" | "prox" as head, (f,):
            graph = Node("subdifferential", functions.function(reader, f))
            return graph if head == "grad" else Node("resolvent", graph)
        case "normal_cone", (region,):
            return Node("normal_cone", sets.predicate(reader, region))
        case "projector", (region,):
            sets.require_nonempty(reader, region)
            return Node("resolvent", Node("normal_cone", sets.predicate(reader, region)))
    raise unknown_term(operator)
