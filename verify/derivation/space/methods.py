"""The methods for an inclusion, in the order in which they are tried."""

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.space import compositions, reductions
from verify.derivation.space.faces import active_sets
from verify.derivation.space.inclusion import Inclusion
from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.forks import by_parameters
from verify.derivation.symbolic.nodes import Entry

Method = Callable[[Inclusion, Facts], sp.Expr | None]

_NO_STRUCTURE = (
    "it is not radial, separable, a function of one inner product, "
    "or piecewise quadratic with flat faces"
)


class _Inapplicable(Exception):
    pass


def solutions(problem: Inclusion, facts: Facts) -> Iterator[sp.Expr]:
    """Yield a formula from each method that applies. Raises NoClosedForm if none gives one."""
    # With a matrix, the cases on its faces mostly read better than a correction of rank one.
    by_faces = problem.coupling.has(Entry) and (
        problem.function.has(Entry) or problem.gamma is None
    )
    flat = [active_sets, reductions.rank_one] if by_faces else [reductions.rank_one, active_sets]
    methods: list[Method] = [
        reductions.linear,
        reductions.radial,
        partial(compositions.separable, _first_solution),
        reductions.ball,
        partial(compositions.radial_after_homogeneous, _first_solution),
        partial(compositions.radial_in_hyperplane, _first_solution),
        partial(compositions.halfspace, _first_solution),
        *flat,
    ]
    reasons, any_found = [], False
    for method in methods:
        try:
            yield by_parameters(partial(_applied, method, problem), facts)
            any_found = True
        except _Inapplicable:
            continue
        except NoClosedForm as failure:
            reasons.append(str(failure))
    if not any_found:
        raise NoClosedForm(reasons[0] if reasons else _NO_STRUCTURE)


def _first_solution(problem: Inclusion, facts: Facts) -> sp.Expr:
    return next(solutions(problem, facts))


def _applied(method: Method, problem: Inclusion, facts: Facts) -> sp.Expr:
    if (formula := method(problem, facts)) is None:
        raise _Inapplicable
    return formula
