"""Small cases of Examples 5.7 and 5.8, and Algorithms 1 and 2 with their corrections."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

import numerics
from proofs_checks.instances import Instance, Number, quadratic_on
from proofs_checks.limits import WORKING, Distances, Run

_TOLERANCE = WORKING.number(Fraction(1, 10**55))
_MOST_STEPS = 20_000


@dataclass(frozen=True)
class Problem:
    """The box [lower, upper]^d, the set Lx = b, and the quadratic (r/2)‖· − z‖²."""

    name: str
    L: Sequence[Sequence[int]]
    b: Sequence[int]
    z: Sequence[Number]
    lower: int = 0
    upper: int | None = None
    r: Number = 1

    def sets(self, arithmetic: numerics.Arithmetic) -> tuple[numerics.Box, numerics.Affine]:
        number, dim = arithmetic.number, len(self.z)
        upper = None if self.upper is None else number(self.upper)
        box = numerics.Box(arithmetic, [number(self.lower)] * dim, [upper] * dim)
        rows = [arithmetic.vector(row) for row in self.L]
        return box, numerics.Affine(arithmetic, rows, [*map(number, self.b)])

    def instance(self, arithmetic: numerics.Arithmetic) -> Instance:
        """The prediction is an answer whose optimality was checked in rationals."""
        upper = math.inf if self.upper is None else self.upper
        answer = numerics.solve_polyhedral(self.L, self.b, self.lower, upper, self.z, exact=True)
        if answer.certificate is not numerics.Certificate.EXACT or answer.solution is None:
            raise ArithmeticError(f"{self.name}: no exact answer was found")
        box, affine = self.sets(arithmetic)
        return Instance(
            self.name,
            quadratic_on(box, self.r, self.z),
            numerics.NormalCone(affine),
            start=arithmetic.vector([0] * len(self.z)),
            solution=arithmetic.vector(list(answer.solution)),
            gap=arithmetic.vector(list(answer.gap)),
        )


EARLY_STOP = Problem("the counterexample to the stopping rule", [[1, 0], [0, 1]], [1, -1], [-2, 0])
WRONG_START = Problem("the counterexample to the start", [[0, 1]], [-1], [1, 0])
ORTHANT = Problem("an orthant, 2 × 4", [[1, 2, 0, 0], [1, 0, 1, -2]], [-3, 1], [1, -1, 2, 3])
BOX = Problem("a box, 2 × 4", [[1, 2, 0, 0], [1, 0, 1, -2]], [-3, 1], [5, 5, 5, 5], 2, 10)


def corrected_splitting(problems: Sequence[Problem], relaxations: Sequence[Fraction]) -> Distances:
    distances = {}
    for problem in problems:
        instance = problem.instance(WORKING)
        for run in (Run(instance, relaxation) for relaxation in relaxations):
            pairs = ((step.shadow, step.partner) for step in run.steps())
            distances[run.name] = _error_at_stop(problem, instance, pairs)
    return distances


def corrected_dykstra(problems: Sequence[Problem]) -> Distances:
    return {
        problem.name: _error_at_stop(problem, problem.instance(WORKING), _dykstra(problem))
        for problem in problems
    }


def _dykstra(problem: Problem) -> Iterator[tuple[Any, Any]]:
    box, affine = problem.sets(WORKING)
    x = WORKING.vector(problem.z)
    p = q = 0 * x
    while True:
        shadow = box.project(x + q)
        partner = affine.project(shadow + p)
        yield shadow, partner
        x, q, p = partner, x + q - shadow, shadow + p - partner


def _error_at_stop(problem: Problem, truth: Instance, pairs: Iterator[tuple[Any, Any]]) -> Any:
    """Stop when the two points project onto each other; infinite if they never do."""
    (box, affine), norm = problem.sets(WORKING), WORKING.norm
    for shadow, partner in islice(pairs, _MOST_STEPS):
        if (
            norm(shadow - box.project(partner)) <= _TOLERANCE
            and norm(partner - affine.project(shadow)) <= _TOLERANCE
        ):
            return norm(shadow - truth.solution) + norm(shadow - partner - truth.gap)
    return math.inf
