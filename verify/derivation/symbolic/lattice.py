"""Write a continuous piecewise formula with min and max, where it can be."""

from collections.abc import Iterator, Sequence

import sympy as sp

from verify.derivation.symbolic.facts import Facts

MAX_VALUES = 3


def with_min_and_max(regions: Sequence[tuple[Facts, sp.Expr]]) -> sp.Expr | None:
    """A nest of min and max that takes each value wherever the facts beside it hold."""
    values = list(dict.fromkeys(value for _, value in regions))
    if len(values) > MAX_VALUES:
        return None
    for nest in _nests(values):
        if all(_gives(nest, value, facts) for facts, value in regions):
            return _built(nest)
    return None


def _nests(values: list[sp.Expr]) -> Iterator[tuple]:
    """Nests as (operation, nest, value); the familiar min(max(v, low), high) comes first."""
    if len(values) == 1:
        yield (None, None, values[0])
        return
    for operation in (sp.Min, sp.Max):
        for last in reversed(values):
            for inside in _nests([value for value in values if value != last]):
                yield (operation, inside, last)


def _gives(nest: tuple, value: sp.Expr, facts: Facts) -> bool:
    return all(facts.imply(_compared(nest, relation, value)) for relation in (sp.Le, sp.Ge))


def _compared(nest: tuple, relation: type, value: sp.Expr) -> sp.Basic:
    """The nest ≤ or ≥ the value, as a condition on its arguments."""
    operation, inside, last = nest
    own = relation(last - value, 0)
    if operation is None:
        return own
    every = (operation is sp.Max) == (relation is sp.Le)
    return (sp.And if every else sp.Or)(own, _compared(inside, relation, value))


def _built(nest: tuple) -> sp.Expr:
    operation, inside, last = nest
    return last if operation is None else operation(_built(inside), last)
