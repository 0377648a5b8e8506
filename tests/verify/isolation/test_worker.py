import mmap
import os
import signal
import time
from functools import partial

import psutil
import pytest

from numerics.errors import InputError
from verify.isolation import Limits, Stopped, run_isolated
from verify.isolation.worker import CAN_FORK, Worker

# Built-ins only, so that a new interpreter can unpickle them. Neither returns to Python.
ENDLESS = partial(sum, range(10**18))
GREEDY = partial(list, range(10**9))
WAYS = [True, False] if CAN_FORK else [False]


@pytest.fixture(autouse=True)
def _no_process_is_left():
    before = set(psutil.Process().children())
    yield
    assert set(psutil.Process().children()) <= before


@pytest.mark.parametrize("fork", WAYS)
def test_a_large_result_comes_back(fork):
    assert run_isolated(partial(bytes, 10**6), Limits(), fork=fork) == bytes(10**6)


@pytest.mark.parametrize("fork", WAYS)
@pytest.mark.parametrize(
    ("job", "limits", "cause"),
    [
        (ENDLESS, Limits(seconds=0.1), "time limit of 0.1 s"),
        (GREEDY, Limits(megabytes=50), "memory limit of 50 MB"),
        (partial(divmod, 1, 0), Limits(), "internal error: ZeroDivisionError"),
        (partial(os._exit, 7), Limits(), "crashed"),
    ],
    ids=["time", "memory", "error", "crash"],
)
def test_a_job_that_goes_wrong_is_stopped_with_the_reason(job, limits, cause, fork):
    with pytest.raises(Stopped, match=cause):
        run_isolated(job, limits, fork=fork)


@pytest.mark.skipif(not CAN_FORK, reason="the jobs are closures")
class TestForks:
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

    def test_leaving_the_block_ends_the_job(self):
        with Worker(ENDLESS, Limits()) as worker:
            assert not worker.finished()
        with pytest.raises(Stopped, match="cancelled"):
            worker.result()


@pytest.mark.parametrize("seconds", [0, -1, float("nan"), float("inf"), "5", None])
def test_a_time_limit_is_a_positive_number(seconds):
    with pytest.raises(InputError, match="timeout"):
        Limits(seconds)
