"""Read one expression."""

import re
from collections.abc import Callable, Mapping
from types import MappingProxyType

from verify.language.building import Builder, refuse_infinity
from verify.language.elaboration import Elaborator
from verify.language.errors import ExpressionError, pointing_into
from verify.language.registry import SPELLINGS
from verify.language.syntax import parse
from verify.language.terms import Sort, Term, subterms

# Looks at a whole expression, and returns a part of it that may not be there, with the cause.
Rule = Callable[[Term], tuple[Term, str] | None]

_LEFT_SIDE = re.compile(r"\s*\w+\s*(\([^()]*\)\s*)?:?=(?!=)")  # as in "f(x) = x^2"


def parse_term(
    text: str, sort: Sort, *, dim: int | None, names: Mapping[str, Term] = MappingProxyType({})
) -> Term:
    """Read `text` as a term of this sort, in which `names` may occur.

    Raises InputError with the column and the cause, and a line of carets under the text.
    """
    with pointing_into(text):
        return read_expression(text, sort, Elaborator(Builder(dim), names))


def read_expression(
    text: str,
    sort: Sort | None,
    elaborator: Elaborator,
    *rules: Rule,
    finish: Callable[[Term], Term] = lambda term: term,
) -> Term:
    """Read a term of this sort (None: any) that keeps the rules, or raise ExpressionError."""
    if sort not in (None, Sort.CONDITION) and (left := _LEFT_SIDE.match(text)):
        raise ExpressionError("give only the right-hand side", left.span())
    term = finish(elaborator.term(parse(text, elaborator.names, SPELLINGS)))
    refuse_infinity(term)
    for rule in rules:
        if breach := rule(term):
            culprit, cause = breach
            # A culprit inside a definition was not written here, so point at that name.
            holders = (part for part in elaborator.places if culprit in subterms(part))
            place = elaborator.places.get(culprit) or elaborator.places.get(next(holders, term))
            raise ExpressionError(cause, place)
    return term if sort is None else elaborator.builder.coerce(term, sort)
