"""Arbitrary convex functions."""

from verify.formal.statement import sets
from verify.formal.statement.context import unknown_term
from verify.formal.statement.formula import FUNCTION, ZERO, Node
from verify.formal.statement.reader import Reader
from verify.formal.statement.spaces import Vector
from verify.language.terms import Term, defined


def function(reader: Reader, term: Term) -> Node:
    term = defined(term)
    match term.head, term.args:
        case "name", ():
            return reader.declared[term.value][0]
        case "add", (a, b):
            return Node("sum_of", function(reader, a), function(reader, b))
        case "mul", (factor, a):
            return _multiple(reader, reader.scalar(factor), a)
        case "div", (a, divisor):
            return _multiple(reader, Node("inv", reader.divisor(divisor)), a)
        case "indicator_of", (region,) if reader.space.dim is None:
            sets.require_nonempty(reader, region)
            return Node("indicator", sets.predicate(reader, region))
        case "conj", (a,):
            key = Node("conjugate", function(reader, a))
            if key not in reader.points:
                reader.points[key] = dual = reader.names.fresh("conj", FUNCTION)
                reader.context.bind([dual])
                reader.context.suppose(Node("conjugate", *key.args, dual))
            return reader.points[key]
    raise unknown_term(term)


def _multiple(reader: Reader, factor: Node, term: Term) -> Node:
    reader.context.require(Node("<", ZERO, factor), to_prove=True)
    return Node("multiple", factor, function(reader, term))


def value(reader: Reader, term: Term, point: Vector) -> Node:
    """The theorem, like the claim, speaks only of points where the function is finite."""
    named = function(reader, term)
    reader.context.suppose(Node("apply", Node("finite", named), *point))
    return Node("value", named, *point)
