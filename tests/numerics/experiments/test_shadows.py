import csv
from dataclasses import replace
from fractions import Fraction

import pytest

import numerics
from numerics.experiments import examples
from numerics.experiments.console import main
from numerics.experiments.shadows import Study, run_study


def test_two_balls_keeps_the_raw_shadows_apart_from_their_limit():
    report = numerics.run_experiment("two-balls", numerics.ExperimentSettings(digits=12))
    rows = report.tables[0].rows
    assert {row["λ"] for row in rows} == {0.25, 0.5, 0.75, 0.9, 1}
    for row in rows:
        assert 1e-12 < row["raw_distance"] < 1e-5
        assert float(row["fitted_rate"].removeprefix("n^-")) == pytest.approx(3.5, abs=1e-3)
        assert row["digits_of_limit"] == row["digits_as_predicted"] == 12


def test_a_wrong_prediction_shows():
    def perturbed(arithmetic):
        example = examples.line_and_box(arithmetic)
        error = arithmetic.vector([Fraction(2, 10**21), 0])
        return replace(example, solution=example.solution + error)

    study = Study("wrong", "Wrong", perturbed, 50, 30, logarithmic_steps=False)
    for row in run_study(study, numerics.ExperimentSettings()).tables[0].rows:
        assert (row["digits_of_limit"], row["digits_as_predicted"]) == (30, 20)


def test_line_and_box_as_a_script(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["line_and_box", "--out", str(tmp_path)])
    main("line-and-box")
    assert "match it to 50 digits" in capsys.readouterr().out
    with (tmp_path / "line-and-box.csv").open(encoding="utf-8") as file:
        rates = {row["λ"]: row["fitted_rate"] for row in csv.DictReader(file)}
    assert (rates["0.25"], rates["1.0"]) == ("0.7500^n", "exact from step 1")
    assert len([*tmp_path.glob("*.png")]) == 2
