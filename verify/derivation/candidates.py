"""Candidate formulas for the resolvent of a claim, the most promising first."""

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.line.prox import prox_on_line
from verify.derivation.line.scalar import U
from verify.derivation.space import compositions, reductions
from verify.derivation.space.faces import active_sets
from verify.derivation.space.inclusion import Inclusion, inclusion_for, separated
from verify.derivation.symbolic.assumptions import read_assumptions
from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.forks import by_parameters
from verify.derivation.symbolic.nodes import UNKNOWN, Gradient
from verify.derivation.symbolic.reading import Reader
from verify.derivation.symbolic.tidying import shortest, size, tidy
from verify.language.claim import Claim
from verify.language.terms import Sort, Term, name
from verify.language.vocabulary import ARGUMENT

Method = Callable[[Inclusion, Facts], sp.Expr | None]


class _Inapplicable(Exception):
    pass


def candidates(claim: Claim) -> Iterator[sp.Expr]:
    """Yield formulas, unproved. Raises NoClosedForm if there is none."""
    known, squares, facts = read_assumptions(claim)
    unknown = U if claim.dim == 1 else UNKNOWN
    x = Reader(claim.dim, known, squares).value(name(ARGUMENT, Sort.VECTOR))
    reader = Reader(claim.dim, {**known, ARGUMENT: unknown}, squares)
    if claim.function is not None:
        image, inverted = Gradient(reader.value(claim.function), unknown), False
    else:
        assert claim.operator is not None
        operator, inverted = _without_inverses(claim.operator)
        image = reader.apply(operator, unknown)
    if claim.dim == 1:
        function, affine = separated(image, U)
        solve = partial(prox_on_line, function + sp.integrate(affine, U), x)
        found: Iterator[sp.Expr] = iter([by_parameters(solve, facts)])
    else:
        found = _solutions(inclusion_for(image, x, claim.dim), facts)
    # The resolvents of an operator and of its inverse add up to the identity.
    return (_reduced(x - formula if inverted else formula, facts) for formula in found)


def _reduced(formula: sp.Expr, facts: Facts) -> sp.Expr:
    """Use the assumed equations, such as ‖a‖ = 1, where they shorten the formula."""
    for relation in facts.relations:
        if isinstance(relation, sp.Eq) and relation.rhs.is_number:
            formula = shortest([formula, tidy(formula.subs(*relation.args))])
    return tidy(formula)


def _without_inverses(operator: Term) -> tuple[Term, bool]:
    inverted = False
    while operator.head in ("let", "inverse"):
        operator, inverted = operator.args[0], inverted != (operator.head == "inverse")
    return operator, inverted


def _solutions(problem: Inclusion, facts: Facts) -> Iterator[sp.Expr]:
    rounds: list[list[Method]] = [
        [reductions.linear],
        [reductions.radial],
        [partial(compositions.separable, _first_solution)],
        [reductions.ball],
        [partial(compositions.radial_after_homogeneous, _first_solution)],
        [partial(compositions.radial_with_flat_constraint, _first_solution)],
        [reductions.rank_one, active_sets],
    ]
    failures, any_found = [], False
    for methods in rounds:
        found = []
        for method in methods:
            try:
                found.append(by_parameters(partial(_applied, method, problem), facts))
            except _Inapplicable:
                continue
            except NoClosedForm as failure:
                failures.append(failure)
        any_found |= bool(found)
        yield from sorted(found, key=size)
    if not any_found:
        raise (
            failures[0]
            if failures
            else NoClosedForm(
                "it is not radial, separable, a function of one inner product, or piecewise quadratic "
                "with flat faces"
            )
        )


def _first_solution(problem: Inclusion, facts: Facts) -> sp.Expr:
    return next(_solutions(problem, facts))


def _applied(method: Method, problem: Inclusion, facts: Facts) -> sp.Expr:
    if (formula := method(problem, facts)) is None:
        raise _Inapplicable
    return formula
