"""Finish on a face: solve its equations, check the signs, and exchange the bounds that fail."""

from collections.abc import Iterator

import numpy as np

from numerics.polyhedral.aliases import Floats
from numerics.polyhedral.search.program import Iterate, Program, largest
from numerics.polyhedral.search.systems import Shifts, System

NOISE = 2e-15
_REFINEMENTS = 12
_ROUNDS = 12
_FAR = 1e-4


def finish(
    program: Program, system: System, guess: Iterate, stiffness: Floats | float, shifts: Shifts
) -> Iterator[Iterate | None]:
    """The solutions on successive faces (a semismooth Newton method); None if far off the box.

    It ends when no sign is wrong, or when the wrong ones stop getting fewer. Where a face has
    many solutions it takes one near `guess`, moving least the coordinates of high `stiffness`.
    """
    iterate, fewest = guess, np.inf
    reach = program.reach(guess.x)
    for _ in range(_ROUNDS):
        sides = iterate.sides
        x, multiplier, force = _solve_face(program, system, iterate, stiffness, shifts)
        if not largest(x) <= reach:
            return
        inside = program.clip(x)
        primal, dual = program.sizes(x, multiplier, force)
        yield None if largest(x - inside) > _FAR * primal else Iterate(inside, multiplier, sides)
        outside = np.abs(x - inside) > NOISE * primal
        released = (sides * force > NOISE * dual) & ~program.fixed
        wrong = int(np.count_nonzero(outside | released))
        if not 0 < wrong < fewest + 3:
            return
        fewest = min(fewest - 1, wrong)
        stiffness = np.where(released, 0.0, stiffness)
        sides = np.where(outside, program.sides_of(x), sides * ~released)
        iterate = Iterate(x, multiplier, sides)


def _solve_face(
    program: Program, system: System, start: Iterate, stiffness: Floats | float, shifts: Shifts
) -> tuple[Floats, Floats, Floats]:
    """x, μ and the force on the face, by proximal steps that share one factorisation."""
    free = start.sides == 0
    solve = system.factor(free / (program.pull + stiffness + shifts.rho), shifts.delta)
    x, multiplier = program.onto(start.sides, start.x), start.multiplier
    force, lack = program.imbalance(x, multiplier)
    previous = np.inf
    for _ in range(_REFINEMENTS):
        dx, step = solve(-force, lack)
        x, multiplier = x + dx, multiplier + step
        force, lack = program.imbalance(x, multiplier)
        primal, dual = program.sizes(x, multiplier, force)
        error = max(largest(lack) / primal, largest(force[free]) / dual)
        if error < 1e-10 and largest(x - program.clip(x)) > _FAR * primal:
            break  # the face is plainly wrong, and more digits would not change that
        if not 3e-16 < error < 0.7 * previous:
            break
        previous = error
    return x, multiplier, force
