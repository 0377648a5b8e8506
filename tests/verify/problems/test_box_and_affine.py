"""The sample problems through the command, against their known answers."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[2] / "samples" / "problems"


@pytest.mark.parametrize("name", ["stall.toml", "box_3x12.toml", "box_8x40.toml"])
def test_they_match_to_100_digits_and_exactly(run_command, name):
    def solve(*options):
        run = run_command("solve", SAMPLES / name, "--json", *options)
        assert run.code == 0, run.err
        return json.loads(run.out)

    expected = json.loads((SAMPLES / "expected.json").read_text())[name]
    exact, rounded = solve("--exact"), solve("--digits", "100")
    assert exact["status"] == rounded["status"] == expected["status"]
    assert (exact["certificate"], rounded["digits"]) == ("exact", 100)
    assert rounded["certificate"] in ("exact", "enclosure")
    for key in ("solution", "gap"):
        assert exact[key] == expected[key]
        for found, true in zip(rounded[key], expected[key], strict=True):
            assert abs(Fraction(found) - Fraction(true)) <= Fraction(1, 10**100)
