"""Real solutions of one equation in one unknown."""

import math
from collections.abc import Iterator

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.tidying import shortest, tidy


def zeros(expr: sp.Expr, variable: sp.Symbol, facts: Facts) -> Iterator[sp.Expr]:
    """The points where a smooth expression may change its sign."""
    for factor in sp.Mul.make_args(sp.factor(expr)):
        base = factor.base if factor.is_Pow and factor.exp.is_Rational else factor
        if not base.has(variable):
            continue
        if base.is_polynomial(variable) and sp.degree(base, variable) <= 2:
            yield from _low_degree_zeros(sp.Poly(base, variable).all_coeffs(), facts)
        else:
            yield from (
                root
                for root in _solved(base, variable)
                if root.is_real is not False and not root.has(sp.I)
            )


def _low_degree_zeros(coefficients: list[sp.Expr], facts: Facts) -> list[sp.Expr]:
    while coefficients and not (
        facts.decide(coefficients[0] > 0) or facts.decide(coefficients[0] < 0)
    ):
        coefficients = coefficients[1:]
    if len(coefficients) < 3:
        return [tidy(-c / coefficients[0]) for c in coefficients[1:]]
    a, b, c = coefficients
    discriminant = sp.factor(b**2 - 4 * a * c)
    if not facts.at_least(discriminant, sp.S.Zero) and not facts.imply(sp.Eq(discriminant, 0)):
        return []
    return [tidy((-b + side * sp.sqrt(discriminant)) / (2 * a)) for side in (-1, 1)]


def solutions(left: sp.Expr, right: sp.Symbol, variable: sp.Symbol, facts: Facts) -> list[sp.Expr]:
    """Formulas, among them the real solutions of left = right. The caller picks by value."""
    radicals = [
        p for p in left.atoms(sp.Pow) if p.has(variable) and p.exp.is_Rational and p.exp.q > 1
    ]
    bases = {radical.base for radical in radicals}
    if len(bases) == 1 and not (base := bases.pop()).diff(variable).has(variable):
        # With base = s^q the equation is rational in s.
        order = math.lcm(*(radical.exp.q for radical in radicals))
        s = sp.Dummy("s", positive=True)
        inverse = (s**order - base.subs(variable, 0)) / base.diff(variable)
        rational = left.xreplace({r: s ** (r.exp * order) for r in radicals}).subs(
            variable, inverse
        )
        return [inverse.subs(s, root) for root in solutions(rational, right, s, facts)]
    numerator = sp.numer(sp.together(left - right))
    if not numerator.is_polynomial(variable):
        return _solved(left - right, variable)
    return polynomial_roots(numerator, variable, facts)


def polynomial_roots(polynomial: sp.Expr, variable: sp.Symbol, facts: Facts) -> list[sp.Expr]:
    """Formulas for the roots, the largest first where there are two."""
    coefficients = sp.Poly(polynomial, variable).primitive()[1].all_coeffs()
    if facts.imply(coefficients[0] <= 0):
        coefficients = [-c for c in coefficients]
    match [tidy(c) for c in coefficients]:
        case [a, b]:
            return [-b / a]
        case [a, b, c]:
            return _quadratic_roots(a, b, c, facts)
        case [a, b, c, d]:
            return _cubic_roots(b / a, c / a, d / a)
        case [a, 0, b, 0, c]:
            return [
                s * sp.sqrt(square) for square in _quadratic_roots(a, b, c, facts) for s in (1, -1)
            ]
    raise NoClosedForm(
        f"the optimality condition is an equation of degree {len(coefficients) - 1}, "
        "which has no usable solution in radicals"
    )


def _quadratic_roots(a: sp.Expr, b: sp.Expr, c: sp.Expr, facts: Facts) -> list[sp.Expr]:
    if b == 0:
        return [side * sp.sqrt(tidy(-c / a)) for side in (1, -1)]
    root = _square_root(b**2 - 4 * a * c)
    # For b > 0 this form of the larger root does not cancel, and it stays defined at a = 0.
    larger = -2 * c / (b + root) if facts.imply(b > 0) else (root - b) / (2 * a)
    return [larger, (-root - b) / (2 * a)]


def _square_root(discriminant: sp.Expr) -> sp.Expr:
    """The root, with square numbers taken out of it, and a square completed if that is shorter."""
    content = sp.expand(discriminant).primitive()[0]
    outside = sp.sqrt(content.p).as_coeff_Mul()[0]
    inside = discriminant / outside**2
    forms = [tidy(inside)]
    for symbol in sorted(inside.free_symbols, key=sp.default_sort_key):
        if (polynomial := inside.as_poly(symbol)) is not None and polynomial.degree() == 2:
            a, b, c = polynomial.all_coeffs()
            if a.is_number:
                forms.append(a * tidy(symbol + b / (2 * a)) ** 2 + tidy(c - b**2 / (4 * a)))
    return outside * sp.sqrt(shortest(forms))


def _cubic_roots(b: sp.Expr, c: sp.Expr, d: sp.Expr) -> list[sp.Expr]:
    """Cardano's root of v³ + bv² + cv + d, for each pair of signs under the two cube roots."""
    p, q = tidy(c - b**2 / 3), tidy(b * c / 6 - b**3 / 27 - d / 2)
    root = sp.sqrt(q**2 + p**3 / 27)
    return [
        j * sp.cbrt(j * (q + root)) + k * sp.cbrt(k * (q - root)) - b / 3
        for j, k in ((1, -1), (1, 1), (-1, -1))
    ]


def _solved(expr: sp.Expr, variable: sp.Symbol) -> list[sp.Expr]:
    try:
        found = sp.solve(expr, variable, check=False, simplify=False)
    except NotImplementedError:
        raise NoClosedForm(
            "the optimality condition could not be solved with roots, logarithms and Lambert W"
        ) from None
    return [root for root in found if not root.has(sp.Piecewise)]
