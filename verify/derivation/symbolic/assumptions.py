"""What a claim's assumptions tell the search."""

from collections.abc import Iterator

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.nodes import UNKNOWN, Norm, coordinates, parts
from verify.derivation.symbolic.reading import Reader
from verify.language.claim import Claim
from verify.language.terms import Sort, Term, names_in
from verify.semantics.errors import Undefined
from verify.semantics.pointwise import conjuncts


def read_assumptions(claim: Claim) -> tuple[dict[str, sp.Expr], dict[str, sp.Expr], Facts]:
    """Symbols that carry their signs, γ for each skew S with S² = −γ Id, and the other facts."""
    assumptions = list(conjuncts(*claim.assumptions))
    plain = _facts(assumptions, Reader(claim.dim, {}, {}))
    numbers = (*claim.scalars, *(claim.vectors if claim.dim == 1 else ()))
    known = {name: _with_sign(name, plain) for name in numbers}
    squares = dict(_squares(claim, assumptions, known))
    facts = _facts(assumptions, Reader(claim.dim, known, squares))
    return known, squares, facts.given(*(g >= 0 for g in squares.values()), *_lengths(facts, claim))


def _facts(assumptions: list[Term], reader: Reader) -> Facts:
    relations = []
    for assumption in assumptions:
        try:
            relations.append(reader.value(assumption))
        except (NoClosedForm, Undefined):
            continue  # The search can do without an assumption; the proof still has it.
    return Facts(tuple(relations))


def _with_sign(name: str, facts: Facts) -> sp.Symbol:
    symbol = sp.Symbol(name, real=True)
    signs = {"positive": symbol > 0, "nonnegative": symbol >= 0, "nonzero": sp.Ne(symbol, 0)}
    known = (sp.Symbol(name, **{sign: True}) for sign, test in signs.items() if facts.imply(test))
    return next(known, symbol)


def _lengths(facts: Facts, claim: Claim) -> Iterator[sp.Basic]:
    """Tie each norm that is assumed to the entries of its vector."""
    norms = set().union(*(relation.atoms(Norm) for relation in facts.relations))
    for norm in sorted(norms, key=sp.default_sort_key) if claim.dim else ():
        yield sp.Eq(norm**2, sum(entry**2 for entry in coordinates(norm.args[0], claim.dim)))


def _squares(
    claim: Claim, assumptions: list[Term], known: dict[str, sp.Expr]
) -> Iterator[tuple[str, sp.Expr]]:
    """Solve each equation between operators for the γ of the one skew operator in it."""
    gamma = sp.Dummy(real=True)
    for term in assumptions:
        names = names_in(term) & {*claim.skew, *claim.monotone}
        if term.head != "eq" or term.args[0].sort is not Sort.OPERATOR or len(names) != 1:
            continue
        if (name := names.pop()) in claim.skew:
            reader = Reader(claim.dim, known, {name: gamma})
            left, right = (reader.apply(side, UNKNOWN) for side in term.args)
            if len(values := sp.solve(parts(left - right).get(UNKNOWN, 0), gamma)) == 1:
                yield name, values[0]
