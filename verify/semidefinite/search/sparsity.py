"""Certificates with fewer facts. The search uses all that it can, and each costs Coq some time."""

from contextlib import suppress

from verify.semidefinite.checker import certifies
from verify.semidefinite.problem import Certificate, Problem, Relation
from verify.semidefinite.search.program import approximator
from verify.semidefinite.search.symbolic.covering import Uncovered, cover_with

_MOST_ROUNDS = 4


def sparser(found: Certificate, problem: Problem) -> Certificate:
    """Drop the inequalities of least weight, in a problem of numbers. The last fact stays."""
    if not problem.is_numeric:
        return found
    approximate, share, last = approximator(problem), 0.5, len(problem.facts) - 1
    for _ in range(_MOST_ROUNDS):
        weights = {k: abs(approximate(w)) for k, w in sorted(found.multipliers.items()) if w}
        inequalities = [k for k in weights if problem.facts[k].relation is Relation.NONNEGATIVE]
        if len(inequalities) <= 3 * len(problem.vectors):
            break
        least = sorted(inequalities, key=weights.__getitem__)[: int(share * len(inequalities))]
        with suppress(Uncovered):
            (fewer,) = cover_with(problem, [k for k in weights if k not in least])
            if fewer.multipliers.get(last) and certifies([fewer], problem):
                found = fewer
                continue
        share /= 2
    return found
