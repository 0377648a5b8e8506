"""Inclusions. To assume one is to name an element; to deny one is to speak of all elements."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from verify.estimation.model import operators
from verify.estimation.model.expressions import Expressions
from verify.estimation.model.operators import Named, Operator, Sum
from verify.language.labels import Label
from verify.language.terms import Sort, Term
from verify.semantics.errors import Unsupported
from verify.semidefinite.coefficients import ONE, Coefficient
from verify.semidefinite.forms import Vector, combination, square
from verify.semidefinite.problem import Origin, Relation


class _Part(NamedTuple):
    """weight · operator(point), a set."""

    weight: Coefficient
    operator: Operator
    point: Vector


def assume(expressions: Expressions, inclusion: Term) -> None:
    graphs, (element, collection) = expressions.graphs, inclusion.args
    vector = expressions.value(element)
    if collection.sort is Sort.SET:
        with graphs.assuming_values():
            graphs.value(((ONE, expressions.value(collection)),), vector)
    else:
        graphs.branch.equate(vector, _any_element(expressions, collection))


def deny(expressions: Expressions, inclusion: Term, origin: Origin) -> None:
    """By Minty, u ∉ M(x) says that J(M)(x + u) ≠ x, if M is maximally monotone."""
    graphs, (element, collection) = expressions.graphs, inclusion.args
    branch, vector = graphs.branch, expressions.value(element)

    def differ(left: Vector, right: Vector) -> None:
        branch.state(square(left - right), Relation.POSITIVE, origin)

    def exclude(image: Vector, operator: Operator, point: Vector) -> None:
        differ(graphs.image(operators.resolvent(operator), point + image, chosen=False), point)

    if collection.sort is Sort.SET:
        exclude(Vector(), Named(expressions.value(collection)), vector)
        return
    wild = []
    for part in _parts(expressions, ONE, collection):
        if graphs.is_single_valued(part.operator):
            vector -= graphs.image(part.operator, part.point, chosen=False) * part.weight
        else:
            wild.append(part)
    if not wild:
        differ(vector, Vector())
        return
    if not all(
        graphs.is_monotone(part.operator, maximally=True) and branch.holds(part.weight, "!=")
        for part in wild
    ):
        raise Unsupported("an inclusion is concluded for an operator that may not be maximal")
    if len(wild) > 1:
        whole = Sum(terms=tuple((weight, operator) for weight, operator, _ in wild))
        points = {branch.vectors.reduced(part.point) for part in wild}
        if len(points) == 1 and graphs.is_monotone(whole) and branch.fork():
            branch.is_optional = True  # The sum need not be maximal, so this is but one way.
            exclude(vector, whole, *points)
            return
        branch.inexact = "a sum of sets is only tried at the elements that the claim names"
    known = [graphs.known_images(part.operator, part.point) for part in wild]
    last = min(range(len(wild)), key=lambda k: len(known[k]))
    weight, operator, point = wild.pop(last)
    for images in product(*known[:last], *known[last + 1 :]):
        rest = vector - combination(zip((part.weight for part in wild), images, strict=True))
        exclude(rest / weight, operator, point)


def _spelt_out(expressions: Expressions, term: Term) -> list[tuple[Coefficient, Term]] | None:
    """The summands of a term on the right of `in`.

    A name from `let` is one vector, and so is an element of a sequence. A call on vectors stands
    for its definition.
    """
    if isinstance(term.value, Label) and any(a.sort is Sort.VECTOR for a in term.value.arguments):
        return [(ONE, term.args[0])]
    return expressions.summands(term) if term.head in ("add", "sub", "neg", "mul", "div") else None


def _any_element(expressions: Expressions, term: Term) -> Vector:
    if summands := _spelt_out(expressions, term):
        return combination((w, _any_element(expressions, part)) for w, part in summands)
    if term.head != "apply":
        return _one_vector(expressions, term)
    operator, point = expressions.value(term.args[0]), _any_element(expressions, term.args[1])
    return expressions.graphs.image(operator, point, chosen=False)


def _one_vector(expressions: Expressions, term: Term) -> Vector:
    if term.head == "cases":
        raise Unsupported("`cases` stands on the right of `in`")
    return expressions.value(term)


def _parts(expressions: Expressions, weight: Coefficient, term: Term) -> Iterator[_Part]:
    graphs = expressions.graphs
    if summands := _spelt_out(expressions, term):
        for factor, part in summands:
            yield from _parts(expressions, weight * factor, part)
    elif term.head == "apply":
        inside = list(_parts(expressions, ONE, term.args[1]))
        if not all(graphs.is_single_valued(part.operator) for part in inside):
            raise Unsupported("an inclusion is concluded for an operator that is applied to a set")
        point = combination((w, graphs.image(op, at, chosen=False)) for w, op, at in inside)
        whole = operators.as_sum(expressions.value(term.args[0]))
        yield _Part(weight, Sum(whole.scale, whole.offset), point)
        yield from (_Part(weight * factor, part, point) for factor, part in whole.terms)
    else:
        yield _Part(weight, operators.IDENTITY, _one_vector(expressions, term))
