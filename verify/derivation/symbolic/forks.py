"""One formula for all parameters, where different ranges of them have different formulas."""

from collections.abc import Callable, Iterator

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.symbolic.conditions import plain
from verify.derivation.symbolic.facts import Facts, Fork
from verify.derivation.symbolic.nodes import Cases

MAX_FORKS = 5

Path = tuple[sp.Basic, ...]


def by_parameters(solve: Callable[[Facts], sp.Expr], facts: Facts) -> sp.Expr:
    """Solve, once more on each side of every condition that the facts leave open."""
    paths: dict[sp.Expr, list[Path]] = {}
    for path, value in _leaves(solve, facts, ()):
        paths.setdefault(value, []).append(path)
    branches = []
    for value, own in sorted(paths.items(), key=lambda item: len(item[1])):
        condition = sp.Or(*(sp.And(*facts.needed(path)) for path in own))
        branches.append((condition, value))
        facts = facts.given(~condition)
    return Cases.of(branches)


def _leaves(
    solve: Callable[[Facts], sp.Expr], facts: Facts, path: Path
) -> Iterator[tuple[Path, sp.Expr]]:
    try:
        yield path, solve(facts.given(*path))
    except Fork as fork:
        if len(path) == MAX_FORKS:
            raise NoClosedForm(
                "the formula changes with the parameters in too many ways; assume more of them"
            ) from None
        condition = plain(fork.condition, facts.given(*path))
        for side in (condition, ~condition):
            yield from _leaves(solve, facts, (*path, side))
