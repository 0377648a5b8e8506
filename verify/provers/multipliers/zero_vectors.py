"""Vectors that the hypotheses force to be zero, and their removal from a problem."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from verify.provers.multipliers.certificate import Certificate
from verify.provers.multipliers.elimination import echelon, subtract
from verify.provers.multipliers.ratios import Ratio, Rows
from verify.provers.multipliers.samples import Sample
from verify.provers.multipliers.tightness import zero_subspaces
from verify.semidefinite.search.symbolic.feasibility import feasible_point


@dataclass(frozen=True)
class ZeroVector:
    """A vector that is proved to be zero. Its coefficient at `pivot` is 1."""

    pivot: int
    vector: list[Ratio]
    proof: Certificate


def split(form: Rows, zeros: Sequence[ZeroVector]) -> tuple[Rows, Rows]:
    """Write a form as rest + Σ ⟨vector, partner⟩, with a rest that is free of the pivots."""
    partners = []
    for zero in zeros:
        row, vector = form[zero.pivot], zero.vector
        across = subtract(row, row[zero.pivot], vector)
        partners.append([a + b for a, b in zip(row, across, strict=True)])
        form = [
            subtract(subtract(old, c, row), a, vector)
            for old, c, a in zip(form, vector, across, strict=True)
        ]
    return form, partners


def candidates(hypotheses: Sequence[Rows], sample: Sample) -> list[tuple[int, list[Ratio]]]:
    """Factors of the hypotheses that may be forced to vanish, each with its pivot."""
    if not hypotheses or not _bound_some_vector(hypotheses, sample):
        return []
    factors = (row for form in hypotheses for rows in zero_subspaces(form, sample) for row in rows)
    scaled = (item for factor in factors for item in echelon([factor], sample).items())
    return list({str(item): item for item in scaled}.values())


def _bound_some_vector(hypotheses: Sequence[Rows], sample: Sample) -> bool:
    """Whether a nonnegative combination of the hypotheses is negative semidefinite and not 0."""
    forms = [-sample.floats(form) for form in hypotheses]
    slack = np.array([np.zeros_like(forms[0]), *forms])
    trace = np.array([-1, *map(np.trace, forms)])
    return feasible_point(slack, np.column_stack([np.eye(len(slack))[:, 1:], trace])) is not None
