"""Multipliers that still depend on unknowns, and what they leave of the goal."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from verify.provers.multipliers.elimination import echelon, subtract
from verify.provers.multipliers.ratios import Field, Polynomial, Ratio, Rows, content, linear_root
from verify.provers.multipliers.samples import Sample
from verify.semidefinite.search.symbolic.feasibility import Floats, feasible_point


@dataclass(frozen=True)
class Family:
    """slack = goal − Σ multiplier · hypothesis, both affine in the unknowns.

    The multipliers must be made nonnegative and the slack positive semidefinite.
    """

    field: Field
    unknowns: tuple[int, ...]
    multipliers: list[Ratio]
    slack: Rows
    unit: Ratio  # the common factor of the goal, which the multipliers often share

    @staticmethod
    def general(field: Field, goal: Rows, hypotheses: Sequence[Rows]) -> Family:
        """One unknown a hypothesis, scaled so that a factor such as a step size drops out."""
        unknowns = tuple(field.unknowns[: len(hypotheses)])
        multipliers, slack = [], goal
        for unknown, form in zip(unknowns, hypotheses, strict=True):
            multiplier = field.variable(unknown) / _content(field, form)
            slack = [subtract(a, multiplier, b) for a, b in zip(slack, form, strict=True)]
            multipliers.append(multiplier)
        return Family(field, unknowns, multipliers, slack, _content(field, goal))

    def solve_for(self, unknown: int, value: Ratio) -> Family:
        return Family(
            self.field,
            tuple(other for other in self.unknowns if other != unknown),
            [multiplier.substitute(unknown, value) for multiplier in self.multipliers],
            [[entry.substitute(unknown, value) for entry in row] for row in self.slack],
            self.unit,
        )

    def constrain(self, equations: Iterable[Polynomial], sample: Sample) -> Family:
        """Impose equations that are affine in the unknowns, skipping those left with none."""
        family, pending = self, sorted(equations, key=len)
        while pending:
            equation, *pending = pending
            slopes = {u: equation.derivative(u) for u in self.field.unknowns_in(equation)}
            choices = [(Ratio.of(s).size, u) for u, s in slopes.items() if not sample.vanishes(s)]
            if choices:
                _, unknown = min(choices)
                value = linear_root(equation, unknown)
                family = family.solve_for(unknown, value)
                pending = [Ratio.of(e).substitute(unknown, value).numerator for e in pending]
        return family

    def compress(self, sample: Sample) -> Family:
        """Drop the slack's constant kernel, and the rows that a zero diagonal forces to vanish."""
        zero_rows = (row for i, row in enumerate(self.slack) if sample.vanishes(row[i].numerator))
        family = self.constrain((entry.numerator for row in zero_rows for entry in row), sample)
        if family.unknowns != self.unknowns:
            return family.compress(sample)
        kept = sorted(echelon([row for *rows, _ in self._pencil for row in rows], sample))
        return replace(self, slack=[[self.slack[i][j] for j in kept] for i in kept])

    def feasible_point(self, sample: Sample) -> Floats | None:
        """Values of the unknowns that work at the sample, as far as floating point can tell."""
        order, terms = len(self.slack), self._pencil
        try:
            slack = np.array([sample.floats(term[:-1]) for term in terms])
            multipliers = sample.floats([term[-1] for term in terms])
        except ZeroDivisionError:
            return None
        return feasible_point(slack.reshape(len(terms), order, order), multipliers)

    @cached_property
    def _pencil(self) -> list[Rows]:
        """The slack above a row of multipliers: the constant term, then one term an unknown."""
        rows, origin = [*self.slack, self.multipliers], dict.fromkeys(self.unknowns, 0)
        constant = [[Ratio.of(e.numerator.subs(origin), e.denominator) for e in r] for r in rows]
        slopes = (
            [[Ratio.of(e.numerator.derivative(unknown), e.denominator) for e in r] for r in rows]
            for unknown in self.unknowns
        )
        return [constant, *slopes]


def _content(field: Field, matrix: Rows) -> Ratio:
    entries = [entry for row in matrix for entry in row if entry]
    return content(entries) if entries else field.one
