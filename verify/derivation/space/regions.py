"""From overlapping regions, each with a value, to a short list of cases."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.symbolic.clamps import as_clamp
from verify.derivation.symbolic.conditions import all_nonnegative, without_known_signs
from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.nodes import Cases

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
            condition = all_nonnegative([c.lhs for c in facts.needed(conditions)], variables)
            branches.append((condition, value(region.values)))
            facts = facts.given(~sp.And(*conditions))
    return Cases.of(branches)


def as_clamps(regions: list[Region], variables: Sequence[sp.Symbol], facts: Facts) -> Values | None:
    """Each value as one formula with min and max, if all of them have such a form."""
    clamps = []
    for index in range(len(regions[0].values)):
        clamp = as_clamp(
            [(facts.given(*r.conditions), r.values[index]) for r in regions], variables
        )
        if clamp is None:
            return None
        clamps.append(clamp)
    return tuple(clamps)


def _joined(group: list[Region], facts: Facts) -> list[Region]:
    """One region for the union, if it is cut out by the inequalities that hold on all of it."""
    if len(group) == 1:
        return group
    anywhere = sp.Or(*(sp.And(*region.conditions) for region in group))
    slacks = dict.fromkeys(slack for region in group for slack in region.slacks)
    common = tuple(slack for slack in slacks if facts.given(anywhere).imply(slack >= 0))
    hull = Region(common, group[0].values)
    return [hull] if facts.given(*hull.conditions).imply(anywhere) else group
