"""A worker as its caller sees it: start it, watch its limits, and read its answer."""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Generic, TypeVar

import psutil

from verify.isolation.child import work
from verify.isolation.limits import MEGABYTE, Limits, Stopped

T = TypeVar("T")

CAN_FORK = sys.platform == "linux"
_STARTUP_SECONDS = 5.0  # for a new interpreter's imports


class Worker(Generic[T]):
    """One running job. Ask `finished` often, since that is what watches the limits."""

    def __init__(self, job: Callable[[], T], limits: Limits, *, fork: bool = CAN_FORK) -> None:
        self._limits = limits
        # A file, unlike a pipe, never makes the worker wait for its caller.
        self._answer = tempfile.TemporaryFile()  # noqa: SIM115
        self._ceiling = limits.megabytes * MEGABYTE
        if fork:
            self._ceiling += _memory(psutil.Process())
        self._deadline = time.monotonic() + limits.seconds + (0 if fork else _STARTUP_SECONDS)
        self._process = (_fork if fork else _spawn)(job, limits, self._answer)
        self._killed_because = ""
        self._status: int | None = None
        self._ended = False

    def __enter__(self) -> "Worker[T]":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def finished(self) -> bool:
        if not self._ended:
            with suppress(psutil.TimeoutExpired):
                self._status, self._ended = psutil.Process.wait(self._process, 0), True
        if not self._ended:
            with suppress(psutil.NoSuchProcess):
                if time.monotonic() > self._deadline:
                    self._kill(self._limits.out_of_time)
                elif _memory(self._process) > self._ceiling:
                    self._kill(self._limits.out_of_memory)
        return self._ended

    def result(self) -> T:
        if self._killed_because:
            raise Stopped(self._killed_because)
        if sys.platform != "win32" and self._status == -signal.SIGALRM:
            raise Stopped(self._limits.out_of_time)
        self._answer.seek(0)
        try:
            failure, value = pickle.load(self._answer)
        except (EOFError, pickle.UnpicklingError):
            ending = getattr(self._status, "name", f"exit status {self._status}")
            raise Stopped(f"the worker process crashed ({ending})") from None
        if failure:
            raise Stopped(failure)
        return value

    def close(self) -> None:
        if not self._ended:
            self._kill("the job was cancelled")
        if isinstance(self._process, psutil.Popen):
            self._process.communicate()
        self._answer.close()

    def _kill(self, reason: str) -> None:
        with suppress(psutil.NoSuchProcess):
            self._process.kill()
            psutil.Process.wait(self._process)
        self._killed_because, self._ended = reason, True


def _memory(process: psutil.Process) -> int:
    """Resident bytes, without those of libraries, which a fork maps again only as it needs them."""
    usage = process.memory_info()
    return usage.rss - getattr(usage, "shared", 0)


def _fork(job: Callable[[], object], limits: Limits, answer: IO[bytes]) -> psutil.Process:
    parent = os.getpid()
    # Ctrl-C must wait: Python drops an exception in its fork hooks, and the child could unwind
    # into the caller's code.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
    child = 0
    try:
        try:
            child = os.fork()
            if child == 0:
                work(job, limits, answer, parent)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return psutil.Process(child)
    except BaseException:
        if child:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
        raise


def _spawn(job: Callable[[], object], limits: Limits, answer: IO[bytes]) -> psutil.Process:
    # Not multiprocessing, which would run the user's script again and refuses to nest.
    request = pickle.dumps((job, limits, os.getpid()))
    process = psutil.Popen(
        [sys.executable, "-P", "-m", "verify.isolation"],
        stdin=subprocess.PIPE,
        stdout=answer,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    process.stdin.write(request)
    process.stdin.flush()
    return process
