"""Tables 1 and 2 of the paper, repeated on many random problems of each size."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from numerics.experiments.cases import CASES, Case
from numerics.experiments.console import main
from numerics.experiments.printed import Geometry, PrintedRun, dykstra_run, splitting_runs
from numerics.experiments.study import ExperimentSettings, Report, Row
from numerics.experiments.tables_report import FROM_ZERO, PAPERS_EXACT, RANDOM_FARKAS, report
from numerics.experiments.trials import DYKSTRA, certified, method_name, stopping_tolerance

SEEDS = 20
MAX_STEPS = 50_000
_PAPERS_EXACT_TOLERANCE = 1e-12
_FAVOURITE = method_name(0.75)


def run(settings: ExperimentSettings, cases: Sequence[Case] = CASES, seeds: int = SEEDS) -> Report:
    """Run each of the published `cases` with the published γ, on seeds 0 to `seeds` − 1."""
    tolerance = stopping_tolerance(settings)
    draws = [
        replace(case, seed=seed, random_farkas=random_farkas)
        for case in cases
        for random_farkas in (False, True)
        for seed in range(seeds)
    ]
    measured = settings.sweep("random problems", partial(measure, tolerance), draws)
    return report(cases, [row for rows in measured for row in rows], tolerance)


def measure(tolerance: float, case: Case) -> list[Row]:
    """One row for each method, with every column of the paper's tables."""
    instance = case.instance()
    geometry, reference = Geometry(**vars(instance)), certified(instance)

    def objective(x: np.ndarray) -> float:
        # φ with r = 1: the published objective errors have one scale whatever γ is.
        return float(np.sum((x - instance.z) ** 2) / 2)

    return [
        {
            "problem": case.label,
            "seed": case.seed,
            "method": method,
            "gamma": gamma,
            "steps": ended.steps,
            "objective_error": abs(objective(ended.solution) - objective(reference.solution)),
            "drift_gap_error": reference.gap_error(ended.drift_gap),
            "gap_error": reference.gap_error(ended.gap),
            "solution_error": reference.solution_error(ended),
            "ending": reference.ending(ended, tolerance),
        }
        for method, gamma, ended in _runs(case, geometry, tolerance)
    ]


def _runs(
    case: Case, geometry: Geometry, tolerance: float
) -> Iterator[tuple[str, float | None, PrintedRun]]:
    def splitting(row: Row) -> tuple[float, PrintedRun]:
        gamma, relaxation = row["gamma"], row["relaxation"]
        return gamma, splitting_runs(geometry, [gamma], relaxation, 0, tolerance, MAX_STEPS)[0]

    published = case.published()
    if case.random_farkas:
        yield RANDOM_FARKAS, *splitting(published[_FAVOURITE])
        return
    for method, row in published.items():
        if method != DYKSTRA:
            yield method, *splitting(row)
    # The published counts are those of a start at z, which the printed algorithm does not have.
    yield DYKSTRA, None, dykstra_run(geometry, geometry.z, tolerance, MAX_STEPS)
    yield FROM_ZERO, None, dykstra_run(geometry, 0, tolerance, MAX_STEPS)
    yield PAPERS_EXACT, None, dykstra_run(geometry, geometry.z, _PAPERS_EXACT_TOLERANCE, MAX_STEPS)


if __name__ == "__main__":
    main("tables")
