"""From a validated problem to findings: search in float64, then finish as far as is needed.

There are three ways to establish an answer, the cheapest first: the search's own error bounds,
an enclosure on a face without ties, and fractions, which cope with every tie.
"""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from numerics.errors import InputError
from numerics.polyhedral.aliases import Mask
from numerics.polyhedral.data import Numbers
from numerics.polyhedral.errors import HeldConflict
from numerics.polyhedral.estimates import Estimates
from numerics.polyhedral.finish.clock import Clock, OutOfReach
from numerics.polyhedral.finish.exact import ExactGap, exact_gap, exact_solution
from numerics.polyhedral.finish.refinement import LEAST_DIGITS, refine
from numerics.polyhedral.finish.rounded_rows import rounded_repeats
from numerics.polyhedral.finish.rows import independent_rows
from numerics.polyhedral.problem import Problem
from numerics.polyhedral.request import Request
from numerics.polyhedral.result import Findings, Known
from numerics.polyhedral.search.types import Estimate
from numerics.result import Status

PATIENCE = 45.0  # seconds of work in fractions that were not asked for, unless there is a limit
_SHARE = 0.9  # of a time limit that `certify` spends on fractions; an enclosure gets the rest
_USABLE = 1e-6  # the largest residual of a solution that is offered beside an exact gap


def solve(problem: Problem, request: Request) -> Findings:
    if request.method not in ("auto", "interior") and not problem.give.floats.all():
        raise InputError(f"method: {request.method!r} cannot hold bounds fixed; use 'auto'")
    return _Solve(problem, request, request.start_clock()).run()


class _Solve:
    """One solve. `_found` is what has been established, and outlives a limit."""

    def __init__(self, problem: Problem, request: Request, clock: Clock) -> None:
        self._problem, self._request, self._clock = problem, request, clock
        self._estimates = Estimates(problem, request, clock)
        self._found = Findings.guessed(self._estimates.nearest)
        self._rows: Mask | None = None
        self._gap: ExactGap | None = None

    def run(self) -> Findings:
        request = self._request
        try:
            _within_limits(self._estimates.nearest)
            if not (request.exact or request.certify) and (self._bound() or self._enclose()):
                return self._found
            if not request.exact and (repeats := rounded_repeats(self._problem, self._clock)).any():
                rest = _Solve(self._problem.take_rows(~repeats), request, self._clock)
                return rest.run().without_rows(repeats)
            self._finish()
        except OutOfReach as limit:
            return self._cut_short(str(limit))
        return self._found

    def _finish(self) -> None:
        request = self._request
        if request.certify and not request.exact:
            with suppress(OutOfReach):
                self._solve_exactly(self._patience)
                return
            if self._enclose():
                return
        clock = self._patience if request.floats_suffice else self._clock
        needed = self._independent_rows(clock)
        if needed.all() or not self._enclose(needed):
            self._solve_exactly(clock)

    @cached_property
    def _patience(self) -> Clock:
        if self._request.time_limit is None:
            return self._clock.within(PATIENCE, f"{PATIENCE:.0f} s of exact work had passed")
        share = _SHARE if self._request.certify else 1
        return self._clock.within(share * self._clock.remaining, self._clock.limit)

    def _bound(self) -> bool:
        """Take the search's own error bounds, if they make all further work needless."""
        estimate, tolerance = self._estimates.nearest, 10.0**-LEAST_DIGITS / 2
        errors = estimate.errors
        if (
            errors is None
            or not self._request.floats_suffice
            or self._problem.rounded
            or not errors.solution <= tolerance * max(1, abs(estimate.point).max())
            or not errors.gap <= tolerance * abs(estimate.gap).max()
        ):
            return False
        self._found = self._found.with_errors(errors.solution, errors.gap)
        return True

    def _enclose(self, rows: Mask | None = None) -> bool:
        problem, request = self._problem, self._request
        # Fractions have some tens of digits for each row, and lifting gains digits faster.
        if request.exact or (request.digits or 0) > 200 + 5 * len(problem.b.floats):
            return False
        nearest = self._estimates.nearest
        face = nearest.face if nearest.errors else self._normal().face
        problem = problem if rows is None else problem.take_rows(rows)
        enclosure = refine(problem, face, request.digits, self._clock, certify=request.certify)
        if enclosure:
            self._found = self._found.with_enclosure(enclosure)
        return enclosure is not None

    def _solve_exactly(self, clock: Clock) -> None:
        gap = self._exact_gap(clock)
        self._found = self._found.with_exact_gap(self._problem, gap)
        solution = exact_solution(self._problem, gap, self._normal(), clock)
        self._found = replace(self._found, solution=Known.exactly(solution))

    def _exact_gap(self, clock: Clock) -> ExactGap:
        if self._gap is None:
            self._independent_rows(clock)
            refuse = cache(lambda: _refuse_held_conflict(self._problem, clock))
            if self._estimates.suspects_conflict:
                refuse()
            self._gap = exact_gap(self._problem, self._estimates.nearest, clock, refuse)
        return self._gap

    def _independent_rows(self, clock: Clock) -> Mask:
        if self._rows is None:
            self._rows = independent_rows(self._problem, clock)
        return self._rows

    def _normal(self) -> Estimate:
        self._found = self._found.with_point(self._estimates.normal)
        return _within_limits(self._estimates.normal)

    def _cut_short(self, limit: str) -> Findings:
        estimate = self._estimates.normal
        found = self._found.with_point(estimate)
        if found.gap.error is None:
            unproved = f"{limit} before the point found could be certified"
            return replace(found, reason=estimate.limit or unproved)
        reason = (
            f"the gap is exact, but {limit} before the normal solution was certified; "
            f"it has a residual of {estimate.solution_residual:.0e} and no established digits"
        )
        decided = self._request.floats_suffice and estimate.solution_residual <= _USABLE
        return replace(found, status=found.status if decided else Status.UNDECIDED, reason=reason)


def _within_limits(estimate: Estimate) -> Estimate:
    if estimate.limit:
        raise OutOfReach(estimate.limit)
    return estimate


def _refuse_held_conflict(problem: Problem, clock: Clock) -> None:
    """The held bounds conflict if they have a gap of their own once the others are dropped."""
    held = problem.give.floats == 0
    if not held.any():
        return
    alone = replace(
        problem,
        lower=problem.lower.replaced(~held, -math.inf),
        upper=problem.upper.replaced(~held, math.inf),
        give=Numbers(np.ones(len(held))),
        pull=np.ones_like(held),
    )
    estimate = Estimates(alone, Request(), clock).nearest
    gap = exact_gap(alone, estimate, clock, lambda: None).gap.values
    if np.any(gap != 0):
        raise HeldConflict(np.flatnonzero(gap))
