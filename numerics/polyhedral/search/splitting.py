"""Relaxed Douglas–Rachford, Peaceman–Rachford and Dykstra for a box and an affine set.

When the sets do not meet, the governing sequence runs off along the normal space of V. That part
is kept apart, as Lᵀη, and never passes through a projection, where its size would cost digits.
Distances are those of the metric Σ x² / give.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from numerics.polyhedral.search.program import Program
from numerics.polyhedral.search.systems import System
from numerics.polyhedral.search.types import Floats

RELAXATION = 0.9


@dataclass(frozen=True)
class Shadow:
    """A point x of the box, with the estimates of μ for the gap and for the solution."""

    x: Floats
    gap_multiplier: Floats
    solution_multiplier: Floats


def douglas_rachford(
    program: Program, system: System, gamma: float, relaxation: float
) -> Iterator[Shadow]:
    """Iterate (1 − λ) Id + λ R_B R_A from P_V z; λ = 1 is Peaceman–Rachford.

    A = r (Id − z) + N_U with γ = 1 / (1 + r), and B = N_V. The governing point is base + drift.
    """
    to_affine = _ToAffine(program, system)
    anchor, rate = (1 - gamma) * program.z, 2 * relaxation
    base = program.z + to_affine(program.z)[0]
    drift, eta = np.zeros_like(base), np.zeros_like(program.b)
    while True:
        x = program.clip(gamma * (base + drift) + anchor)
        step, multiplier = to_affine(x)
        base += rate * (x + step - base)
        drift += rate * step
        eta += rate * multiplier
        yield Shadow(x, multiplier, gamma / (1 - gamma) * eta)


def dykstra(program: Program, system: System) -> Iterator[Shadow]:
    """Dykstra's algorithm from z. V is affine, so only the box needs a correction term."""
    to_affine = _ToAffine(program, system)
    drift, eta = np.zeros_like(program.z), np.zeros_like(program.b)
    while True:
        x = program.clip(program.z + drift)
        step, multiplier = to_affine(x)
        drift, eta = drift + step, eta + multiplier
        yield Shadow(x, multiplier, eta)


def automatic_gamma(program: Program, *, for_gap: bool) -> float:
    """Nearer 1 the wider L is, and nearer still for the gap, which does not depend on z."""
    rows, columns = program.L.shape
    aspect = min(max(rows, 1) / columns, 1.0)
    return 1 / (1 + (0.2 * aspect if for_gap else aspect**0.75))


class _ToAffine:
    """x ↦ (P_V x − x, the μ for which that is give × Lᵀμ)."""

    def __init__(self, program: Program, system: System) -> None:
        self._program, self._zeros = program, np.zeros_like(program.z)
        self._solve = system.factor(self._zeros, system.regularisation[1])

    def __call__(self, x: Floats) -> tuple[Floats, Floats]:
        program = self._program
        multiplier = self._solve(self._zeros, program.b - program.L @ x)[1]
        return program.give * (program.transpose @ multiplier), multiplier
