"""Which hypotheses a proof needs, judged in floating point."""

from collections.abc import Sequence

import numpy as np

from verify.provers.multipliers.ratios import Rows
from verify.provers.multipliers.samples import Sample
from verify.semidefinite.search.symbolic.feasibility import Floats, feasible_point

_UNUSED = 1e-5  # relative to the largest term


def minimal_support(
    goal: Rows, hypotheses: Sequence[Rows], samples: Sequence[Sample]
) -> tuple[list[int], list[Sample]] | None:
    """Hypotheses that suffice and of which none can be spared; None if even all do not suffice.

    With them come the samples that floating point could judge, those that decided the choice first.
    """
    everything = list(range(len(hypotheses)))
    pencils = {
        sample: np.array([sample.floats(goal), *(-sample.floats(form) for form in hypotheses)])
        for sample in samples
    }
    support: list[int] = []
    deciding: list[Sample] = []
    sizes = np.zeros(len(hypotheses))
    while unmet := next(
        (s for s, p in pencils.items() if s not in deciding and not _suffice([p], support)), None
    ):
        terms = _term_sizes(pencils[unmet], everything)
        if terms is not None:
            deciding.append(unmet)
            sizes = np.maximum(sizes, terms / (terms.max(initial=0) or 1))
            support = _prune([pencils[sample] for sample in reversed(deciding)], sizes)
        elif unmet.extreme:
            del pencils[unmet]
        else:
            return None
    return support, list(dict.fromkeys([samples[0], *deciding, *pencils]))


def _prune(pencils: Sequence[Floats], sizes: Floats) -> list[int]:
    """Drop hypotheses, those with the smallest terms first, for as long as the rest suffice."""
    support = [index for index, size in enumerate(sizes) if size > _UNUSED]
    if not _suffice(pencils, support):
        support = list(range(len(sizes)))
    for index in sorted(support, key=sizes.__getitem__):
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
