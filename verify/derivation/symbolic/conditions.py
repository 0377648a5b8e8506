"""Inequalities, arranged as a person writes them."""

from collections.abc import Sequence

import sympy as sp

from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.tidying import tidy


def without_known_signs(slack: sp.Expr, facts: Facts) -> sp.Expr:
    """The slack without the factors whose sign is known."""
    kept = sp.S.One
    for factor in sp.Mul.make_args(sp.factor(slack)):
        base, exponent = factor.as_base_exp()
        is_divisor = exponent.is_negative
        if facts.imply(base >= 0 if is_divisor else base > 0):
            continue
        if exponent.is_Integer and facts.imply(base <= 0 if is_divisor else base < 0):
            kept *= (-1) ** exponent
        else:
            kept *= factor
    return sp.expand(kept) if kept.is_polynomial() else kept


def plain(relation: sp.Basic, facts: Facts) -> sp.Basic:
    """The same relation without roots, known factors and minus signs, as far as that is easy."""
    left, right = _sides(relation.lhs - relation.rhs)
    has_root = any(power.exp == sp.S.Half for power in (left - right).atoms(sp.Pow))
    if has_root and facts.imply(left >= 0) and facts.imply(right >= 0):
        left, right = left**2, right**2
    return relation.func(*_sides(without_known_signs(left - right, facts)))


def all_nonnegative(slacks: Sequence[sp.Expr], variables: Sequence[sp.Symbol]) -> sp.Basic:
    """The condition that no slack is negative, with |a| ≤ b for a ≤ b and −a ≤ b."""
    pending, conditions = [_normalised(slack, variables) for slack in slacks], []
    while pending:
        slack = pending.pop(0)
        constant, moving = slack.as_independent(*variables, as_Add=True)
        if constant - moving in pending:
            pending.remove(constant - moving)
            conditions.append(sp.Le(sp.Abs(tidy(moving)), tidy(constant)))
        else:
            conditions.append(_arranged(constant, moving, variables))
    return sp.And(*conditions)


def _normalised(slack: sp.Expr, variables: Sequence[sp.Symbol]) -> sp.Expr:
    moving = slack.as_independent(*variables, as_Add=True)[1]
    return slack if moving == 0 else slack / moving.primitive()[0]


def _arranged(constant: sp.Expr, moving: sp.Expr, variables: Sequence[sp.Symbol]) -> sp.Basic:
    """constant + moving ≥ 0, with the variables on the left and few minus signs."""
    if moving == 0:
        return sp.Ge(*map(tidy, _sides(constant)))
    weights = {v: tidy(moving.diff(v)) for v in variables if moving.has(v)}
    falling = [v for v, weight in weights.items() if _is_mostly_negative(weight)]
    is_mixed = 0 < len(falling) < len(weights)
    if is_mixed and constant != 0:
        turned = _sides(constant)[1] == 0
    else:
        turned = next(iter(weights)) in falling
    side, relation = (-1, sp.Le) if turned else (1, sp.Ge)
    left, right = side * moving, -side * constant
    if is_mixed and constant == 0:
        across = [v for v in weights if (v in falling) != turned]
        right = -side * sp.Add(*(weights[v] * v for v in across))
        left += right
    return relation(tidy(left), tidy(right))


def _is_mostly_negative(expr: sp.Expr) -> bool:
    signs = [term.could_extract_minus_sign() for term in sp.Add.make_args(sp.expand(expr))]
    return 2 * sum(signs) > len(signs)


def _sides(difference: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    terms = sp.Add.make_args(difference)
    negative = sp.Add(*(term for term in terms if term.could_extract_minus_sign()))
    return difference - negative, -negative
