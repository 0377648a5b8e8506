"""Certificates for a problem, with null terms where the facts force a vector to zero."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import sympy
from sympy.logic.boolalg import Boolean

from verify.semidefinite.checker import summed
from verify.semidefinite.coefficients import ZERO
from verify.semidefinite.forms import Form, Vector, combination, square
from verify.semidefinite.problem import CASE, Certificate, Fact, NullTerm, Origin, Problem, Relation
from verify.semidefinite.search.roots import with_roots
from verify.semidefinite.search.symbolic.covering import Uncovered, cover, cover_with
from verify.semidefinite.search.vanishing import Elimination, vanishing_vector

_MOST_NULL_VECTORS = 3


def proposed_certificates(problem: Problem) -> list[Certificate] | None:
    try:
        return _covered(with_roots(problem), _MOST_NULL_VECTORS)
    except (Uncovered, ArithmeticError):  # Numbers such as 1e400 are beyond floating point.
        return None


def _covered(problem: Problem, depth: int) -> list[Certificate]:
    try:
        return cover(problem)
    except Uncovered as gap:
        edge = problem.inside(gap.conditions)
        null = vanishing_vector(edge, gap.point) if depth and gap.point is not None else None
        if null is None:
            raise
        conditions = gap.conditions
    found = []
    for count, condition in enumerate(conditions):
        part = [*conditions[:count], sympy.Not(condition)]
        found += _where(part, _covered(problem.inside(part), depth - 1))
    pairs = product(_covered(null.applied(edge), depth - 1), _vanishes(edge, null.vector))
    lifted = [
        replace(_lifted(rest, edge, null, proof), condition=rest.condition & proof.condition)
        for rest, proof in pairs
    ]
    return found + _where(conditions, lifted)


def _where(conditions: Sequence[Boolean], found: Sequence[Certificate]) -> list[Certificate]:
    narrowed = (replace(one, condition=sympy.And(*conditions, one.condition)) for one in found)
    return [one for one in narrowed if one.condition is not sympy.false]


def _vanishes(problem: Problem, vector: Vector) -> list[Certificate]:
    """Sums that equal −‖vector‖², from the facts that are not strict."""
    last = len(problem.facts)
    length = Fact(square(vector), Relation.POSITIVE, Origin(CASE))
    kept = [k for k, fact in enumerate(problem.facts) if fact.relation is not Relation.POSITIVE]
    problem = replace(problem, facts=(*problem.facts, length))
    found = cover_with(problem, [*kept, last])
    if not all(one.multipliers.get(last) for one in found):
        raise Uncovered(None)
    return [for_goal(one, problem) for one in found]


def for_goal(certificate: Certificate, problem: Problem) -> Certificate:
    """The sum that equals minus the last fact, whose multiplier must not be zero."""
    denial = len(problem.facts) - 1
    unit = certificate.multipliers[denial]
    return Certificate(
        {k: weight / unit for k, weight in certificate.multipliers.items() if k != denial},
        tuple(term._replace(weight=term.weight / unit) for term in certificate.squares),
        certificate.constant / unit,
        tuple(term._replace(multiplier=term.multiplier / unit) for term in certificate.instances),
        certificate.condition,
        tuple(term._replace(partner=term.partner / unit) for term in certificate.null_terms),
    )


def _lifted(
    found: Certificate,
    problem: Problem,
    null: Elimination,
    proof: Certificate,
    start: Form | None = None,
) -> Certificate:
    """A sum that is zero once the vector is eliminated, with the null term that it lacks."""
    older = tuple(
        term._replace(proof=_lifted(term.proof, problem, null, proof, square(term.vector)))
        for term in found.null_terms
    )
    shares = []
    for weight, left, right in (summed(found, problem) + (start or Form())).products:
        shares.append((-weight * left.weights.get(null.pivot, ZERO), right))
        shares.append((-weight * right.weights.get(null.pivot, ZERO), null.moved(left)))
    partner = combination(shares)
    added = [NullTerm(null.vector, partner, proof)] if partner else []
    return replace(found, null_terms=(*older, *added))
