import runpy
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[2] / "examples" / "pyproximal_proxes.py"


def test_huber_and_l0_are_refuted_and_the_norms_confirmed(capsys):
    if pytest.importorskip("pyproximal").__version__ != "0.13.0":
        pytest.skip("the faults are those of PyProximal 0.13.0")
    runpy.run_path(str(EXAMPLE), run_name="__main__")
    out = capsys.readouterr().out
    verdicts = [line.split(" (")[0] for line in out.splitlines() if not line.startswith(" ")]
    assert verdicts == ["confirmed: L1", "confirmed: Euclidean", "refuted: Huber", "refuted: L0"]
    # Huber with a = t = 1 is x/2 up to |x| = 2; L0 keeps x only beyond √2.
    assert "t = 1, a = 1, x = 1.5\n  The code returns 0.5, " in out
    assert "at u = 0.75." in out
    assert "t = 1, a = 1, x = 1.1\n  The code returns 1.1, " in out
