"""Candidate formulas for the resolvent of a claim, the most promising first."""

from collections.abc import Iterator
from functools import partial

import sympy as sp

from verify.derivation.line.prox import prox_on_line
from verify.derivation.line.scalar import U
from verify.derivation.space.inclusion import inclusion_for, separated
from verify.derivation.space.methods import solutions
from verify.derivation.symbolic.assumptions import read_assumptions
from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.forks import by_parameters
from verify.derivation.symbolic.nodes import UNKNOWN, Gradient
from verify.derivation.symbolic.reading import Reader
from verify.derivation.symbolic.tidying import shortest, tidy
from verify.language.claim import Claim
from verify.language.registry import COORDINATE_HEADS
from verify.language.terms import Sort, Term, name, subterms
from verify.language.vocabulary import ARGUMENT

# Beside these, a skew operator is needed as a matrix, and its square is of no use.
_NEED_ENTRIES = COORDINATE_HEADS - {"matrix"}


def candidates(claim: Claim) -> Iterator[sp.Expr]:
    """Yield formulas, unproved. Raises NoClosedForm if there is none."""
    known, squares, facts = read_assumptions(claim)
    unknown = U if claim.dim == 1 else UNKNOWN
    x = Reader(claim.dim, known, squares).value(name(ARGUMENT, Sort.VECTOR))
    usable = {} if any(term.head in _NEED_ENTRIES for term in subterms(*claim.terms)) else squares
    reader = Reader(claim.dim, {**known, ARGUMENT: unknown}, dict.fromkeys(claim.skew) | usable)
    if claim.function is not None:
        image, inverted = Gradient(reader.function(claim.function), unknown), False
    else:
        assert claim.operator is not None
        operator, inverted = _without_inverses(claim.operator)
        image = reader.apply(operator, unknown)
    if claim.dim == 1:
        function, affine = separated(image, U)
        solve = partial(prox_on_line, function + sp.integrate(affine, U), x)
        found: Iterator[sp.Expr] = iter([by_parameters(solve, facts)])
    else:
        found = solutions(inclusion_for(image, x, claim.dim), facts)
    # The resolvents of an operator and of its inverse add up to the identity.
    return (_polished(x - formula if inverted else formula, facts) for formula in found)


def _polished(formula: sp.Expr, facts: Facts) -> sp.Expr:
    """Use the assumed values unless that is longer, and make the denominators positive."""
    formula = shortest([tidy(facts.reduced(formula)), tidy(formula)])

    def has_negative_denominator(node: sp.Basic) -> bool:
        return node.is_Pow and node.exp == -1 and node.base.is_Add and facts.imply(node.base <= 0)

    return formula.replace(has_negative_denominator, lambda node: -1 / -node.base)


def _without_inverses(operator: Term) -> tuple[Term, bool]:
    inverted = False
    while operator.head in ("let", "inverse"):
        operator, inverted = operator.args[0], inverted != (operator.head == "inverse")
    return operator, inverted
