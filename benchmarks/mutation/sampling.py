"""Random values for a claim's names that meet its assumptions."""

import random
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import mpmath
import numpy as np

from benchmarks.mutation.affine import Affine
from benchmarks.mutation.walk import NoOpinionError, NoValueError, Walk
from verify.language.claim import Claim

DRAWS_PER_SAMPLE = 15
# Dyadic numbers are exact in both precisions, and few enough to meet equalities by chance.
SIMPLE = (0, 1, 1, -1, 2, 0.5, 0.25, 4)
STRETCHES = (1, 1, 0.25, 4, 15 / 16, 17 / 16, 255 / 256, 257 / 256)


def admissible(claim: Claim, samples: int, rng: random.Random) -> Iterator[Walk]:
    """Yield up to `samples` float64 walks."""
    for _ in range(DRAWS_PER_SAMPLE * samples):
        dim = claim.dim or (2 if claim.skew else rng.choice((1, 2, 2)))
        walk = Walk(mpmath.fp, 1e-11, dim, _values(claim, dim, rng))
        with suppress(NoOpinionError, NoValueError):
            if all(map(walk, claim.assumptions)):
                yield walk
                if not (samples := samples - 1):
                    return


def _values(claim: Claim, dim: int, rng: random.Random) -> dict[str, Any]:
    simple = rng.random() < 0.5
    values: dict[str, Any] = {name: _number(rng, simple) for name in claim.scalars}
    if rng.random() < 0.5:  # most assumptions ask for positive numbers
        values = {name: abs(value) for name, value in values.items()}
    values |= {name: _vector(rng, dim, simple) * (rng.random() < 0.8) for name in claim.vectors}
    values |= {name: _skew(rng, dim) for name in claim.skew}
    values |= {name: _monotone(rng, dim, simple) for name in claim.monotone}
    if claim.statement is None:
        values["x"] = _vector(rng, dim, rng.random() < 0.5) * rng.choice(STRETCHES)
    return values


def _number(rng: random.Random, simple: bool) -> float:
    return float(rng.choice(SIMPLE)) if simple else rng.randint(-256, 256) / 64


def _vector(rng: random.Random, dim: int, simple: bool) -> np.ndarray:
    return np.array([_number(rng, simple) for _ in range(dim)], dtype=object)


def _skew(rng: random.Random, dim: int) -> Affine:
    upper = np.triu([_vector(rng, dim, simple=True) for _ in range(dim)], 1)
    return Affine(upper - upper.T, np.zeros(dim, dtype=object))


def _monotone(rng: random.Random, dim: int, simple: bool) -> Affine:
    """A nonnegative diagonal plus a skew matrix, sometimes with a constant."""
    diagonal = abs(_vector(rng, dim, simple))
    if rng.random() < 0.5:
        diagonal[:] = diagonal[0]
    symmetric = Affine(np.diag(diagonal), _vector(rng, dim, True) * rng.randint(0, 1))
    return (symmetric + _skew(rng, dim)).scaled(rng.choice((1, 1, 0.25)))
