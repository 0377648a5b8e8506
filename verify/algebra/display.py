"""Symbolic expressions as terms of the claim language, for explanations."""

from fractions import Fraction
from functools import reduce

import sympy
from sympy import Expr
from sympy.core.relational import Relational

from verify.algebra.case import Case
from verify.algebra.satisfiability import Fact
from verify.algebra.signs import RELATION_OF_SIGNS, SIGNS_OF_HEAD, Signs
from verify.language import nodes
from verify.language.nodes import condition, scalar
from verify.language.terms import Sort, Term, name, number

_HEAD_OF_SIGNS = {signs: head for head, signs in SIGNS_OF_HEAD.items()}
_MIRRORED = {"lt": "gt", "le": "ge", "eq": "eq", "ne": "ne", "ge": "le", "gt": "lt"}


def to_term(case: Case, expr: Expr) -> Term:
    """Write a rational function of the case's symbols as it stands."""
    if expr.is_Symbol:
        return case.meanings[expr]() if expr in case.meanings else name(expr.name, Sort.SCALAR)
    if expr.is_Add:
        parts = sorted(expr.as_ordered_terms(), key=_is_negative)
        return signed_sum([(_is_negative(p), to_term(case, _unsigned(p))) for p in parts])
    if _is_negative(expr):
        return scalar("neg", to_term(case, -expr))
    if expr.is_Rational:
        return number(Fraction(expr.p, expr.q))
    top, bottom = sympy.fraction(expr)
    if bottom != 1:
        return scalar("div", to_term(case, top), to_term(case, bottom))
    if expr.is_Pow:
        return scalar("pow", to_term(case, expr.base), number(int(expr.exp)))
    factors = (to_term(case, factor) for factor in expr.as_ordered_factors())
    return reduce(lambda left, right: scalar("mul", left, right), factors)


def simplified(case: Case, expr: Expr) -> Term:
    return to_term(case, case.normal(expr).expr)


def signed(term: Term, allowed: Signs) -> Term:
    return condition(_HEAD_OF_SIGNS[allowed], term, number(0))


def relation(case: Case, expr: Expr, allowed: Signs) -> Term:
    """Write that an expression has one of the signs, with no minus sign in front of a term."""
    head = _HEAD_OF_SIGNS[allowed]
    parts = sympy.Add.make_args(expr)
    left = sympy.Add(*(part for part in parts if not _is_negative(part)))
    right = left - expr
    if left.is_Rational and not right.is_Rational:
        head, left, right = _MIRRORED[head], right, left
    return condition(head, to_term(case, left), to_term(case, right))


def fact_term(case: Case, fact: Fact) -> Term:
    if isinstance(fact, Relational):
        allowed = next(s for s, kind in RELATION_OF_SIGNS.items() if isinstance(fact, kind))
        return relation(case, fact.lhs - fact.rhs, allowed)
    return condition(fact.func.__name__.lower(), *(fact_term(case, part) for part in fact.args))


def combination(case: Case, parts: list[tuple[Expr, Term]]) -> Term:
    """Write a sum of multiples of vectors."""
    terms = []
    for weight, vector in sorted(parts, key=lambda part: _is_negative(part[0])):
        size = _unsigned(weight)
        scaled = vector if size == 1 else nodes.vector("mul", to_term(case, size), vector)
        terms.append((_is_negative(weight), scaled))
    return signed_sum(terms) if terms else nodes.vector("zero")


def signed_sum(parts: list[tuple[bool, Term]]) -> Term:
    """Add terms of one sort, subtracting those marked negative."""
    (negative, total), *rest = parts
    if negative:
        total = Term("neg", total.sort, (total,))
    for negative, part in rest:
        total = Term("sub" if negative else "add", total.sort, (total, part))
    return total


def _is_negative(expr: Expr) -> bool:
    return bool(expr.as_coeff_Mul()[0] < 0)


def _unsigned(expr: Expr) -> Expr:
    return -expr if _is_negative(expr) else expr
