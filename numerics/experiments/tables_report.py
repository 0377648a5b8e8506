"""Set the measured runs beside Tables 1 and 2, and say how far they agree."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from statistics import median_low

import numpy as np
from matplotlib.axes import Axes

from numerics.drawing.figures import BLUE, GREY, ORANGE, RED, new_figure
from numerics.experiments.cases import Case
from numerics.experiments.study import Report, Row, Table
from numerics.experiments.trials import DYKSTRA, RELAXATIONS, WRONG, Ending, method_name

FROM_ZERO = "Dykstra from 0"
PAPERS_EXACT = "Dykstra at 1e-12"
RANDOM_FARKAS = "λ = 0.75, random y"
_SPLITTINGS = tuple(map(method_name, RELAXATIONS))
_PUBLISHED = (*_SPLITTINGS, DYKSTRA)
_METHODS = (*_PUBLISHED, FROM_ZERO, PAPERS_EXACT, RANDOM_FARKAS)
_ERRORS = {
    "objective_error": "objective",
    "drift_gap_error": "gap_(i)",
    "gap_error": "gap_(ii)",
    "solution_error": "solution",
}
_ERROR_FLOOR = 1e-12  # where the plot puts smaller errors

Groups = dict[tuple[str, str], list[Row]]  # the runs by problem and method, in the order of seeds


def report(cases: Sequence[Case], runs: Sequence[Row], tolerance: float) -> Report:
    groups: Groups = defaultdict(list)
    for run in runs:
        groups[run["problem"], run["method"]].append(run)
    seeds = len({run["seed"] for run in runs})

    def summary(cell: Callable[[list[Row]], int]) -> list[Row]:
        return [
            {"problem": case.label} | {name: cell(groups[case.label, name]) for name in _METHODS}
            for case in cases
        ]

    tables = [
        Table(f"table-{number}", rows, f"Table {number}: steps and errors, on seed 0 and published")
        for number, kind in ((1, "orthant"), (2, "box"))
        if (rows := [row for case in cases if case.kind == kind for row in _beside(case, groups)])
    ]
    tables += [
        Table("tables-steps", summary(_median_steps), f"Median steps over {seeds} seeds"),
        Table("tables-wrong-stops", summary(_wrong_stops), f"Wrong stops in {seeds} seeds"),
        Table("tables-runs", runs),
    ]
    figure = new_figure(10, 4.4)
    left, right = figure.subplots(1, 2, width_ratios=(4, 5))
    _draw_steps(left, cases, groups)
    _draw_errors(right, cases, groups, WRONG * tolerance)
    return Report(tables, {"tables": figure}, list(_notes(cases, groups, WRONG * tolerance)))


def _beside(case: Case, groups: Groups) -> Iterator[Row]:
    for method, published in case.published().items():
        for source, row in (("here", groups[case.label, method][0]), ("paper", published)):
            setting = {"m": case.rows, "d": case.columns, "method": method, "γ": row["gamma"]}
            errors = {heading: row[key] for key, heading in _ERRORS.items()}
            yield setting | {"source": source, "n": row["steps"]} | errors


def _median_steps(runs: Sequence[Row]) -> int:
    return median_low(run["steps"] for run in runs)


def _wrong_stops(runs: Sequence[Row]) -> int:
    return sum(run["ending"] == Ending.WRONG for run in runs)


def _pooled(cases: Sequence[Case], groups: Groups, methods: Sequence[str]) -> list[Row]:
    return [run for case in cases for method in methods for run in groups[case.label, method]]


def _notes(cases: Sequence[Case], groups: Groups, wrong: float) -> Iterator[str]:
    here = np.array([[_median_steps(groups[c.label, m]) for m in _PUBLISHED] for c in cases])
    paper = np.array([[c.published()[m]["steps"] for m in _PUBLISHED] for c in cases])
    ratios = here / paper
    yield f"The median steps are {ratios.min():.2f} to {ratios.max():.2f} times the published ones."
    for where, steps in (("Here", here), ("In the paper", paper)):
        falling = sum(all(a >= b for a, b in pairwise(row[:-1])) for row in steps)
        cost = steps[:, -1] / steps[:, :-1].min(axis=1)
        yield (
            f"{where} a larger λ never takes more steps on {falling} of {len(cases)} problems, and "
            f"Dykstra takes {cost.min():.1f} to {cost.max():.1f} times the steps of the best λ."
        )
    for subject, methods in (
        ("Algorithm 1", _SPLITTINGS),
        ("Algorithm 2 from z", [DYKSTRA]),
        ("Algorithm 2 from 0, as printed,", [FROM_ZERO]),
        ("Dykstra at 1e-12, the paper's exact solution,", [PAPERS_EXACT]),
    ):
        runs = _pooled(cases, groups, methods)
        unfinished = sum(run["ending"] == Ending.UNFINISHED for run in runs)
        yield (
            f"{subject} stops more than {wrong:.0e} from the certified solution in "
            f"{_wrong_stops(runs)} of {len(runs)} runs"
            + (f", and does not stop in {unfinished}." if unfinished else ".")
        )


def _draw_steps(axes: Axes, cases: Sequence[Case], groups: Groups) -> None:
    axes.axline((1, 1), (10, 10), color="0.7", linewidth=1)
    for index, method in enumerate(_PUBLISHED):
        runs = [groups[case.label, method] for case in cases]
        published = [case.published()[method]["steps"] for case in cases]
        steps = [[run["steps"] for run in seeds] for seeds in runs]
        colour = f"C{index}"
        axes.vlines(published, np.min(steps, axis=1), np.max(steps, axis=1), colour, lw=0.6)
        axes.loglog(published, [*map(_median_steps, runs)], "o", c=colour, ms=4, label=method)
    axes.set(xlabel="published steps", ylabel="steps here: median and range")
    axes.legend(frameon=False)


def _draw_errors(axes: Axes, cases: Sequence[Case], groups: Groups, wrong: float) -> None:
    for place, case in enumerate(cases):
        runs = _pooled([case], groups, _PUBLISHED)
        errors = np.maximum([run["solution_error"] for run in runs], _ERROR_FLOOR)
        heights = place + np.linspace(-0.3, 0.3, len(runs))
        colours = [RED if run["ending"] == Ending.WRONG else BLUE for run in runs]
        axes.scatter(errors, heights, s=5, c=colours)
        published = [max(row["solution_error"], _ERROR_FLOOR) for row in case.published().values()]
        heights = place + np.linspace(-0.25, 0.25, len(published))
        axes.plot(published, heights, "x", color=ORANGE, label=None if place else "published")
    axes.axvline(wrong, color=GREY, linestyle=":", label="wrong beyond")
    axes.set_yticks(range(len(cases)), [case.label for case in cases])
    axes.set(xscale="log", xlabel=f"error of the solution at the stop, or {_ERROR_FLOOR:g} if less")
    axes.invert_yaxis()
    axes.legend(frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
