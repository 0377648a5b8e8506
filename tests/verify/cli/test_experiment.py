import pytest


def test_an_experiment_prints_its_table_and_writes_its_files(run_command, tmp_path):
    run = run_command("experiment", "line-and-box", "--digits", 20, "--out", tmp_path / "new")
    assert run.code == 0
    assert "match it to 20 digits" in run.out
    assert (
        sorted(path.suffix for path in (tmp_path / "new").iterdir()) == [".csv"] * 2 + [".png"] * 2
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["two-ball"], "two-balls"),
        (["two-balls", "--digits", 0], "from 1 to 200 digits"),
        (["rate", "--digits", 5], "its own precision"),
    ],
)
def test_a_bad_request_names_its_cause(run_command, tmp_path, arguments, cause):
    run = run_command("experiment", *arguments, "--out", tmp_path)
    assert run.code == 2
    assert cause in " ".join(run.err.split())
