import numpy as np
import pytest

import numerics
from numerics.experiments import curves
from numerics.experiments.cases import Case

CASE = Case("box", 10, 100)
GAMMAS = 60  # more than one batch


@pytest.fixture(scope="module")
def report():
    return curves.run(numerics.ExperimentSettings(), [CASE], GAMMAS)


def plain_run(gamma, relaxation, tolerance):
    """Algorithm 1, one vector at a time, with the projection of Example 5.8(vii)."""
    instance = CASE.instance()
    inverse = instance.L.T @ np.linalg.inv(instance.L @ instance.L.T)
    x, previous = np.zeros(CASE.columns), np.inf
    for step in range(1, 100_000):
        shadow = np.clip(gamma * x + (1 - gamma) * 5, 2, 10)
        if np.abs(shadow - previous).max() <= tolerance:
            return step, shadow
        reflected, previous = 2 * shadow - x, shadow
        partner = reflected - inverse @ (instance.L @ reflected - instance.b)
        x = x + 2 * relaxation * (partner - shadow)
    raise AssertionError("no stop")


def test_each_point_is_what_a_plain_loop_gives(report):
    points = report.tables[0].rows
    assert len(points) == 5 * GAMMAS
    _, solution = plain_run(0.5, 0.5, 1e-12)
    sample = [point for point in points[::-7] if point["γ"] > 0.2]
    for point in sample:
        steps, shadow = plain_run(point["γ"], point["λ"], 1e-8)
        assert point["steps"] == steps
        assert point["ending"] == ("wrong" if np.abs(shadow - solution).max() > 1e-4 else "right")
    assert {point["ending"] for point in sample} == {"right", "wrong"}


def test_the_best_gamma_passes_over_quick_wrong_stops(report):
    points, best = (table.rows for table in report.tables)
    assert min(point["steps"] for point in points) == 2
    for row in best:
        assert row["γ"] == pytest.approx(0.65, abs=0.15)  # The choice of Table 2.
        assert row["steps"] > 20


def test_a_size_that_the_paper_lacks_is_drawn_and_saved(tmp_path):
    report = curves.run(numerics.ExperimentSettings(), [Case("orthant", 4, 6)], 5)
    assert report.tables[1].rows[0]["published_γ"] is None
    assert [path.name for path in report.save(tmp_path)] == [
        "curves.csv",
        "curves-best.csv",
        "curves.png",
    ]


def test_a_dask_cluster_gives_the_same_curves(report):
    distributed = pytest.importorskip("distributed")
    progress = []
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=False,
            protocol="tcp",
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # Else port 8787 is taken.
        ) as cluster,
        distributed.Client(cluster) as client,
        distributed.get_task_stream(client) as tasks,
    ):
        settings = numerics.ExperimentSettings(
            executor=client.get_executor(), progress=lambda *state: progress.append(state)
        )
        shared = curves.run(settings, [CASE], GAMMAS)
    assert shared.tables[1] == report.tables[1]
    assert progress[-1] == ("batches of γ", 10, 10)
    assert len(tasks.data) >= 10
