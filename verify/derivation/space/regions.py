"""From overlapping regions, each with a value, to a short list of cases."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.lattice import with_min_and_max
from verify.derivation.symbolic.nodes import Cases
from verify.derivation.symbolic.tidying import tidy

Values = tuple[sp.Expr, ...]


@dataclass(frozen=True)
class Region:
    """The values that are right wherever all the slacks are nonnegative."""

    slacks: tuple[sp.Expr, ...]
    values: Values

    @property
    def conditions(self) -> list[sp.Basic]:
        return [slack >= 0 for slack in self.slacks]


def distinct(regions: list[Region], variables: Sequence[sp.Symbol], facts: Facts) -> list[Region]:
    """Drop the regions without interior, and join those with the same values.

    The values are continuous, so the closed regions that remain cover what is dropped.
    """
    groups: dict[Values, list[Region]] = {}
    for region in regions:
        slacks = tuple(dict.fromkeys(without_known_signs(slack, facts) for slack in region.slacks))
        if facts.allow(*(slack > 0 if slack.has(*variables) else slack >= 0 for slack in slacks)):
            groups.setdefault(region.values, []).append(Region(slacks, region.values))
    if not groups:
        raise NoClosedForm("the constraints have no point in common")
    return [region for group in groups.values() for region in _joined(group, facts)]


def as_cases(
    regions: list[Region],
    value: Callable[[Values], sp.Expr],
    variables: Sequence[sp.Symbol],
    facts: Facts,
) -> sp.Expr:
    """Cases in which no condition repeats what the failure of the earlier ones says."""
    needed = [(facts.needed(region.conditions), region) for region in regions]
    branches = []
    for conditions, region in sorted(needed, key=lambda pair: len(pair[0])):
        if facts.allow(*region.conditions):
            condition = sp.And(*(_arranged(c.lhs, variables) for c in facts.needed(conditions)))
            branches.append((condition, value(region.values)))
            facts = facts.given(~condition)
    return Cases.of(branches)


def entry_by_entry(regions: list[Region], facts: Facts) -> Values | None:
    """Each value as a nest of min and max, if all of them have such a form."""
    nests = []
    for index in range(len(regions[0].values)):
        nest = with_min_and_max([(facts.given(*r.conditions), r.values[index]) for r in regions])
        if nest is None:
            return None
        nests.append(nest)
    return tuple(nests)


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


def _joined(group: list[Region], facts: Facts) -> list[Region]:
    """One region for the union, if it is cut out by the inequalities that hold on all of it."""
    if len(group) == 1:
        return group
    anywhere = sp.Or(*(sp.And(*region.conditions) for region in group))
    slacks = dict.fromkeys(slack for region in group for slack in region.slacks)
    common = tuple(slack for slack in slacks if facts.given(anywhere).imply(slack >= 0))
    hull = Region(common, group[0].values)
    return [hull] if facts.given(*hull.conditions).imply(anywhere) else group


def _arranged(slack: sp.Expr, variables: Sequence[sp.Symbol]) -> sp.Basic:
    """slack ≥ 0, with the variables on the left and the first of them positive."""
    constant, moving = slack.as_independent(*variables, as_Add=True)
    if moving == 0:
        return slack >= 0
    first = next(variable for variable in variables if moving.has(variable))
    side, relation = (-1, sp.Le) if moving.diff(first).could_extract_minus_sign() else (1, sp.Ge)
    left, right = side * moving, -side * constant
    if right.could_extract_minus_sign() and any(
        term.could_extract_minus_sign() for term in sp.Add.make_args(left)
    ):
        return tidy(relation(left, right).reversedsign)
    if right == 0 and len(left.args) == 2 and left.is_Add:
        rest, left = left.as_independent(first, as_Add=True)
        right = -rest
    return relation(tidy(left), tidy(right))
