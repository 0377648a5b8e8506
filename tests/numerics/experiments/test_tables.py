import csv

import numpy as np
import pytest
from scipy.optimize import nnls

import numerics
from numerics.experiments import tables
from numerics.experiments.cases import CASES, Case

ORTHANT, BOX = Case("orthant", 65, 70), Case("box", 10, 100)
SEEDS = 5


@pytest.fixture(scope="module")
def report():
    return tables.run(numerics.ExperimentSettings(), [ORTHANT, BOX], SEEDS)


def rows_of(report, name):
    return next(table.rows for table in report.tables if table.name == name)


def nearest_by_least_squares(instance):
    """In the orthant, with the rows made orthonormal, the distance from V is a residual."""
    basis, triangle = np.linalg.qr(instance.L.T)
    return nnls(basis.T, np.linalg.solve(triangle.T, instance.b))[0]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.label)
def test_each_case_is_published_and_separated_by_minus_b(case):
    instance = case.instance()
    assert (instance.b @ instance.L <= 0).all()
    assert len(case.published()) == 6


def test_errors_and_wrong_stops_are_those_against_an_independent_solution(report):
    errors = []
    for seed in range(SEEDS):
        instance = Case("orthant", 65, 70, seed).instance()
        run = numerics.printed_splitting(**vars(instance), gamma=0.5, relaxation=0.75)
        errors.append(np.abs(run.solution - nearest_by_least_squares(instance)).max())
    measured = [
        row["solution_error"]
        for row in rows_of(report, "tables-runs")
        if (row["problem"], row["method"]) == (ORTHANT.label, "λ = 0.75")
    ]
    assert measured == pytest.approx(errors, abs=1e-12)
    wrong = sum(error > 1e-4 for error in errors)
    assert rows_of(report, "tables-wrong-stops")[0]["λ = 0.75"] == wrong > 0


def test_the_steps_match_table_2_where_the_problem_is_large_enough_to_be_typical():
    rows = tables.measure(1e-8, Case("box", 500, 1000))
    assert [row["steps"] for row in rows[:6]] == pytest.approx([74, 38, 26, 20, 17, 42], rel=0.15)


def test_dykstra_as_printed_stops_at_once_on_the_box(report):
    assert rows_of(report, "tables-steps")[1]["Dykstra from 0"] == 2
    assert rows_of(report, "tables-wrong-stops")[1]["Dykstra from 0"] == SEEDS


def test_the_saved_table_has_the_published_row_under_the_measured_one(report, tmp_path):
    assert tmp_path / "tables.png" in report.save(tmp_path)
    with (tmp_path / "table-2.csv").open(encoding="utf-8") as file:
        here, paper, *_ = csv.DictReader(file)
    assert ",".join(paper.values()) == (
        "10,100,λ = 0.25,0.65,paper,151,9.44e-08,0.104,2.62e-08,5.16e-08"
    )
    for column in ("objective", "gap_(i)", "gap_(ii)", "solution"):
        assert 0.01 < float(here[column]) / float(paper[column]) < 100


def test_digits_set_the_stopping_tolerance(report):
    finer = tables.run(numerics.ExperimentSettings(digits=11), [BOX], 1)
    assert (
        rows_of(finer, "table-2")[0]["solution"] < 1e-9 < rows_of(report, "table-2")[0]["solution"]
    )
