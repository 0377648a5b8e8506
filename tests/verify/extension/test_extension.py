"""A new function, or a new set, is one entry of the registry."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import verify

HERE = Path(__file__).parent


def test_every_stage_knows_a_function_and_a_set_from_their_entries_alone(tmp_path):
    # The stages build their tables as they are imported, so the entries go into a copy.
    copy = shutil.copytree(Path(verify.__file__).parent, tmp_path / "verify")
    for module, addition in (("functions", "new_function"), ("sets", "new_set")):
        path = copy / "language" / "registry" / f"{module}.py"
        opening = "_DEFINITIONS = (\n"
        extended = f"from {addition} import ENTRY\n{opening}    ENTRY,\n"
        path.write_text(path.read_text("utf-8").replace(opening, extended), "utf-8")
    paths = os.pathsep.join(map(str, [tmp_path, HERE, *sys.path]))
    run = subprocess.run(
        [sys.executable, HERE / "stages.py"],
        env={**os.environ, "PYTHONPATH": paths},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert run.returncode == 0, run.stderr
