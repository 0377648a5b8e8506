"""That a vector is a value of an operator or of an expression, and that operators are equal."""

from verify.formal.statement import sets
from verify.formal.statement.context import Unstatable, unknown_term
from verify.formal.statement.formula import VECTOR, Node, conjunction, for_all, number
from verify.formal.statement.operators import applied, is_explicit, relation
from verify.formal.statement.reader import Reader
from verify.formal.statement.spaces import Vector
from verify.language.labels import Label
from verify.language.terms import Sort, Term, defined


def membership(reader: Reader, element: Vector, collection: Term) -> Node:
    """That a vector lies in a set, or is one of the values of an expression."""
    if collection.sort is Sort.SET:
        return sets.membership(reader, collection, element)
    choices: list[Node] = []
    collection = _spelt_out(collection)
    if collection.head == "apply":
        point = _some_value(reader, collection.args[1], choices)
        holds = inclusion(reader, collection.args[0], point, element)
    else:
        holds = reader.space.equal(element, _some_value(reader, collection, choices))
    holds = conjunction([*choices, holds])
    for choice in reversed(choices):
        holds = Node("exists", choice.args[-1], holds)
    return holds


def _spelt_out(term: Term) -> Term:
    """After `in`, a call on vectors stands for its definition. Any other name is one vector."""
    while isinstance(term.value, Label) and any(
        a.sort is Sort.VECTOR for a in term.value.arguments
    ):
        term = term.args[0]
    return term


def _some_value(reader: Reader, term: Term, choices: list[Node]) -> Vector:
    """`choices` gains the condition on each value that is picked."""
    term = _spelt_out(term)

    def some(part: Term) -> Vector:
        return _some_value(reader, part, choices)

    match term.head, term.args:
        case "apply", (operator, a) if is_explicit(reader, operator):
            return applied(reader, operator, some(a))
        case "apply", (operator, a):
            point, picked = some(a), reader.names.numbered("a", VECTOR)
            choices.append(Node("apply", relation(reader, operator), *point, picked))
            return (picked,)
        case "cases", _:
            raise unknown_term(term)
    return reader.linear(term, some) or reader.vector(term)


def inclusion(reader: Reader, operator: Term, point: Vector, value: Vector) -> Node:
    """That value ∈ operator(point). Summands with a formula move to the left."""
    space, operator = reader.space, defined(operator)
    if is_explicit(reader, operator):
        return space.equal(value, applied(reader, operator, point))
    if operator.head == "add":
        for known, rest in (operator.args, operator.args[::-1]):
            if is_explicit(reader, known):
                remainder = space.sub(value, applied(reader, known, point))
                return inclusion(reader, rest, point, remainder)
    if operator.head == "normal_cone" and space.dim is not None:
        return sets.is_normal(reader, operator.args[0], point, value)
    return Node("apply", relation(reader, operator), *point, *value)


def equality(reader: Reader, left: Term, right: Term) -> Node:
    """Both sides have a formula, or one is the inverse, resolvent or reflection of one that has."""
    space = reader.space
    known, other = (left, right) if is_explicit(reader, left) else (right, left)
    other, point = defined(other), space.unknown("v")
    if is_explicit(reader, other):
        sides = applied(reader, left, point), applied(reader, right, point)
        return for_all(point, space.equal(*sides))
    is_solved = other.head in ("inverse", "resolvent", "reflector")
    if not (is_solved and is_explicit(reader, known) and is_explicit(reader, other.args[0])):
        raise Unstatable("an equality of operators with several values is not stated in Coq")

    def solves(p: Vector) -> Node:
        image = point if other.head == "inverse" else space.sub(point, p)
        return inclusion(reader, other.args[0], p, image)

    solution, any_solution = applied(reader, known, point), space.unknown("p")
    if other.head == "reflector":
        solution = space.divide(space.add(point, solution), number(2))
    no_other = Node("->", solves(any_solution), space.equal(any_solution, solution))
    return Node("and", for_all(point, solves(solution)), for_all(point + any_solution, no_other))
