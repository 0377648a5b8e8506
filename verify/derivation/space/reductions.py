"""Inclusions whose structure leaves one number to be found.

Each method returns None if the inclusion lacks the structure that it needs.
"""

from dataclasses import replace

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.line.prox import prox_on_line
from verify.derivation.line.roots import polynomial_roots
from verify.derivation.line.scalar import U, Z, minimise
from verify.derivation.line.segments import along_line, along_ray, moves
from verify.derivation.space.inclusion import Inclusion, in_coordinates, multiple_of_unknown
from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.nodes import (
    UNKNOWN,
    Cases,
    Entries,
    Entry,
    Held,
    Inner,
    Norm,
    Within,
    coordinates,
    inner,
)
from verify.derivation.symbolic.tidying import shortest, tidy


def linear(problem: Inclusion, _: Facts) -> sp.Expr | None:
    return tidy(problem.linear_solution(problem.target)) if problem.function == 0 else None


def radial(problem: Inclusion, facts: Facts) -> sp.Expr | None:
    """For g(‖u − c‖), u − c points the way of the target, and its length is a prox of g."""
    if problem.coupling != 0 or (found := profile(problem.function, problem.dim)) is None:
        return None
    function, centre = found
    solution = minimise(function + (problem.scale - 1) * U**2 / 2, facts, half_line=True)
    if not solution.continuous and solution.segments[0].value.subs(Z, 0) != 0:
        raise NoClosedForm("at the centre the minimisers form a sphere, and no formula picks one")
    return along_ray(solution, centre, tidy(problem.target - problem.scale * centre), facts)


def profile(function: sp.Expr, dim: int | None) -> tuple[sp.Expr, sp.Expr] | None:
    """The function g of U and the centre c, if the function is g(‖u − c‖)."""
    if function.has(Entry):
        function = function.subs(in_coordinates(Norm(UNKNOWN) ** 2, dim), Norm(UNKNOWN) ** 2)
    lengths, centres = {}, set()
    for norm in function.atoms(Norm):
        if (stretch := multiple_of_unknown(norm.args[0])) is not None:
            lengths[norm] = sp.Abs(stretch) * U
            centres.add(tidy(-norm.args[0].xreplace({UNKNOWN: sp.S.Zero}) / stretch))
    function = function.xreplace(lengths)
    return (function, centres.pop()) if len(centres) == 1 and not function.has(UNKNOWN) else None


def ball(problem: Inclusion, facts: Facts) -> sp.Expr | None:
    """On the sphere the normal μ(u − c) adds μ to the scale, and the radius determines μ."""
    found = profile(problem.function, problem.dim)
    if found is None or not isinstance(found[0], Within) or found[0].args[0].lhs != U:
        return None
    radius, centre = found[0].args[0].rhs, found[1]
    if not facts.decide(radius > 0):
        return centre
    offset = Held(tidy(problem.target - problem.scale * centre - problem.coupled(centre)))
    scale = sp.Dummy(positive=True)
    if (gamma := problem.gamma) is not None:
        # A skew map turns a vector at a right angle, so the two parts add as in Pythagoras.
        top, bottom = Norm(offset) ** 2, scale**2 + gamma
    else:
        entries = coordinates(replace(problem, scale=scale).linear_solution(offset), problem.dim)
        top, bottom = sp.fraction(sp.factor(sum(entry**2 for entry in entries)))
    equation = sp.numer(sp.together((radius**2 * bottom - top).subs(scale, scale / radius)))
    root = polynomial_roots(equation, scale, facts)[0] / radius
    fits = (top <= radius**2 * bottom).subs(scale, problem.scale)
    inside, outside = (
        replace(problem, scale=m).linear_solution(offset) for m in (problem.scale, root)
    )
    if centre != 0:
        inside, outside = (centre + Held(tidy(step)) for step in (inside, outside))
    return tidy(Cases(fits, inside, outside))


def rank_one(problem: Inclusion, facts: Facts) -> sp.Expr | None:
    """For g(⟨u, a⟩), u is the linear solution moved along that for a, by a slope of g."""
    if (found := ridge(problem.function, problem.dim)) is None:
        return None
    function, normal = found
    free, direction = problem.linear_solution(problem.target), problem.linear_solution(normal)
    if problem.coupling != 0:
        free = Held(tidy(free))
    gain, reach = tidy(facts.reduced(inner(normal, direction))), tidy(inner(normal, free))
    known = facts.given(gain > 0)
    solution = minimise(gain * function, known)
    forms = []
    for unit in dict.fromkeys((sp.S.One, -sp.S.One, gain, -gain)):
        slopes = moves(solution, -unit / gain)
        forms.append(tidy(free) - tidy(along_line(slopes, reach, known) * direction / unit))
    forms.append(
        free - tidy(reach - prox_on_line(gain * function, reach, known)) * direction / gain
    )
    formula, length = shortest(forms), inner(normal, normal)
    if facts.imply(length > 0) or not _divides_by(formula, length):
        return formula
    return Cases.of([(sp.Eq(Norm(normal), 0), tidy(free)), (sp.true, formula)])


def _divides_by(formula: sp.Expr, length: sp.Expr) -> bool:
    zero = dict.fromkeys(length.atoms(Norm) or length.free_symbols, sp.S.Zero)
    divisors = (power.base for power in formula.atoms(sp.Pow) if power.exp.is_negative)
    return any(divisor.xreplace(zero) == 0 for divisor in divisors)


def measurements(expr: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """The inner products ⟨u, a⟩ in an expression, each with its vector a."""
    products = (node for node in expr.atoms(Inner) if UNKNOWN in node.args)
    found = {node: node.args[1 - node.args.index(UNKNOWN)] for node in products}
    return dict(sorted(found.items(), key=sp.default_sort_key))


def ridge(function: sp.Expr, dim: int | None) -> tuple[sp.Expr, sp.Expr] | None:
    """The function g of U and the vector a, if the function is g(⟨u, a⟩)."""
    has_entries = any(entry.has(UNKNOWN) for entry in function.atoms(Entry))
    if has_entries:
        function = in_coordinates(function, dim)
    vectors = measurements(function)
    variables = coordinates(UNKNOWN, dim) if has_entries else list(vectors)
    if (weights := _first_linear_form(function, variables)) is None:
        return None
    pivot, lead = next((v, k) for v, k in zip(variables, weights, strict=True) if k != 0)
    form = sp.Add(*(k * v for v, k in zip(variables, weights, strict=True)))
    function = tidy(function.xreplace({pivot: pivot + (U - form) / lead}))
    if function.has(UNKNOWN):
        return None
    return function, Entries(*weights) if has_entries else form.xreplace(vectors)


def _first_linear_form(expr: sp.Expr, variables: list[sp.Expr]) -> list[sp.Expr] | None:
    for node in sp.preorder_traversal(expr) if variables else ():
        if isinstance(node, sp.Expr) and node.has(*variables):
            polynomial = node.as_poly(*variables)
            if polynomial is not None and polynomial.total_degree() == 1:
                weights = [polynomial.coeff_monomial(variable) for variable in variables]
                first = next(weight for weight in weights if weight != 0)
                return [-k for k in weights] if first.could_extract_minus_sign() else weights
    return None
