"""What holds for every maximally monotone operator holds for the normal cone of a nonempty set."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from verify.language import nodes
from verify.language.claim import Claim
from verify.language.printing import to_text
from verify.language.terms import Sort, Term, defined, name, subterms
from verify.semantics.pointwise import conjuncts
from verify.semantics.scope import Choice

_OF_A_SET = ("normal_cone", "projector")


class Generalisation(NamedTuple):
    """Two claims that together give the original."""

    sets_are_nonempty: Claim
    for_any_operators: Claim


def generalised(claim: Claim) -> Generalisation | None:
    """Put an arbitrary operator in place of each set's normal cone, if a statement has any."""
    if claim.statement is None or not _uses_a_set(claim.statement):
        return None
    shapes: dict[tuple[object, ...], int] = {}
    cones: dict[int, tuple[Term, str]] = {}

    @cache
    def shape(term: Term) -> int:
        """The same number for terms that are written alike."""
        term = defined(term)
        return shapes.setdefault((term.head, term.value, *map(shape, term.args)), len(shapes))

    @cache
    def abstracted(term: Term) -> Term:
        if term.head == "on_graph":
            return abstracted(term.args[0])
        if term.head == "apply" and term.value is None and _uses_a_set(term.args[0]):
            # inv(P(C))(x) has no value outside C, where inv(J(A))(x) would just not be spoken of.
            term = replace(term, value=Choice.SOLE)
        if term.head not in _OF_A_SET:
            return replace(term, args=tuple(map(abstracted, term.args)))
        (region,) = term.args
        if shape(region) not in cones:
            # No declared name has brackets; primes tell apart sets that merely print alike.
            spelling = f"N({to_text(region)})"
            spelling += "′" * sum(taken.startswith(spelling) for _, taken in cones.values())
            cones[shape(region)] = region, spelling
        cone = name(cones[shape(region)][1], Sort.OPERATOR)
        return cone if term.head == "normal_cone" else nodes.operator("resolvent", cone)

    statement, *assumptions = map(abstracted, (claim.statement, *claim.assumptions))
    regions, spellings = zip(*cones.values(), strict=True)
    nonempty = nodes.condition("and", *map(_has_a_point, regions))
    if (stated := next(conjuncts(claim.statement))).head == "on_graph":
        nonempty = replace(stated, args=(nonempty, *stated.args[1:]))
    return Generalisation(
        replace(claim, statement=nonempty),
        replace(
            claim,
            monotone=(*claim.monotone, *spellings),
            assumptions=tuple(assumptions),
            statement=statement,
        ),
    )


def _uses_a_set(term: Term) -> bool:
    return any(part.head in _OF_A_SET for part in subterms(term))


def _has_a_point(region: Term) -> Term:
    """A statement that holds wherever it is defined, which is where the set is not empty."""
    nearest = nodes.vector("apply", nodes.operator("projector", region), nodes.vector("zero"))
    return nodes.condition("eq", nearest, nearest)
