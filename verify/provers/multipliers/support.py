"""Which hypotheses a proof needs, judged in floating point."""

from collections.abc import Sequence

import numpy as np

from verify.provers.multipliers.ratios import Rows
from verify.provers.multipliers.samples import Sample
from verify.provers.multipliers.semidefinite import Floats, feasible_point

_UNUSED = 1e-5  # relative to the largest term


def minimal_support(
    goal: Rows, hypotheses: Sequence[Rows], samples: Sequence[Sample]
) -> list[int] | None:
    """Hypotheses that suffice at all the samples and of which none can be spared.

    None if even all of them do not suffice.
    """
    pencils = [
        np.array([sample.floats(goal), *(-sample.floats(form) for form in hypotheses)])
        for sample in samples
    ]
    support = list(range(len(hypotheses)))
    terms = _term_sizes(pencils[0], support)
    if terms is None:
        return None
    used = [index for index in support if terms[index] > _UNUSED * terms.max()]
    if used != support and _suffice(pencils, used):
        support = used
    elif not _suffice(pencils[1:], support):
        return None
    for index in sorted(support, key=terms.__getitem__):
        rest = [other for other in support if other != index]
        if _suffice(pencils, rest):
            support = rest
    return support


def _suffice(pencils: Sequence[Floats], support: list[int]) -> bool:
    return all(_term_sizes(pencil, support) is not None for pencil in pencils)


def _term_sizes(pencil: Floats, support: list[int]) -> Floats | None:
    """The size of each multiplier · hypothesis in some proof that uses only the support."""
    slack = pencil[[0, *(index + 1 for index in support)]]
    point = feasible_point(slack, np.eye(len(slack))[:, 1:])
    return None if point is None else point * np.abs(slack[1:]).max(axis=(1, 2), initial=0)
