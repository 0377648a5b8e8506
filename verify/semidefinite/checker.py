"""Exact verification of certificates. A proof rests on this module, never on the search."""

from collections.abc import Sequence

import sympy

from verify.semidefinite.coefficients import ZERO
from verify.semidefinite.forms import constant, square, total
from verify.semidefinite.problem import Certificate, Problem, Relation
from verify.semidefinite.signs import Signs


def certifies(certificates: Sequence[Certificate], problem: Problem) -> bool:
    """Whether the certificates show that the facts cannot all hold, anywhere in the region."""
    covered = sympy.Or(*(certificate.condition for certificate in certificates))
    return Signs(problem.parameters, problem.region).follows(covered) and all(
        _is_valid(certificate, problem) for certificate in certificates
    )


def _is_valid(certificate: Certificate, problem: Problem) -> bool:
    signs = Signs(problem.parameters, [*problem.region, certificate.condition])
    uses = [(weight, problem.facts[index]) for index, weight in certificate.multipliers.items()]
    terms = [
        *((weight, fact.form) for weight, fact in uses),
        *((weight, problem.bounds[k].at(at)) for weight, k, at in certificate.instances),
        *((weight, square(vector)) for weight, vector in certificate.squares),
    ]
    nonnegative = [
        certificate.constant,
        *(weight for weight, fact in uses if fact.relation is not Relation.ZERO),
        *(instance.multiplier for instance in certificate.instances),
        *(weight for weight, _ in certificate.squares),
    ]
    proposed = [
        *nonnegative,
        *certificate.multipliers.values(),
        *(weight for instance in certificate.instances for weight in instance.weights),
        *(weight for _, vector in certificate.squares for weight in vector.weights.values()),
    ]
    strict = (weight for weight, fact in uses if fact.relation is Relation.POSITIVE)
    rest = total([constant(certificate.constant), *(form * weight for weight, form in terms)])
    return (
        all(map(signs.is_defined, proposed))
        and all(map(signs.is_nonnegative, nonnegative))
        and signs.is_positive(certificate.constant + sum(strict, ZERO))
        and all(
            map(
                signs.is_zero,
                [rest.constant, *rest.values.weights.values(), *rest.entries.values()],
            )
        )
    )
