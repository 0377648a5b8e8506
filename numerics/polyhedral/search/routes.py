"""Ways to the optimum of a program: iterate, and finish on the face whenever it looks settled."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from numerics.polyhedral.search import splitting
from numerics.polyhedral.search.budget import Budget
from numerics.polyhedral.search.finish import NOISE, finish
from numerics.polyhedral.search.interior import interior_point
from numerics.polyhedral.search.program import Iterate, Program, largest
from numerics.polyhedral.search.scaling import Scaled
from numerics.polyhedral.search.systems import System, fast_system
from numerics.polyhedral.search.types import Floats, Mask, Options

ACCEPTED = 1e-14
_INTERIOR_STEPS = 150
_FIRST_FINISH = 12


@dataclass(frozen=True)
class Candidate:
    """An iterate with its residual, and where its force is more than rounding noise."""

    iterate: Iterate
    residual: float
    pressed: Mask


def by_finish(
    scaled: Scaled, system: System, budget: Budget, guess: Iterate, stiffness: Floats | float = 0.0
) -> Iterator[Candidate]:
    """Finish from `guess`, which is in the scaled units."""
    rounds = finish(scaled.program, system, guess, stiffness)
    for iterate in rounds:
        if not budget.spend():
            return
        yield judge(scaled, iterate)


def by_splitting(
    scaled: Scaled, options: Options, budget: Budget, steps: int
) -> Iterator[Candidate]:
    """Finish each time the number of steps has doubled."""
    program = scaled.program
    for_gap = not program.pull.any()
    system = fast_system(program)
    if for_gap:
        shadows = _shadows(program, system, options, for_gap)
    else:
        metric = replace(program, give=1 / program.pull)
        shadows = _shadows(metric, fast_system(metric), options, for_gap)
    due = _FIRST_FINISH
    for count, shadow in zip(range(1, steps + 1), shadows, strict=False):
        if budget.spend() and count < due:
            continue
        multiplier = shadow.gap_multiplier if for_gap else shadow.solution_multiplier
        guess = Iterate(shadow.x, multiplier, program.sides_of(shadow.x))
        yield judge(scaled, guess)
        yield from by_finish(scaled, system, budget, guess)
        due = min(2 * count, count + 1000)


def _shadows(
    program: Program, system: System, options: Options, for_gap: bool
) -> Iterator[splitting.Shadow]:
    if options.method == "dykstra":
        return splitting.dykstra(program, system)
    gamma = options.gamma or splitting.automatic_gamma(program, for_gap=for_gap)
    relaxation = 1.0 if options.method == "pr" else options.relaxation or splitting.RELAXATION
    return splitting.douglas_rachford(program, system, gamma, relaxation)


def by_interior(scaled: Scaled, system: System, budget: Budget) -> Iterator[Candidate]:
    """Finish each time the duality gap has fallen by a further factor."""
    program, due = scaled.program, FIRST
    for count, step in enumerate(interior_point(program, system), start=1):
        if not np.isfinite(step.duality_gap):
            return
        last = not budget.spend() or count == _INTERIOR_STEPS or step.duality_gap < LAST
        budget.report(step.duality_gap)
        if last:
            yield judge(scaled, replace(step.iterate, x=program.clip(step.iterate.x)))
        if last or step.duality_gap <= due:
            yield from by_finish(scaled, system, budget, step.iterate, step.stiffness)
            due = step.duality_gap * NEXT
        if last:
            return


FIRST, NEXT, LAST = 1e-6, 1e-2, 1e-24


def judge(scaled: Scaled, iterate: Iterate) -> Candidate:
    """Measure an iterate of the scaled program, and return it in the original units."""
    program, x = scaled.program, iterate.x
    if not program.pull.any() and _gap_is_noise(program, iterate):
        iterate = replace(iterate, multiplier=np.zeros_like(iterate.multiplier))
    force, lack = program.imbalance(x, iterate.multiplier)
    pressed = iterate.sides * force < 0
    pressed |= program.fixed
    pressed &= np.abs(force) > 10 * NOISE * largest(iterate.multiplier)
    residual = program.residual(x, iterate.multiplier, force, lack)
    return Candidate(scaled.restore(iterate), residual, pressed)


def _gap_is_noise(program: Program, iterate: Iterate) -> bool:
    """Whether x solves Lx = b, and μ proves no more than rounding could explain."""
    x, multiplier = iterate.x, iterate.multiplier
    lack = program.b - program.L @ x
    if largest(lack) > ACCEPTED * max(largest(x), largest(program.b)):
        return False
    rounding = np.abs(multiplier) @ (abs(program.L) @ np.abs(x) + np.abs(program.b))
    if multiplier @ lack <= NOISE * rounding:
        return True
    return program.residual(x, multiplier, *program.imbalance(x, multiplier)) > ACCEPTED
