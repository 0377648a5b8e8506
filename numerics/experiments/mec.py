"""Minimum-energy control of a double integrator: the experiment that the paper leaves open."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
from matplotlib.axes import Axes

from numerics.drawing.figures import new_figure
from numerics.experiments.console import main
from numerics.experiments.double_integrator import (
    CRITICAL_BOUND,
    control_and_gap,
    discretised,
    predicted_error,
    switch_and_slope,
)
from numerics.experiments.printed import Geometry, dykstra_run, splitting_runs
from numerics.experiments.study import ExperimentSettings, Report, Row, Table
from numerics.experiments.trials import (
    RELAXATIONS,
    Reference,
    certified,
    method_name,
    stopping_tolerance,
)
from numerics.polyhedral.aliases import Floats

BOUNDS = (1.5, 2.5)  # one too tight, one just wide enough
GRIDS = (100, 1000, 10_000, 100_000)
GAMMA = 0.75
MAX_STEPS = 20_000
_MEASURED_STEPS = frozenset(round(1.25**power) for power in range(45))
_DRAWN_STEPS = (3, 10, 30)
_DRAWN_RELAXATION = 0.75


@dataclass(frozen=True)
class _Grid:
    bound: float
    cells: int
    reference: Reference


@dataclass(frozen=True)
class _Run:
    grid: _Grid
    relaxation: float | None
    results: Row
    errors: dict[int, float]
    shadows: dict[int, Floats]

    @property
    def setting(self) -> Row:
        method = method_name(self.relaxation)
        return {"bound": self.grid.bound, "cells": self.grid.cells, "method": method}

    def predicted(self, step: int) -> float | None:
        if self.relaxation is None or self.grid.bound >= CRITICAL_BOUND:
            return None
        return predicted_error(self.grid.bound, GAMMA, self.relaxation, step)


def run(
    settings: ExperimentSettings, grids: Sequence[int] = GRIDS, max_steps: int = MAX_STEPS
) -> Report:
    """Solve on each number of cells in `grids`, with a certificate and by each printed method."""
    job = partial(_iterate, stopping_tolerance(settings), max_steps)
    solved = list(settings.sweep("certified solutions", _solve, list(product(BOUNDS, grids))))
    runs = list(settings.sweep("iterations", job, list(product(solved, (*RELAXATIONS, None)))))
    errors = [
        ran.setting | {"step": step, "control_error": error, "predicted": ran.predicted(step)}
        for ran in runs
        for step, error in ran.errors.items()
    ]
    figure = new_figure(9, 6.4, dpi=110)
    for bound, (left, right) in zip(BOUNDS, figure.subplots(len(BOUNDS), 2), strict=True):
        chosen = [ran for ran in runs if ran.grid.bound == bound]
        _draw_controls(left, bound, [ran for ran in chosen if ran.grid.cells == max(grids)])
        _draw_errors(right, bound, chosen, max(grids))
    return Report(
        [
            Table("mec-grids", [*map(_grid_row, solved)], "Certified solutions: errors in L²"),
            Table("mec", [ran.setting | ran.results for ran in runs], f"Runs with γ = {GAMMA}"),
            Table("mec-errors", errors),
        ],
        {"mec": figure},
        list(_notes()),
    )


def _solve(size: tuple[float, int]) -> _Grid:
    return _Grid(*size, certified(discretised(*size)))


def _grid_row(grid: _Grid) -> Row:
    control, gap = control_and_gap(grid.bound)
    return {
        "bound": grid.bound,
        "cells": grid.cells,
        "gap_norm": math.sqrt(np.mean(grid.reference.gap**2)),
        "energy": float(np.mean(grid.reference.solution**2)),
        "control_error": control.distance(grid.reference.solution),
        "gap_error": gap.distance(grid.reference.gap),
    }


def _iterate(tolerance: float, max_steps: int, task: tuple[_Grid, float | None]) -> _Run:
    grid, relaxation = task
    geometry = Geometry(**vars(discretised(grid.bound, grid.cells)))
    control, gap = control_and_gap(grid.bound)
    errors, shadows = {}, {}

    def watch(step: int, shadow: Floats) -> None:
        if step in _MEASURED_STEPS:
            errors[step] = control.distance(shadow.ravel())
        if step in _DRAWN_STEPS:
            shadows[step] = shadow.ravel()

    if relaxation is None:
        ended = dykstra_run(geometry, 0, tolerance, max_steps, watch)
    else:
        (ended,) = splitting_runs(geometry, [GAMMA], relaxation, 0, tolerance, max_steps, watch)
    errors[ended.steps] = control.distance(ended.solution)
    results = {
        "steps": ended.steps,
        "ending": grid.reference.ending(ended, tolerance),
        "control_error": errors[ended.steps],
        "gap_error_(i)": None if ended.drift_gap is None else gap.distance(ended.drift_gap),
        "gap_error_(ii)": None if ended.gap is None else gap.distance(ended.gap),
    }
    return _Run(grid, relaxation, results, errors, shadows)


def _notes() -> Iterator[str]:
    yield "Errors are L² distances from the control and the gap of the continuous problem."
    for bound in BOUNDS:
        control, gap = control_and_gap(bound)
        zero = np.zeros(1)
        if bound < CRITICAL_BOUND:
            switch, slope = switch_and_slope(bound)
            yield (
                f"With |u| ≤ {bound} the control is bang-bang and switches at τ = {switch:.10f}; "
                f"the gap is {slope:.10f} (τ − t), of norm {gap.distance(zero):.10f}."
            )
        else:
            yield (
                f"With |u| ≤ {bound} the control rises linearly from t = {control.start:.10f} to "
                f"{control.end:.10f}; its energy is {control.distance(zero) ** 2:.10f}."
            )


def _draw_controls(axes: Axes, bound: float, runs: Sequence[_Run]) -> None:
    (drawn,) = (ran for ran in runs if ran.relaxation == _DRAWN_RELAXATION)
    times = (np.arange(drawn.grid.cells) + 0.5) / drawn.grid.cells
    control, gap = control_and_gap(bound)
    for index, (step, shadow) in enumerate(drawn.shadows.items()):
        axes.plot(times, shadow, "C2", alpha=(index + 1) / len(_DRAWN_STEPS), label=f"step {step}")
    axes.plot(times, control(times), "k--", lw=1, label="derived control")
    if bound < CRITICAL_BOUND:
        axes.plot(times, gap(times), "k:", lw=1, label="derived gap")
    axes.set(title=f"|u| ≤ {bound}: shadows for λ = {_DRAWN_RELAXATION}", xlabel="t", ylabel="u")
    axes.legend(frameon=False, fontsize="small", loc="center left")


def _draw_errors(axes: Axes, bound: float, runs: Sequence[_Run], finest: int) -> None:
    for ran in runs:
        curve = list(ran.errors), list(ran.errors.values())
        if ran.grid.cells == finest:
            axes.loglog(*curve, lw=1.2, label=ran.setting["method"])
        elif ran.relaxation == _DRAWN_RELAXATION:
            axes.loglog(*curve, color="0.65", lw=0.8, zorder=0)
    axes.plot([], [], color="0.65", lw=0.8, label="coarser grids")
    if bound < CRITICAL_BOUND:
        steps = (10, max(max(ran.errors) for ran in runs))
        law = [predicted_error(bound, GAMMA, 1, step) for step in steps]
        axes.loglog(steps, law, "k--", lw=1, label="predicted, λ = 1")
    axes.set(title=f"L² error of the shadow on {finest:,} cells", xlabel="step")
    axes.legend(frameon=False, fontsize="x-small", loc="lower left")


if __name__ == "__main__":
    main("mec")
