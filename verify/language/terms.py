"""Typed terms: what an expression is once it has been read and checked.

Every coercion is explicit. In dimension 1 a number used as a vector is wrapped in ``vector`` and
a vector used as a number in ``entry``, so no later stage treats that dimension apart. Nothing is
simplified: ``x/x`` stays a division, because where a formula is undefined matters.

The table has the heads that are notation; the others are the built-ins of `registry`.

============  =========================================================================
Sort          Heads, with their arguments
============  =========================================================================
any           ``name`` (value: the name), ``let`` (definition; value: its name, or the
              `Label` of a call), ``element`` (index; value: the name of a sequence)
scalar        ``number`` (value: a Fraction), ``add sub mul div pow`` (s, s), ``neg`` (s),
              ``entry`` (v; value: the index from 0), ``cases`` (condition, s, ..., otherwise),
              ``value`` (function, v)
vector        ``zero``, ``vector`` (s, ...), ``add sub`` (v, v), ``neg`` (v), ``mul`` (s, v),
              ``div`` (v, s), ``apply`` (operator, v), ``cases`` (condition, v, ..., otherwise)
operator      ``constant`` (v), ``matrix`` (its rows as vectors), ``add sub compose`` (o, o),
              ``neg`` (o), ``mul`` (s, o), ``div`` (o, s)
function      ``add sub`` (f, f), ``neg`` (f), ``mul`` (s, f), ``div`` (f, s),
              ``indicator_of`` (set)
condition     ``lt le gt ge`` (s, s), ``eq ne`` (two scalars, vectors or operators),
              ``and or`` (c, c, ...), ``not`` (c),
              ``member`` (v, a set or a vector in which each ``apply`` stands for all its values),
              ``on_graph`` (c, o, s): c, or true if o has an empty graph; only provers write it
============  =========================================================================
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from functools import cache
from typing import Any


class Sort(StrEnum):
    SCALAR = "number"
    VECTOR = "vector"
    OPERATOR = "operator"
    FUNCTION = "function"
    SET = "set"
    CONDITION = "condition"
    ARRAY = "array"  # only while `arrays` reads a claim, and in tested code


def _operation(head: str, swapped: bool = False) -> Callable[["Term", Any], "Term"]:
    def method(self: "Term", other: "Term | int | Fraction") -> "Term":
        other = other if isinstance(other, Term) else number(other)
        left, right = (other, self) if swapped else (self, other)
        return Term(head, right.sort if head == "mul" else left.sort, (left, right))

    return method


@dataclass(frozen=True, eq=False, slots=True)
class Term:
    """One node of an expression.

    Terms compare by identity. A definition is one node that all its uses share, so a walk that
    remembers where it has been takes time in proportion to the text.

    Python's arithmetic operators build terms, for code that knows the sorts to fit.
    """

    head: str
    sort: Sort
    args: tuple["Term", ...] = ()
    value: Any = None

    __add__, __radd__ = _operation("add"), _operation("add", swapped=True)
    __sub__, __rsub__ = _operation("sub"), _operation("sub", swapped=True)
    __mul__, __rmul__ = _operation("mul"), _operation("mul", swapped=True)
    __truediv__, __rtruediv__ = _operation("div"), _operation("div", swapped=True)
    __pow__ = _operation("pow")

    def __neg__(self) -> "Term":
        return Term("neg", self.sort, (self,))


def number(value: int | Fraction) -> Term:
    return Term("number", Sort.SCALAR, value=Fraction(value))


def name(spelling: str, sort: Sort) -> Term:
    return Term("name", sort, value=spelling)


def defined(term: Term) -> Term:
    """The term that a name from `let` stands for."""
    while term.head == "let":
        term = term.args[0]
    return term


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


def bottom_up(*roots: Term) -> list[Term]:
    """Each node under the roots once, after its arguments, however deep they are nested."""
    done: dict[Term, None] = {}
    pending = list(roots)
    while pending:
        if waiting := [arg for arg in pending[-1].args if arg not in done]:
            pending += waiting
        else:
            done[pending.pop()] = None
    return list(done)


def names_in(*roots: Term) -> set[str]:
    return {term.value for term in subterms(*roots) if term.head == "name"}


def rewriter(change: Callable[[Term, Term], Term]) -> Callable[[Term], Term]:
    """Rebuild terms from the leaves up, keeping shared nodes shared.

    `change` sees each node as it was and as rebuilt, and gives what is to stand for it.
    """

    @cache
    def rewrite(term: Term) -> Term:
        args = tuple(map(rewrite, term.args))
        return change(term, term if args == term.args else replace(term, args=args))

    return rewrite


def substitute(root: Term, replacements: Mapping[str, Term]) -> Term:
    """Replace declared names by terms."""

    def change(_: Term, term: Term) -> Term:
        return replacements.get(term.value, term) if term.head == "name" else term

    return rewriter(change)(root)
