"""Test that the shadows of Example 4.5 converge like n^−k, with k = |γ|/(|γ| − r − 1).

The derivation from the linearised recurrence is in docs/experiments.md. It makes k independent of
θ, λ and the start, so those vary too.
"""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, pairwise

from matplotlib.figure import Figure

from numerics.arithmetic import Multiprecision
from numerics.convergence import fit_rate
from numerics.drawing.figures import new_figure
from numerics.errors import InputError
from numerics.experiments.console import main
from numerics.experiments.examples import two_balls
from numerics.experiments.shadows import RELAXATIONS
from numerics.experiments.study import ExperimentSettings, Report, Row, Table
from numerics.iterations import douglas_rachford

SEED = 45
GEOMETRIES = 100
STEPS = 1500
_BANDS = (1, 1.5, 2, 3, 5, 10, 30)


@dataclass(frozen=True)
class Geometry:
    half_turns: Fraction
    gamma: Fraction
    radius: Fraction
    relaxation: Fraction
    start: tuple[int, int]

    @property
    def exponent(self) -> float:
        return float(abs(self.gamma) / (abs(self.gamma) - self.radius - 1))


def run(settings: ExperimentSettings) -> Report:
    if settings.digits is not None:
        raise InputError("this experiment chooses its own precision; leave out the digits")
    generator = random.Random(SEED)
    geometries = [draw_geometry(generator) for _ in range(GEOMETRIES)]
    rows = list(settings.sweep("geometries", measure, geometries))
    title = f"Fitted against predicted exponents, on {GEOMETRIES} geometries of {STEPS:,} steps"
    worst = max(row["relative_error"] for row in rows)
    return Report(
        [Table("rate", rows), Table("rate-summary", _by_band(rows), title)],
        {"rate": _figure(rows)},
        [f"The fit differs from |γ|/(|γ| − r − 1) by at most {worst:.1e} of its value."],
    )


def draw_geometry(generator: random.Random) -> Geometry:
    """Radii from 0.1 to 5 and gaps from 0.25 to 20, evenly on a logarithmic scale."""

    def hundredths(low: float, high: float) -> Fraction:
        return Fraction(round(100 * low * (high / low) ** generator.random()), 100)

    radius, gap = hundredths(0.1, 5), hundredths(0.25, 20)
    return Geometry(
        half_turns=Fraction(generator.randrange(50), 100),
        gamma=generator.choice((-1, 1)) * (radius + 1 + gap),
        radius=radius,
        relaxation=generator.choice(RELAXATIONS),
        start=(generator.randint(-5, 5), generator.choice((-1, 1)) * generator.randint(1, 5)),
    )


def measure(geometry: Geometry) -> Row:
    # Enough digits for the last increment to stand above rounding.
    arithmetic = Multiprecision(30 + math.ceil(geometry.exponent * math.log10(STEPS)))
    example = two_balls(arithmetic, geometry.half_turns, geometry.gamma, geometry.radius)
    start, relaxation = arithmetic.vector(geometry.start), arithmetic.number(geometry.relaxation)
    steps = islice(douglas_rachford(example.a, example.b, start, relaxation), STEPS + 1)
    rate = fit_rate(arithmetic, [step.shadow for step in steps])
    return {
        "θ/π": float(geometry.half_turns),
        "γ": float(geometry.gamma),
        "r": float(geometry.radius),
        "λ": float(geometry.relaxation),
        "start": str(geometry.start),
        "law": rate.kind,
        "predicted": geometry.exponent,
        "fitted": rate.value,
        "relative_error": abs(rate.value / geometry.exponent - 1),
    }


def _by_band(rows: Sequence[Row]) -> list[Row]:
    bands = {
        f"{low} to {high}": [
            row["relative_error"] for row in rows if low <= row["predicted"] < high
        ]
        for low, high in pairwise(_BANDS)
    }
    return [
        {"predicted": band, "geometries": len(errors), "largest_relative_error": max(errors)}
        for band, errors in bands.items()
        if errors
    ]


def _figure(rows: Sequence[Row]) -> Figure:
    figure = new_figure(9, 4.2)
    left, right = figure.subplots(1, 2, sharex=True)
    left.axline((1, 1), (10, 10), color="0.7", linewidth=1)
    for relaxation in map(float, RELAXATIONS):
        chosen = [row for row in rows if row["λ"] == relaxation]
        predicted = [row["predicted"] for row in chosen]
        left.loglog(predicted, [row["fitted"] for row in chosen], ".", label=f"λ = {relaxation:g}")
        right.loglog(predicted, [row["relative_error"] for row in chosen], ".")
    for axes, label in ((left, "fitted exponent"), (right, "relative error of the fit")):
        axes.set(xlabel="|γ|/(|γ| − r − 1)", ylabel=label)
    left.legend(frameon=False)
    return figure


if __name__ == "__main__":
    main("rate")
