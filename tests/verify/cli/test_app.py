"""What only a real process shows."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

# The command, with a prover that never returns.
STUCK = """
import signal, sys, time, types
from verify.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.modules["verify.decision"] = types.SimpleNamespace(decide=lambda claim: time.sleep(300))
main()
"""
HELP = """
import sys
from verify.cli import main
try:
    main(["--help"])
finally:
    print([name for name in ("sympy", "matplotlib", "z3", "scipy") if name in sys.modules])
"""
VERSION = [sys.executable, "-c", "from verify.cli import main; main()", "--version"]


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_help_needs_no_heavy_library():
    run = subprocess.run([sys.executable, "-c", HELP], capture_output=True, check=True)
    assert b"check" in run.stdout
    assert run.stdout.splitlines()[-1] == b"[]"


@pytest.mark.skipif(sys.platform != "linux", reason="only a fork inherits the stuck prover")
@pytest.mark.parametrize(("name", "code"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGKILL", -9)])
def test_an_interrupted_check_leaves_no_process_and_no_file(tmp_path, name, code):
    (tmp_path / "a.toml").write_text('[[claim]]\ndim = 1\nstatement = "1 > 0"\n' * 3)
    arguments = ["check", "a.toml", "--timeout", "30", "--html", "page.html"]
    with subprocess.Popen(
        [sys.executable, "-c", STUCK, *arguments], cwd=tmp_path, stderr=subprocess.PIPE
    ) as command:
        workers = wait_for(psutil.Process(command.pid).children)
        command.send_signal(getattr(signal, name))
        assert b"Traceback" not in command.communicate(timeout=60)[1]
    assert command.returncode == code
    wait_for(lambda: all(map(has_ended, workers)))
    assert list(tmp_path.iterdir()) == [tmp_path / "a.toml"]


def test_a_closed_pipe_is_no_refutation():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        run = subprocess.run(VERSION, stdout=pipe, stderr=subprocess.PIPE, check=False)
    assert (run.returncode, run.stderr) == (141, b"")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_named():
    with Path("/dev/full").open("wb") as full:
        run = subprocess.run(VERSION, stdout=full, stderr=subprocess.PIPE, check=False)
    assert run.returncode == 2
    assert run.stderr == b"error: the output cannot be written: No space left on device\n"


def test_a_crash_is_no_refutation(run_command, monkeypatch):
    monkeypatch.setattr("verify.problems.kinds.read_problem", lambda path: 1 / 0)
    run = run_command("solve", "problem.toml")
    assert run.code == 70
    assert "ZeroDivisionError" in run.err
