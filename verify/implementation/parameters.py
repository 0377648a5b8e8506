"""Values of a claim's parameters, in float64, that meet its assumptions."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from numerics.arithmetic import Coordinates
from verify.implementation.jets import Jet, Jets, linearised
from verify.language.claim import Claim
from verify.language.terms import Sort, Term
from verify.semantics.errors import Undefined
from verify.semantics.evaluation import Evaluator
from verify.semantics.pointwise import conjuncts

Parameters: TypeAlias = Mapping[str, Any]
"""A float for each scalar and a float64 array for each vector."""

SIMPLE = (1.0, 2.0, 0.5, 3.0, 0.25, 1.5, 0.0, -1.0, -2.0, -0.5)
DRAWS = 12
REPAIRS = 3
REPAIR_STEPS = 50


def simple_vector(dim: int, rng: np.random.Generator) -> np.ndarray:
    """Small integers, so that zeros and ties are common."""
    return rng.choice([-2.0, -1.0, 0.0, 1.0, 1.0, 2.0], dim)


class Sampler:
    """Draws all parameters as one flat array, and moves it into the admissible set if need be."""

    def __init__(self, claim: Claim, dim: int, arithmetic: Jets, rng: np.random.Generator) -> None:
        self._claim, self._dim, self._arithmetic, self._rng = claim, dim, arithmetic, rng
        self._size = len(claim.scalars) + dim * len(claim.vectors)
        self._conditions = list(conjuncts(*claim.assumptions))

    def choices(self, rounds: int) -> Iterator[Parameters]:
        """All ones, each closed boundary, simple numbers, ever wider ranges, zeros and ties."""
        boundaries = [term for term in self._conditions if term.head in ("le", "ge")]
        plans: list[tuple[float | None, Term | None]] = [(None, None)]
        plans += [(0.0, boundary) for boundary in boundaries]
        plans += [(0.0 if 3 * k < rounds else 3 * (k / rounds) ** 2, None) for k in range(rounds)]
        for decades, boundary in plans:
            if (flat := self._admissible(decades, boundary)) is not None:
                yield self._unpacked(flat.tolist(), np.array)
        for name, twin in self._coincidences():
            drawn = (self._unpacked(self._draw(0.0).tolist(), np.array) for _ in range(DRAWS))
            forced = (v | {name: v[twin] if twin else v[name] - v[name]} for v in drawn)
            yield from itertools.islice(filter(self.admits, forced), 1)

    def admits(self, parameters: Parameters) -> bool:
        flat = np.hstack([[], *parameters.values()])
        return self._correction(flat, None, 0.0) is None

    def _coincidences(self) -> Iterator[tuple[str, str | None]]:
        """Each name with None, to make it zero, and with the next of its kind, to tie them."""
        for names in self._claim.scalars, self._claim.vectors:
            yield from ((name, None) for name in names)
            yield from itertools.pairwise(names)

    def _unpacked(self, flat: Sequence[Any], vector: Any) -> dict[str, Any]:
        entries = iter(flat)
        values = {name: next(entries) for name in self._claim.scalars}
        for name in self._claim.vectors:
            values[name] = vector([next(entries) for _ in range(self._dim)])
        return values

    def _draw(self, decades: float | None) -> np.ndarray:
        rng, size = self._rng, self._size
        if decades is None:
            return np.ones(size)
        if not decades:
            return rng.choice(SIMPLE, size)
        signs = np.where(rng.random(size) < 0.3, -1, 1)
        return signs * 10 ** rng.uniform(-decades, decades, size)

    def _admissible(self, decades: float | None, boundary: Term | None) -> np.ndarray | None:
        for _ in range(DRAWS):
            flat = self._draw(decades)
            if self._correction(flat, boundary, 0.0) is None:
                return flat
        for _ in range(REPAIRS):
            flat = self._draw(decades)
            for count in range(REPAIR_STEPS):
                # Overshoot the violated bounds, less each time, until a narrow range is hit.
                overshoot = self._rng.uniform(0.1, 1) * 0.5**count
                if (step := self._correction(flat, boundary, overshoot)) is None:
                    return flat
                if not step.any() or not np.isfinite(flat := flat + step).all():
                    break
        return None

    def _correction(
        self, flat: np.ndarray, boundary: Term | None, overshoot: float
    ) -> np.ndarray | None:
        """A Newton step toward the admissible set, or None from within it.

        Inequalities must hold exactly. Equations, and `boundary` as one, hold to rounding.
        """
        variables = self._arithmetic.variables(self._arithmetic.exactly(flat))
        equations: list[Jet] = []
        violated: list[Jet] = []
        holds = True
        for term in self._conditions:
            evaluator = Evaluator(
                self._arithmetic, self._dim, self._unpacked(variables, Coordinates)
            )
            self._arithmetic.switches.clear()
            is_equation = term.head == "eq" and term.args[0].sort is not Sort.OPERATOR
            try:
                if is_equation or term is boundary:
                    difference = evaluator.value(term.args[0]) - evaluator.value(term.args[1])
                    equations += [difference] if isinstance(difference, Jet) else difference
                if is_equation or evaluator.value(term):
                    continue
            except Undefined:
                pass
            holds = False
            violated += self._arithmetic.switches[-1:]
        if holds and all(_vanishes(jet, flat) for jet in equations):
            return None
        misses, normals = linearised(equations, self._size)
        offsets, walls = linearised(violated, self._size)
        sides = np.where(offsets, np.sign(offsets), self._rng.choice([-1, 1], len(offsets)))
        offsets += sides * overshoot * np.maximum(1, np.abs(offsets))
        return -np.linalg.lstsq(np.vstack([normals, walls]), np.hstack([misses, offsets]))[0]


def _vanishes(jet: Jet, flat: np.ndarray) -> bool:
    """Whether rounding the parameters to float64 accounts for the jet's value."""
    sensitivity = 0 if jet.gradient is None else np.abs(jet.gradient) @ np.abs(flat)
    return bool(abs(jet.rough) <= math.ulp(1) * sensitivity)
