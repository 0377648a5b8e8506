"""Statements about whole operators, restated at arbitrary points."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from verify.language import nodes
from verify.language.building import operands
from verify.language.claim import Claim
from verify.language.registry import PROPERTIES
from verify.language.terms import Sort, Term, defined, name, number
from verify.semantics.scope import Choice


def conjuncts(*conditions: Term) -> Iterator[Term]:
    for condition in map(defined, conditions):
        yield from conjuncts(*condition.args) if condition.head == "and" else [condition]


def unused_names(claim: Claim, *stems: str) -> Iterator[str]:
    """The stems, then the first with numbers, leaving out the names that the claim has."""
    taken = {*claim.declared, *claim.all_vectors}
    taken |= {definition.value for definition in claim.definitions}
    candidates = itertools.chain(stems, (f"{stems[0]}{n}" for n in itertools.count(1)))
    return (candidate for candidate in candidates if candidate not in taken)


def pointwise(claim: Claim) -> Claim:
    """Replace a stated property or equality of operators by its definition."""
    if claim.statement is None:
        return claim
    spellings = tuple(itertools.islice(unused_names(claim, "x", "y", "p", "q"), 2))
    points = [name(spelling, Sort.VECTOR) for spelling in spellings]
    parts, needed = [], 0
    for part in conjuncts(claim.statement):
        if part.head in PROPERTIES:
            parts += _property(part, *points)
            needed = 2
        elif part.head == "eq" and part.args[0].sort is Sort.OPERATOR:
            sides = tuple(_applied(side, points[0], Choice.SOLE) for side in part.args)
            parts.append(replace(part, args=sides))
            needed = max(needed, 1)
        else:
            parts.append(part)
    if not needed:
        return claim
    statement = parts[0] if len(parts) == 1 else nodes.condition("and", *parts)
    return replace(claim, vectors=claim.vectors + spellings[:needed], statement=statement)


def _property(stated: Term, first: Term, second: Term) -> list[Term]:
    operator, constant = stated.args
    pairs = zip(_graph_point(operator, first), _graph_point(operator, second), strict=True)
    step, change = (at_first - at_second for at_first, at_second in pairs)
    margin = margin_term(stated, step, change)
    holds = _at_least(*margin.args) if margin.head == "sub" else _at_least(margin, number(0))
    parts = [holds]
    if PROPERTIES[stated.head].is_squared:
        coincide = nodes.condition("eq", step, nodes.vector("zero"))
        parts.insert(0, nodes.condition("or", _at_least(constant, number(0)), coincide))
    if any(part.head == "normal_cone" for part in operands(operator)):
        return [nodes.condition("on_graph", part, operator, constant) for part in parts]
    return parts


def margin_term(stated: Term, step: Term, change: Term) -> Term:
    """The difference that a property keeps nonnegative, for a step and the change in value."""
    return PROPERTIES[stated.head].margin(nodes.Terms().inner, stated.args[1], step, change)


def _graph_point(operator: Term, parameter: Term) -> tuple[Term, Term]:
    """A point of the graph that runs through all of it as the parameter runs through the space."""
    if defined(operator).head == "inverse":
        return _graph_point(defined(operator).args[0], parameter)[::-1]
    if not _is_set_valued(operator):
        return parameter, _applied(operator, parameter, Choice.ANY)
    if defined(operator).head == "mul":
        weight, inside = defined(operator).args
        point, value = _graph_point(inside, parameter)
        return point, weight * value
    point = _applied(nodes.operator("resolvent", operator), parameter, Choice.ANY)
    return point, parameter - point


def _applied(operator: Term, point: Term, choice: Choice) -> Term:
    return Term("apply", Sort.VECTOR, (operator, point), choice)


def _is_set_valued(operator: Term) -> bool:
    if operator.sort is not Sort.OPERATOR or operator.head in ("resolvent", "reflector"):
        return False
    return operator.head in ("normal_cone", "inverse") or any(map(_is_set_valued, operator.args))


def _at_least(left: Term, right: Term) -> Term:
    return nodes.condition("ge", left, right)
