"""One formula for all parameters, where different ranges of them have different formulas."""

from collections.abc import Callable, Iterator

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.space.regions import without_known_signs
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
        condition = _plain(fork.condition, facts.given(*path))
        for side in (condition, ~condition):
            yield from _leaves(solve, facts, (*path, side))


def _plain(relation: sp.Basic, facts: Facts) -> sp.Basic:
    """The same relation without roots, known factors and minus signs, as far as that is easy."""
    left, right = _sides(relation.lhs - relation.rhs)
    has_root = any(power.exp == sp.S.Half for power in (left - right).atoms(sp.Pow))
    if has_root and facts.imply(left >= 0) and facts.imply(right >= 0):
        left, right = left**2, right**2
    return relation.func(*_sides(without_known_signs(left - right, facts)))


def _sides(difference: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    terms = sp.Add.make_args(difference)
    negative = sp.Add(*(term for term in terms if term.could_extract_minus_sign()))
    return difference - negative, -negative
