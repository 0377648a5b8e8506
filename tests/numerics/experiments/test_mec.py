import math

import pytest

import numerics
from numerics.experiments import mec


@pytest.fixture(scope="module")
def report():
    return mec.run(numerics.ExperimentSettings(), grids=(20, 5000), max_steps=560)


def select(report, name, **wanted):
    rows = next(table.rows for table in report.tables if table.name == name)
    return [row for row in rows if wanted.items() <= row.items()]


def test_the_norm_of_the_gap_does_not_grow_with_the_grid(report):
    norms = [row["gap_norm"] for row in select(report, "mec-grids", bound=1.5)]
    assert norms == pytest.approx([0.75487] * 2, rel=0.01)


def test_certified_controls_approach_the_continuous_ones(report):
    for row in select(report, "mec-grids", bound=1.5):
        # Only the cell of the switch differs, and by at most the height of the jump.
        assert 0 < row["control_error"] < 3 / math.sqrt(row["cells"])
        assert row["gap_error"] < 1 / row["cells"]
    # Steps of width h miss a rise of 5 over a time of √0.12 by h·5/√(12·√0.12).
    (fine,) = select(report, "mec-grids", bound=2.5, cells=5000)
    assert fine["control_error"] == pytest.approx(5 / math.sqrt(12 * 0.12**0.5) / 5000, rel=0.01)
    assert fine["gap_norm"] == 0


def test_every_method_solves_the_consistent_problem_on_the_fine_grid(report):
    runs = select(report, "mec", bound=2.5, cells=5000)
    assert [run["ending"] for run in runs] == ["right"] * 6


def test_a_run_that_meets_the_step_limit_says_so(report):
    runs = select(report, "mec", bound=1.5, cells=5000)
    assert {(run["steps"], run["ending"]) for run in runs} == {(560, "unfinished")}


def test_the_inconsistent_error_follows_the_predicted_law(report):
    *splittings, dykstra = select(report, "mec-errors", bound=1.5, cells=5000, step=108)
    assert [row["control_error"] / row["predicted"] for row in splittings] == pytest.approx(
        [1] * 5, abs=0.05
    )
    assert dykstra["predicted"] is None


def test_the_report_is_saved(report, tmp_path):
    names = {path.name for path in report.save(tmp_path)}
    assert names == {"mec.csv", "mec-grids.csv", "mec-errors.csv", "mec.png"}
