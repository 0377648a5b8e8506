"""Exact verification of certificates. A proof rests on this module, never on the search."""

from collections.abc import Sequence

import sympy

from verify.semidefinite.forms import Form, constant, inner, square, total
from verify.semidefinite.problem import Certificate, Problem, Relation
from verify.semidefinite.signs import Signs


def certifies(certificates: Sequence[Certificate], problem: Problem) -> bool:
    """Whether the certificates show that the facts cannot all hold, anywhere in the region."""
    covered = sympy.Or(*(certificate.condition for certificate in certificates))
    return Signs(problem.parameters, problem.region).follows(covered) and all(
        _is_contradiction(certificate, problem) for certificate in certificates
    )


def summed(certificate: Certificate, problem: Problem) -> Form:
    return total(
        [
            constant(certificate.constant),
            *(problem.facts[k].form * weight for k, weight in certificate.multipliers.items()),
            *(problem.bounds[k].at(at) * weight for weight, k, at in certificate.instances),
            *(square(vector) * weight for weight, vector in certificate.squares),
            *(inner(term.vector, term.partner) for term in certificate.null_terms),
        ]
    )


def _is_contradiction(certificate: Certificate, problem: Problem) -> bool:
    signs = Signs(problem.parameters, [*problem.region, certificate.condition])
    strict = (
        weight
        for k, weight in certificate.multipliers.items()
        if problem.facts[k].relation is Relation.POSITIVE
    )
    is_identity = _cancels(Form(), certificate, problem, signs)
    return is_identity and signs.is_positive(sum(strict, certificate.constant))


def _cancels(form: Form, certificate: Certificate, problem: Problem, signs: Signs) -> bool:
    """Whether the terms add up to −form, and the facts keep each of them nonnegative."""
    rest = form + summed(certificate, problem)
    remainders = [rest.constant, *rest.values.weights.values(), *rest.entries.values()]
    return (
        all(map(signs.is_defined, certificate.coefficients()))
        and all(map(signs.is_nonnegative, certificate.signed_weights(problem)))
        and all(map(signs.is_zero, remainders))
        and all(_cancels(square(v), p, problem, signs) for v, _, p in certificate.null_terms)
    )
