"""Run a planar example for several λ and starts, and compare its shadows with the prediction."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice, product

import numpy as np
from matplotlib.figure import Figure

from numerics.arithmetic import Arithmetic, Multiprecision, Vector
from numerics.convergence import extrapolate
from numerics.drawing.figures import new_figure
from numerics.drawing.plane import draw_splitting
from numerics.errors import InputError
from numerics.experiments.examples import Example
from numerics.experiments.study import ExperimentSettings, Report, Row, Table
from numerics.iterations import douglas_rachford, gap_from_difference, gap_from_drift

RELAXATIONS = tuple(map(Fraction, ("0.25", "0.5", "0.75", "0.9", "1")))
STARTS = ((3, 2), (-2, -3), (0, 4))
DEFAULT_DIGITS = 50
MAX_DIGITS = 200
_STEPS_DRAWN = 8
_CURVE_POINTS = 120


@dataclass(frozen=True)
class Study:
    """An example, and how to run and show it."""

    name: str
    title: str
    example: Callable[[Arithmetic], Example]
    steps: int
    digits: int
    logarithmic_steps: bool


@dataclass(frozen=True)
class _Run:
    summary: Row
    errors: dict[int, float]


def wanted_digits(settings: ExperimentSettings) -> int:
    digits = DEFAULT_DIGITS if settings.digits is None else settings.digits
    if not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"this experiment takes from 1 to {MAX_DIGITS} digits, not {digits}")
    return digits


def run_study(study: Study, settings: ExperimentSettings) -> Report:
    cases = list(product(RELAXATIONS, STARTS))
    runs = list(settings.sweep(study.name, partial(_run, study), cases))
    curves = [
        {"λ": run.summary["λ"], "start": run.summary["start"], "step": n, "raw_distance": error}
        for run in runs
        for n, error in run.errors.items()
    ]
    title = f"{study.title}, after {study.steps:,} steps (λ = 1 is Peaceman–Rachford)"
    farthest = max(run.summary["raw_distance"] for run in runs)
    fewest = min(run.summary["digits_as_predicted"] for run in runs)
    return Report(
        [
            Table(study.name, [run.summary for run in runs], title),
            Table(f"{study.name}-errors", curves),
        ],
        {f"{study.name}-iterates": _iterates(study), f"{study.name}-errors": _errors(study, runs)},
        [
            f"The raw shadows end within {farthest:.1e} of the predicted normal solution.",
            f"Their limits, extrapolated without the prediction, match it to {fewest} digits.",
        ],
    )


def _run(study: Study, case: tuple[Fraction, Sequence[int]]) -> _Run:
    # Extrapolation amplifies rounding, and uses a third as many nodes as there are digits.
    arithmetic = Multiprecision(4 * study.digits + 30)
    example, relaxation = study.example(arithmetic), arithmetic.number(case[0])
    run = douglas_rachford(example.a, example.b, arithmetic.vector(case[1]), relaxation)
    steps = list(islice(run, study.steps + 1))
    accelerated = extrapolate(arithmetic, [step.shadow for step in steps])

    def distance(left: Vector, right: Vector) -> float:
        return float(arithmetic.norm(left - right))

    mismatch = distance(accelerated.limit, example.solution)
    summary = {
        "λ": float(case[0]),
        "start": str(case[1]),
        "raw_distance": distance(steps[-1].shadow, example.solution),
        "fitted_rate": str(accelerated.rate),
        "digits_of_limit": min(accelerated.digits, study.digits),
        "digits_as_predicted": math.floor(-math.log10(max(mismatch, 10**-study.digits / 2))),
        "gap_error_(i)": distance(gap_from_drift(steps[-1], study.steps, relaxation), example.gap),
        "gap_error_(ii)": distance(gap_from_difference(steps[-1]), example.gap),
    }
    counts = sorted({round(n) for n in np.geomspace(1, study.steps, _CURVE_POINTS)})
    return _Run(summary, {n: distance(steps[n].shadow, example.solution) for n in counts})


def _iterates(study: Study) -> Figure:
    arithmetic = Multiprecision(30)
    example, half = study.example(arithmetic), arithmetic.number(Fraction(1, 2))
    run = douglas_rachford(example.a, example.b, arithmetic.vector(STARTS[0]), half)
    figure = new_figure(7, 3.8)
    axes = figure.subplots()
    steps = list(islice(run, _STEPS_DRAWN))
    draw_splitting(axes, (example.a, example.b), steps, example.solution, example.gap)
    axes.set_title(f"{study.title}: Douglas–Rachford with λ = 1/2")
    figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize="small")
    return figure


def _errors(study: Study, runs: Sequence[_Run]) -> Figure:
    figure = new_figure(7, 4.6)
    axes = figure.subplots()
    for index, run in enumerate(runs):
        colour, start = divmod(index, len(STARTS))
        errors = np.array([error or np.nan for error in run.errors.values()])
        label = f"λ = {run.summary['λ']:g}" + (" (exact at once)" if np.isnan(errors).all() else "")
        axes.plot(list(run.errors), errors, f"C{colour}", lw=1, label=None if start else label)
    axes.set(xscale="log" if study.logarithmic_steps else "linear", yscale="log", xlabel="step n")
    axes.set(ylabel="distance of the raw shadow from the normal solution")
    axes.set_title(f"{study.title}: {len(STARTS)} starts for each λ")
    axes.legend(frameon=False)
    return figure
