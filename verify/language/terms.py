"""Typed terms: what an expression is once it has been read and checked.

Every coercion is explicit. In dimension 1 a number used as a vector is wrapped in ``vector`` and
a vector used as a number in ``entry``, so no later stage treats that dimension apart. Nothing is
simplified: ``x/x`` stays a division, because where a formula is undefined matters.

============  =========================================================================
Sort          Heads, with their arguments
============  =========================================================================
any           ``name`` (value: the name), ``let`` (definition; value: its name)
scalar        ``number`` (value: a Fraction), ``pi``, ``inf`` (only as a bound of a box),
              ``add sub mul div pow`` (s, s), ``min max`` (s, s, ...),
              ``neg sqrt abs sign exp log sin cos lambertw`` (s), ``inner`` (v, v),
              ``norm`` (v), ``entry`` (v; value: the index from 0),
              ``indicator`` (set, v), ``cases`` (condition, s, ..., otherwise)
vector        ``zero``, ``vector`` (s, ...), ``add sub`` (v, v), ``neg`` (v), ``mul`` (s, v),
              ``div`` (v, s), ``apply`` (operator, v), ``cases`` (condition, v, ..., otherwise)
operator      ``identity``, ``constant`` (v), ``matrix`` (its rows as vectors), ``rotation`` (s),
              ``add sub compose`` (o, o), ``neg`` (o), ``mul`` (s, o), ``div`` (o, s),
              ``normal_cone projector`` (set), ``resolvent reflector inverse`` (o)
set           ``ball halfspace hyperplane`` (v, s), ``box`` (v, v)
condition     ``lt le gt ge`` (s, s), ``eq ne`` (two scalars, vectors or operators),
              ``and or`` (c, c, ...), ``not`` (c),
              ``strongly_monotone lipschitz cocoercive`` (operator, s)
============  =========================================================================
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from typing import Any


class Sort(StrEnum):
    SCALAR = "number"
    VECTOR = "vector"
    OPERATOR = "operator"
    SET = "set"
    CONDITION = "condition"


@dataclass(frozen=True, eq=False, slots=True)
class Term:
    """One node of an expression.

    Terms compare by identity. A definition is one node that all its uses share, so a walk that
    remembers where it has been takes time in proportion to the text.
    """

    head: str
    sort: Sort
    args: tuple["Term", ...] = ()
    value: Any = None


def number(value: int | Fraction) -> Term:
    return Term("number", Sort.SCALAR, value=Fraction(value))


def name(spelling: str, sort: Sort) -> Term:
    return Term("name", sort, value=spelling)


def subterms(*roots: Term) -> Iterator[Term]:
    """Yield each node under the roots once."""
    seen: set[Term] = set()
    pending = list(reversed(roots))
    while pending:
        term = pending.pop()
        if term not in seen:
            seen.add(term)
            yield term
            pending.extend(reversed(term.args))


def names_in(*roots: Term) -> set[str]:
    return {term.value for term in subterms(*roots) if term.head == "name"}


def substitute(root: Term, replacements: Mapping[str, Term]) -> Term:
    """Replace declared names by terms, keeping shared nodes shared."""
    done: dict[Term, Term] = {}

    def visit(term: Term) -> Term:
        if term not in done:
            if term.head == "name":
                done[term] = replacements.get(term.value, term)
            else:
                args = tuple(map(visit, term.args))
                done[term] = term if args == term.args else replace(term, args=args)
        return done[term]

    return visit(root)
