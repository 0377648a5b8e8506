"""Cover a region of parameters with certificates, one uncovered sample at a time."""

from collections.abc import Sequence
from dataclasses import replace

import sympy
from sympy import Matrix
from sympy.logic.boolalg import Boolean

from verify.algebra.reals import implies
from verify.provers.multipliers.assembly import assemble
from verify.provers.multipliers.certificate import Certificate
from verify.provers.multipliers.checker import certifies
from verify.provers.multipliers.descent import find_multipliers
from verify.provers.multipliers.ratios import Field, Rows
from verify.provers.multipliers.strata import Stratum, find_stratum
from verify.provers.multipliers.support import minimal_support

_MAX_CASES = 16


def find_certificates(
    goal: Matrix, hypotheses: Sequence[Matrix], region: Sequence[Boolean]
) -> list[Certificate] | None:
    """Prove ⟨goal, G⟩ ≥ 0 for every Gram matrix G that has ⟨H, G⟩ ≥ 0 for each hypothesis H.

    The matrices are symmetric. Their entries are rational functions of real parameters, defined
    wherever the polynomial relations of `region` hold. The certificates' conditions cover the
    region, and they have been checked exactly. None means that no proof was found, not that the
    inequality is false.
    """
    symbols = set().union(*(part.free_symbols for part in (goal, *hypotheses, *region)))
    field = Field(sorted(symbols, key=sympy.default_sort_key), len(hypotheses))
    forms = [[list(map(field.from_sympy, row)) for row in m.tolist()] for m in (goal, *hypotheses)]
    certificates: list[Certificate] = []
    for _ in range(_MAX_CASES):
        uncovered = [sympy.Not(certificate.condition) for certificate in certificates]
        stratum = None if sympy.false in uncovered else find_stratum(field, [*region, *uncovered])
        if stratum is None:
            certificates = _without_redundant(certificates, region)
            return certificates if certifies(certificates, goal, hypotheses, region) else None
        try:
            certificate = _certificate(field, forms, stratum, region)
        except ZeroDivisionError:  # a sample that was taken for typical is a pole of some formula
            return None
        if certificate is None or certificate in certificates:
            return None
        certificates.append(certificate)
    return None


def _certificate(
    field: Field, forms: Sequence[Rows], stratum: Stratum, region: Sequence[Boolean]
) -> Certificate | None:
    """One formula for all the samples if there is one, or else a formula for the first."""
    goal, *hypotheses = ([list(map(stratum.simplify, row)) for row in form] for form in forms)
    for count in sorted({len(stratum.samples), 1}, reverse=True):
        samples = stratum.samples[:count]
        support = minimal_support(goal, hypotheses, samples)
        if support is None:
            return None
        found = find_multipliers(field, goal, [hypotheses[i] for i in support], samples)
        if found is not None:
            multipliers = dict(zip(support, found, strict=True))
            terms = [(multipliers.get(i, field.zero), form) for i, form in enumerate(hypotheses)]
            return assemble(field, goal, terms, stratum, region)
    return None


def _without_redundant(
    certificates: list[Certificate], region: Sequence[Boolean]
) -> list[Certificate]:
    """Drop the cases that later ones made unnecessary."""
    for certificate in certificates[:-1]:
        others = [other for other in certificates if other is not certificate]
        if implies(region, sympy.Or(*(other.condition for other in others))):
            certificates = others
    if len(certificates) == 1:
        return [replace(certificates[0], condition=sympy.true)]
    return certificates
