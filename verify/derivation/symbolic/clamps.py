"""Write a continuous piecewise formula as min(max(value, low), high), where it is one."""

from collections.abc import Sequence

import sympy as sp

from verify.derivation.symbolic.facts import Facts


def as_clamp(
    regions: Sequence[tuple[Facts, sp.Expr]], variables: Sequence[sp.Symbol]
) -> sp.Expr | None:
    """A formula that takes each value wherever the facts beside it hold."""
    values = list(dict.fromkeys(value for _, value in regions))
    if len(values) == 1:
        return values[0]
    moving, bounds = sp.sift(values, lambda value: value.has(*variables), binary=True)
    if len(moving) != 1 or len(bounds) > 2:
        return None
    (free,) = moving
    lows: list[sp.Expr] = []
    highs: list[sp.Expr] = []
    for bound in bounds:
        for relation, side in ((sp.Le, lows), (sp.Ge, highs)):
            # The free value is past the bound where that is taken, and nowhere else.
            if all(
                facts.imply(relation(free, bound) if value == bound else relation(bound, value))
                for facts, value in regions
            ):
                side.append(bound)
                break
        else:
            return None
    return sp.Min(sp.Max(free, *lows), *highs)
