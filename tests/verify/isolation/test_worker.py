import mmap
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

import verify
from numerics.errors import InputError
from verify.isolation import Limits, Stopped, if_stopped, isolated, run_isolated
from verify.isolation.starting import StartMethod

# Neither returns to Python.
ENDLESS = partial(sum, range(10**18))
GREEDY = partial(list, range(10**9))


@pytest.mark.usefixtures("start_method")
class TestEveryStartMethod:
    def test_a_large_result_comes_back(self):
        assert run_isolated(partial(bytes, 10**6), Limits()) == bytes(10**6)

    @pytest.mark.parametrize(
        ("job", "limits", "cause"),
        [
            (ENDLESS, Limits(seconds=0.1), "time limit of 0.1 s"),
            (GREEDY, Limits(megabytes=50), "memory limit of 50 MB"),
            (partial(divmod, 1, 0), Limits(), "internal error: ZeroDivisionError"),
            (partial(os._exit, 7), Limits(), r"crashed \(exit status 7"),
        ],
        ids=["time", "memory", "error", "crash"],
    )
    def test_a_job_that_goes_wrong_is_stopped_with_the_reason(self, job, limits, cause):
        with pytest.raises(Stopped, match=cause):
            run_isolated(job, limits)

    def test_a_limit_names_what_it_interrupted(self):
        def job(seconds):
            with if_stopped(" while asleep"):
                with if_stopped(" while dozing off"):
                    pass
                time.sleep(seconds)
            return "awake"

        assert run_isolated(partial(job, 0), Limits()) == "awake"
        with pytest.raises(Stopped, match=r"limit of 0\.5 s was reached while asleep$"):
            run_isolated(partial(job, 60), Limits(seconds=0.5))

    def test_memory_that_grows_slowly_is_limited_too(self):
        def hoard():
            kept = mmap.mmap(-1, 75 * 2**20, flags=mmap.MAP_PRIVATE)
            for _ in range(75):
                kept.write(b"x" * 2**20)
            time.sleep(60)

        with pytest.raises(Stopped, match="memory limit"):
            run_isolated(hoard, Limits(megabytes=50))

    def test_a_job_that_disarms_the_alarm_is_killed_all_the_same(self):
        def stubborn():
            signal.signal(signal.SIGALRM, signal.SIG_IGN)
            time.sleep(60)

        with pytest.raises(Stopped, match="time limit"):
            run_isolated(stubborn, Limits(seconds=0.2))

    def test_what_a_job_prints_is_not_seen(self, capfd):
        assert run_isolated(partial(os.write, 1, b"noise"), Limits()) == 5
        assert capfd.readouterr().out == ""

    def test_closing_the_task_ends_the_job(self):
        run_isolated(int, Limits())  # The server, if there is one, stays.
        before = set(psutil.Process().children(recursive=True))
        task = isolated(ENDLESS, Limits())
        next(task)
        workers = set(psutil.Process().children(recursive=True)) - before
        task.close()
        assert workers
        assert not any(worker.is_running() for worker in workers)

    def test_a_job_sees_the_present_folder_and_environment(self, monkeypatch, tmp_path):
        run_isolated(int, Limits())
        monkeypatch.chdir(tmp_path)
        monkeypatch.setenv("COLOUR", "red")
        seen = run_isolated(lambda: (Path.cwd(), os.environ["COLOUR"]), Limits())
        assert seen == (tmp_path, "red")

    def test_claims_are_checked_with_a_path_object_among_the_import_paths(self, monkeypatch):
        monkeypatch.setattr(sys, "path", [*sys.path, Path("plugins")])
        keys = {"dim": "any", "vectors": ["x", "y"], "monotone": ["A"]}
        claim = verify.claim(statement="norm(J(A)(x) - J(A)(y)) <= norm(x - y)", **keys)
        assert verify.check(claim).verdict == "proved"

    def test_a_long_iteration_reaches_the_worker(self):
        steps = ["x(0) = y", "x(k + 1) = x(k) - (x(k) + 2*(x(k) - y))/4"]
        claim = verify.claim(dim="any", vectors=["y"], let=steps, statement="x(100) = y")
        assert run_isolated(partial(getattr, claim, "vectors"), Limits()) == ("y",)


@pytest.mark.parametrize("start_method", [StartMethod.SPAWN], indirect=True)
def test_the_memory_of_an_interpreter_behind_a_launcher_counts(start_method):
    hoard = "import time; kept = b'x' * 80 * 2**20; time.sleep(60)"
    with pytest.raises(Stopped, match="memory limit"):
        run_isolated(partial(subprocess.run, [sys.executable, "-c", hoard]), Limits(megabytes=60))


@pytest.mark.parametrize("seconds", [0, -1, float("nan"), float("inf"), "5", None])
def test_a_time_limit_is_a_positive_number(seconds):
    with pytest.raises(InputError, match="timeout"):
        Limits(seconds)
