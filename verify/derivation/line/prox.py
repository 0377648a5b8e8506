"""Use the quadratic part, the symmetry and the bounds of a function before its pieces."""

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.line.scalar import U, minimise
from verify.derivation.line.segments import along_line, along_ray
from verify.derivation.symbolic.facts import Facts, Fork
from verify.derivation.symbolic.nodes import Within, summands
from verify.derivation.symbolic.tidying import shortest, tidy


def prox_on_line(function: sp.Expr, argument: sp.Expr, facts: Facts) -> sp.Expr:
    """The minimiser of function + (U − argument)²/2."""
    # Clipping spares the cases that would say where the bounds lie among the kinks.
    if (clipped := _clipped(function, argument, facts)) is None:
        return _prox(function, argument, facts)[0]
    try:
        return shortest([clipped, _prox(function, argument, facts)[0]])
    except (Fork, NoClosedForm):
        return clipped


def _prox(function: sp.Expr, argument: sp.Expr, facts: Facts) -> tuple[sp.Expr, bool]:
    """The minimiser, and whether it is continuous in the argument."""
    quadratic, others = sp.sift(summands(_factors_apart(function), U), _is_quadratic, binary=True)
    slope, rest = sp.Add(*quadratic).diff(U), sp.Add(*others)
    curvature, tilted = tidy(slope.diff(U)), argument - tidy(slope.subs(U, 0))
    if rest == 0 and facts.imply(curvature > -1):
        return tidy(tilted / (1 + curvature)), True
    bowl = curvature * U**2 / 2
    if (centre := _centre_of_symmetry(rest)) is not None:
        centred = _factors_apart(tidy(rest.subs(U, centre + U)))
        solution = minimise(centred + bowl, facts, half_line=True)
        offset = tidy(tilted - (1 + curvature) * centre)
        return along_ray(solution, centre, offset, facts), solution.continuous
    solution = minimise(rest + bowl, facts)
    return along_line(solution, tilted, facts), solution.continuous


def _factors_apart(function: sp.Expr) -> sp.Expr:
    """Write |qU| as |q||U|, so that the sign of q needs no cases."""
    return function.replace(
        lambda node: isinstance(node, sp.Abs) and node.args[0].is_Mul,
        lambda node: sp.Mul(*map(sp.Abs, node.args[0].as_independent(U))),
    )


def _is_quadratic(term: sp.Expr) -> bool:
    return bool(term.is_polynomial(U) and sp.degree(term, U) <= 2)


def _centre_of_symmetry(function: sp.Expr) -> sp.Expr | None:
    bases = sorted(
        {node.args[0] for node in function.atoms(sp.Abs, sp.Pow)}, key=sp.default_sort_key
    )
    centres = [-base.subs(U, 0) / base.diff(U) for base in bases if base.diff(U).is_nonzero]
    step = sp.Dummy(positive=True)
    for centre in (sp.S.Zero, *centres):
        if not centre.has(U):
            right, left = (tidy(function.subs(U, centre + side * step)) for side in (1, -1))
            if right == left or sp.expand(right - left) == 0:
                return centre
    return None


def _clipped(function: sp.Expr, argument: sp.Expr, facts: Facts) -> sp.Expr | None:
    """The prox without the bounds on U, clipped to them, if the cost is then convex."""
    lower: list[sp.Expr] = []
    upper: list[sp.Expr] = []
    rest = []
    for term in summands(function, U):
        is_bound = isinstance(term, Within) and isinstance(term.args[0], sp.Le | sp.Ge)
        excess = term.args[0].lts - term.args[0].gts if is_bound else sp.S.Zero
        slope = excess.diff(U)
        if slope.is_number and slope != 0:
            (upper if slope > 0 else lower).append(-excess.subs(U, 0) / slope)
        else:
            rest.append(term)
    if not lower and not upper:
        return None
    try:
        free, continuous = _prox(sp.Add(*rest), argument, facts)
    except (Fork, NoClosedForm):
        return None
    return tidy(sp.Min(sp.Max(free, *lower), *upper)) if continuous else None
