"""Exact verification of certificates. A proof rests on this module, never on the search."""

from collections.abc import Iterator, Sequence

import sympy
from sympy import Expr, Matrix
from sympy.logic.boolalg import Boolean

from verify.algebra.polynomials import as_fraction, factored, factorise
from verify.algebra.satisfiability import implies
from verify.provers.multipliers.certificate import Certificate, NullTerm


def certifies(
    certificates: Sequence[Certificate],
    goal: Matrix,
    hypotheses: Sequence[Matrix],
    region: Sequence[Boolean],
) -> bool:
    """Whether the certificates show ⟨goal, G⟩ ≥ 0 on the whole region.

    G is any positive semidefinite matrix with ⟨H, G⟩ ≥ 0 for each hypothesis H. The caller knows
    that the goal and the hypotheses are defined on the region.
    """
    covered = sympy.Or(*(certificate.condition for certificate in certificates))
    return _follows(region, covered) and all(
        _is_valid(certificate, goal, hypotheses, [*region, certificate.condition])
        for certificate in certificates
    )


def _is_valid(
    certificate: Certificate, goal: Matrix, hypotheses: Sequence[Matrix], facts: Sequence[Boolean]
) -> bool:
    vectors = [square.coefficients for square in certificate.squares]
    vectors += [v for term in certificate.null_terms for v in (term.vector, term.partner)]
    if len(certificate.multipliers) != len(hypotheses) or any(len(v) != goal.rows for v in vectors):
        return False
    scales = {*certificate.multipliers, *(square.weight for square in certificate.squares)}
    terms = scales.union(*vectors)
    if not all(map(_is_rational_function, terms)):
        return False
    return (
        all(_follows(facts, sympy.Ne(_numerator(divisor), 0)) for divisor in _divisors(terms))
        and all(_is_nonnegative(scale, facts) for scale in scales)
        and all(_vanishes(entry, facts) for entry in _residual(certificate, goal, hypotheses))
        and all(_is_null(term, hypotheses, facts) for term in certificate.null_terms)
    )


def _is_null(term: NullTerm, hypotheses: Sequence[Matrix], facts: Sequence[Boolean]) -> bool:
    vector = Matrix(term.vector)
    return certifies([term.proof], -vector * vector.T, hypotheses, facts)


def _residual(
    certificate: Certificate, goal: Matrix, hypotheses: Sequence[Matrix]
) -> Iterator[Expr]:
    """The entries of goal − Σ multiplier · hypothesis − Σ squares − Σ null terms."""
    used = [(m, h) for m, h in zip(certificate.multipliers, hypotheses, strict=True) if m != 0]
    for i in range(goal.rows):
        for j in range(goal.cols):
            from_hypotheses = (multiplier * form[i, j] for multiplier, form in used)
            from_squares = (weight * c[i] * c[j] for weight, c in certificate.squares)
            from_nulls = ((u[i] * v[j] + u[j] * v[i]) / 2 for u, v, _ in certificate.null_terms)
            yield goal[i, j] - sympy.Add(*from_hypotheses, *from_squares, *from_nulls)


def _is_rational_function(term: Expr) -> bool:
    """Rule out floats, infinities and roots, for which the algebra below would not be exact."""
    if term.is_Pow:
        return term.exp.is_Integer and _is_rational_function(term.base)
    if term.is_Add or term.is_Mul:
        return all(map(_is_rational_function, term.args))
    return term.is_Rational or term.is_Symbol


def _divisors(terms: set[Expr]) -> set[Expr]:
    """Everything that is divided by as written, before any cancellation."""
    return {power.base for term in terms for power in term.atoms(sympy.Pow) if power.exp < 0}


def _numerator(term: Expr) -> Expr:
    return as_fraction(term)[0]


def _is_nonnegative(term: Expr, facts: Sequence[Boolean]) -> bool:
    """Factor by factor where each has a sign, which is much easier than the whole product."""
    product = factorise(term)
    unsettled = product.constant
    for factor, power in product.powers:
        if power % 2 == 0 or _follows(facts, factor >= 0):
            continue
        unsettled *= -1 if _follows(facts, factor <= 0) else factor
    return _follows(facts, unsettled >= 0) or _follows(facts, product.expr >= 0)


def _vanishes(term: Expr, facts: Sequence[Boolean]) -> bool:
    return term == 0 or _follows(facts, sympy.Eq(factored(_numerator(term)), 0))


def _follows(facts: Sequence[Boolean], statement: Boolean) -> bool:
    return statement is sympy.true or implies(facts, statement)
