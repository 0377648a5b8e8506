"""From a validated problem to findings: search in float64, then finish as far as is needed."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from numerics.errors import InputError
from numerics.polyhedral.certificate.enclosure import Enclosure
from numerics.polyhedral.data import Numbers
from numerics.polyhedral.errors import HeldConflict
from numerics.polyhedral.finish.clock import Clock, OutOfReach
from numerics.polyhedral.finish.exact import ExactGap, exact_gap, exact_solution
from numerics.polyhedral.finish.refinement import FLOAT_DIGITS, refine
from numerics.polyhedral.finish.rows import independent_rows
from numerics.polyhedral.problem import Problem
from numerics.polyhedral.request import Request
from numerics.polyhedral.result import Findings, Known
from numerics.polyhedral.search.driver import search
from numerics.polyhedral.search.types import Errors, Estimate, FloatProblem
from numerics.result import Status

PATIENCE = 50.0  # seconds of exact work for a float64 answer, unless there is a time limit
_USABLE = 1e-6


def solve(problem: Problem, request: Request) -> Findings:
    if request.method not in ("auto", "interior") and not problem.give.floats.all():
        raise InputError(f"method: {request.method!r} cannot hold bounds fixed; use 'auto'")
    clock = request.start_clock()
    estimate = _estimate(problem, request, clock)
    findings = Findings(
        status=Status.UNDECIDED,
        solution=Known.guessed(estimate.point),
        gap=Known.guessed(estimate.gap),
        iterations=estimate.iterations,
    )
    if estimate.limit:
        return replace(findings, reason=estimate.limit)
    if errors := _sufficient_errors(problem, request, estimate):
        return replace(
            findings,
            status=Status.INCONSISTENT,
            solution=replace(findings.solution, error=errors.solution),
            gap=replace(findings.gap, error=errors.gap),
        )
    if request.floats_suffice and request.time_limit is None:
        clock = clock.within(PATIENCE)
    try:
        if enclosure := _enclosure(problem, estimate, request, clock):
            findings = findings.with_enclosure(enclosure)
            if not request.certify:
                return findings
        gap = _exact_gap(problem, estimate, clock)
        findings = findings.with_exact_gap(problem, gap)
        solution = exact_solution(problem, gap, estimate, clock)
    except OutOfReach as limit:
        return _cut_short(findings, estimate, request, str(limit))
    return replace(findings, solution=Known.exactly(solution))


def _estimate(problem: Problem, request: Request, clock: Clock) -> Estimate:
    """The search's best. Its refusals, such as of an empty V, are left to exact arithmetic."""
    best = None
    try:
        with np.errstate(all="ignore"):
            for found in search(
                FloatProblem(**vars(problem.floats)), request.search_options(clock)
            ):
                vectors = found.point, found.gap, found.gap_multiplier, found.multiplier
                if not all(np.isfinite(vector).all() for vector in vectors):
                    continue
                best = found
                if _sufficient_errors(problem, request, found):
                    break
    except HeldConflict:
        with suppress(OutOfReach):
            independent_rows(problem, clock)
            _refuse_held_conflict(problem, clock)
    except (InputError, np.linalg.LinAlgError):
        pass
    return best or _plain_start(problem)


def _sufficient_errors(problem: Problem, request: Request, estimate: Estimate) -> Errors | None:
    """The search's own error bounds, if they make all further work needless."""
    errors, tolerance = estimate.errors, 10.0**-FLOAT_DIGITS / 2
    if not errors or not request.floats_suffice or request.certify or problem.rounded:
        return None
    accurate = errors.solution <= tolerance * max(1, abs(estimate.point).max())
    return errors if accurate and errors.gap <= tolerance * abs(estimate.gap).max() else None


def _plain_start(problem: Problem) -> Estimate:
    data = problem.floats
    point = np.clip(data.z, data.lower, data.upper)
    face = np.select([point == data.lower, point == data.upper], [-1, 1], 0).astype(np.int8)
    return Estimate(
        point=point,
        gap=np.zeros_like(point),
        gap_multiplier=np.zeros_like(data.b),
        pinned=np.zeros_like(face),
        multiplier=np.zeros_like(data.b),
        face=face,
        gap_residual=math.inf,
        solution_residual=math.inf,
        iterations=0,
    )


def _enclosure(
    problem: Problem, estimate: Estimate, request: Request, clock: Clock
) -> Enclosure | None:
    """None only once V is known not to be empty."""
    # Fractions have some tens of digits for each row, and lifting gains digits faster.
    wanted = not request.exact and (request.digits or 0) <= 200 + 5 * len(problem.b.floats)

    def attempt(rows: Problem) -> Enclosure | None:
        return refine(rows, estimate.face, request.digits, clock, certify=request.certify)

    if wanted and (enclosure := attempt(problem)):
        return enclosure
    needed = independent_rows(problem, clock)
    return attempt(problem.take_rows(needed)) if wanted and not needed.all() else None


def _exact_gap(problem: Problem, estimate: Estimate, clock: Clock) -> ExactGap:
    return exact_gap(problem, estimate, clock, lambda: _refuse_held_conflict(problem, clock))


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
    gap = _exact_gap(alone, _estimate(alone, Request(), clock), clock).gap.values
    if np.any(gap != 0):
        raise HeldConflict(np.flatnonzero(gap))


def _cut_short(findings: Findings, estimate: Estimate, request: Request, limit: str) -> Findings:
    if findings.solution.error is not None:
        return findings
    if findings.gap.error is None:
        return replace(findings, reason=f"{limit} before the point found could be certified")
    reason = (
        f"the gap is exact, but {limit} before the normal solution was certified; "
        f"it has a residual of {estimate.solution_residual:.0e} and no established digits"
    )
    decided = request.floats_suffice and estimate.solution_residual <= _USABLE
    return replace(findings, status=findings.status if decided else Status.UNDECIDED, reason=reason)
