"""The parameter curves of Section 6: the steps of Algorithm 1 against γ, for each λ."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from numerics.drawing.figures import new_figure
from numerics.experiments.cases import CASES, Case
from numerics.experiments.console import main
from numerics.experiments.printed import Geometry, splitting_runs
from numerics.experiments.study import ExperimentSettings, Report, Row, Table
from numerics.experiments.trials import (
    RELAXATIONS,
    WRONG,
    Ending,
    Reference,
    certified,
    method_name,
    stopping_tolerance,
)

GAMMAS = 500
MAX_STEPS = 5000
_BATCH = 50  # rows enough for a fast matrix product, and few enough to stay in the cache


@dataclass(frozen=True)
class _Batch:
    """Neighbouring values of γ, which end at about the same step. A worker rebuilds the matrix."""

    case: Case
    reference: Reference
    relaxation: float
    gammas: Sequence[float]
    tolerance: float


def run(
    settings: ExperimentSettings, cases: Sequence[Case] = CASES, gammas: int = GAMMAS
) -> Report:
    """Sweep `cases`, of any size, over the midpoints of `gammas` equal parts of (0, 1)."""
    tolerance = stopping_tolerance(settings)
    values = [(index + 0.5) / gammas for index in range(gammas)]
    references = list(settings.sweep("certified solutions", _reference, cases))
    batches = [
        _Batch(case, reference, relaxation, values[first : first + _BATCH], tolerance)
        for case, reference in zip(cases, references, strict=True)
        for relaxation in RELAXATIONS
        for first in range(0, gammas, _BATCH)
    ]
    curves: dict[Case, dict[float, list[Row]]] = {case: defaultdict(list) for case in cases}
    for rows, batch in zip(settings.sweep("batches of γ", _measure, batches), batches, strict=True):
        curves[batch.case][batch.relaxation] += rows
    points = [point for case in cases for curve in curves[case].values() for point in curve]
    best = [_best(case, *curve) for case in cases for curve in curves[case].items()]
    endings = Counter(point["ending"] for point in points)
    return Report(
        [Table("curves", points), Table("curves-best", best, "The fastest γ that stops rightly")],
        {"curves": _figure(curves)},
        [
            f"Of {len(points):,} runs, {endings[Ending.WRONG]:,} stop more than "
            f"{WRONG * tolerance:.0e} from the certified solution, and "
            f"{endings[Ending.UNFINISHED]:,} do not stop within {MAX_STEPS:,} steps."
        ],
    )


def _reference(case: Case) -> Reference:
    return certified(case.instance())


@lru_cache(maxsize=2)
def _geometry(case: Case) -> Geometry:
    return Geometry(**vars(case.instance()))


def _measure(batch: _Batch) -> list[Row]:
    geometry, reference = _geometry(batch.case), batch.reference
    runs = splitting_runs(geometry, batch.gammas, batch.relaxation, 0, batch.tolerance, MAX_STEPS)
    return [
        {
            "problem": batch.case.label,
            "seed": batch.case.seed,
            "λ": batch.relaxation,
            "γ": gamma,
            "steps": ended.steps,
            "solution_error": reference.solution_error(ended),
            "gap_error": reference.gap_error(ended.gap),
            "ending": reference.ending(ended, batch.tolerance),
        }
        for gamma, ended in zip(batch.gammas, runs, strict=True)
    ]


def _best(case: Case, relaxation: float, curve: Sequence[Row]) -> Row:
    right = [point for point in curve if point["ending"] == Ending.RIGHT]
    best: Row = min(right, key=lambda point: point["steps"], default={})
    published = case.published().get(method_name(relaxation), {})
    return {
        "problem": case.label,
        "λ": relaxation,
        "γ": best.get("γ"),
        "published_γ": published.get("gamma"),
        "steps": best.get("steps"),
        "published_steps": published.get("steps"),
        "wrong_stops": sum(point["ending"] == Ending.WRONG for point in curve),
    }


def _figure(curves: dict[Case, dict[float, list[Row]]]) -> Figure:
    rows = min(2, len(curves))
    columns = math.ceil(len(curves) / rows)
    figure = new_figure(max(8, 3 * columns), 3 * rows + 0.4)
    for place, case in enumerate(curves, start=1):
        _draw(figure.add_subplot(rows, columns, place), case, curves[case])
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside upper center", ncols=len(labels), frameon=False)
    figure.supxlabel("γ")
    figure.supylabel("steps until the printed rule stops")
    return figure


def _draw(axes: Axes, case: Case, curves: dict[float, list[Row]]) -> None:
    def coordinates(points: Sequence[Row], ending: Ending) -> tuple[list[float], list[float]]:
        steps = [point["steps"] if point["ending"] == ending else np.nan for point in points]
        return [point["γ"] for point in points], steps

    for index, (relaxation, curve) in enumerate(curves.items()):
        colour, name = f"C{index}", method_name(relaxation)
        axes.plot(*coordinates(curve, Ending.RIGHT), color=colour, lw=1.1, label=name)
        axes.plot(*coordinates(curve, Ending.WRONG), "x", color=colour, ms=3, mew=0.5)
        if published := case.published().get(name):
            axes.plot(published["gamma"], published["steps"], "o", c=colour, mec="k", zorder=3)
    axes.plot([], [], "kx", ms=4, label="wrong stop")
    axes.plot([], [], "o", c="w", mec="k", label="published")
    axes.set(title=case.label, yscale="log", xlim=(0, 1))


if __name__ == "__main__":
    main("curves")
