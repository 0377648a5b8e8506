"""Run functions in worker processes, under time and memory limits that always hold.

SymPy and Z3 cannot be interrupted reliably, so a job that passes a limit is killed. Each job has
a process of its own, so nothing that it leaves in a cache reaches the next one. On Linux that is
a fork, which costs milliseconds once the caller has imported what the job needs. Elsewhere
forking is unsafe or missing: a new interpreter starts, and the job must be picklable.
"""

import ctypes
import gc
import math
import numbers
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Any, Generic, NoReturn, TypeVar

import psutil

from numerics.errors import InputError

T = TypeVar("T")

DEFAULT_SECONDS = 30.0
CAN_FORK = sys.platform == "linux"
POLL_SECONDS = 0.004
_STARTUP_SECONDS = 5.0  # for a new interpreter's imports
_MOST_WORKERS = 8  # Each may take its full memory limit.
_LONGEST_ALARM = 1e8
_MEGABYTE = 2**20
_PR_SET_PDEATHSIG = 1


class Stopped(Exception):
    """A job ended without a result. The message says why, in words fit for a verdict."""


@dataclass(frozen=True)
class Limits:
    """Wall-clock time, and the memory that a job may take on top of its caller's."""

    seconds: float = DEFAULT_SECONDS
    megabytes: int = 2048

    def __post_init__(self) -> None:
        if not (isinstance(self.seconds, numbers.Real) and 0 < self.seconds < math.inf):
            raise InputError(f"timeout: {self.seconds!r} is not a positive number of seconds")

    @property
    def out_of_time(self) -> str:
        return f"the time limit of {float(self.seconds):g} s was reached"

    @property
    def out_of_memory(self) -> str:
        return f"the memory limit of {self.megabytes} MB was reached"


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


def run_isolated(job: Callable[[], T], limits: Limits, *, fork: bool = CAN_FORK) -> T:
    """Return `job()`, or raise Stopped if it passes a limit, raises or crashes."""
    with Worker(job, limits, fork=fork) as worker:
        while not worker.finished():
            time.sleep(POLL_SECONDS)
        return worker.result()


class Worker(Generic[T]):
    """One running job. Ask `finished` often, since that is what watches the limits."""

    def __init__(self, job: Callable[[], T], limits: Limits, *, fork: bool = CAN_FORK) -> None:
        self._limits = limits
        # A file, unlike a pipe, never makes the worker wait for its caller.
        self._answer = tempfile.TemporaryFile()  # noqa: SIM115
        self._ceiling = limits.megabytes * _MEGABYTE
        if fork:
            self._ceiling += _memory(psutil.Process())
        self._started = time.monotonic()
        self._deadline = self._started + limits.seconds + (0 if fork else _STARTUP_SECONDS)
        self._process = (_fork if fork else _spawn)(job, limits, self._answer)
        self._killed_because = ""
        self._status: int | None = None
        self._ended = False
        self.seconds = 0.0

    def __enter__(self) -> "Worker[T]":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def finished(self) -> bool:
        if not self._ended:
            self.seconds = time.monotonic() - self._started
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


def _fork(job: Callable[[], Any], limits: Limits, answer: IO[bytes]) -> psutil.Process:
    parent = os.getpid()
    # Ctrl-C must wait: Python drops an exception in its fork hooks, and the child could unwind
    # into the caller's code.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
    child = 0
    try:
        try:
            child = os.fork()
            if child == 0:
                _work(job, limits, answer, parent)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return psutil.Process(child)
    except BaseException:
        if child:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
        raise


def _spawn(job: Callable[[], Any], limits: Limits, answer: IO[bytes]) -> psutil.Process:
    # Not multiprocessing, which would run the user's script again and refuses to nest.
    request = pickle.dumps((job, limits, os.getpid()))
    process = psutil.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=answer,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    process.stdin.write(request)
    process.stdin.flush()
    return process


def _work(job: Callable[[], Any], limits: Limits, answer: IO[bytes], parent: int) -> NoReturn:
    """The life of a worker. It leaves by `os._exit`, to run none of its caller's clean-up."""
    try:
        try:
            _confine(limits, parent)
            message = pickle.dumps(("", job()))
        except MemoryError:
            message = pickle.dumps((limits.out_of_memory, None))
        except BaseException as error:
            cause = f"internal error: {type(error).__name__}: {str(error)[:300]}"
            message = pickle.dumps((cause, None))
        answer.write(message)
        answer.flush()
    finally:
        os._exit(0)


def _confine(limits: Limits, parent: int) -> None:
    """Silence this process, and have the kernel end it if its caller is gone or not looking."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    silence = os.open(os.devnull, os.O_WRONLY)
    os.dup2(silence, 1)
    os.dup2(silence, 2)
    gc.freeze()  # A collection would copy every page that the fork shares.
    sys.setrecursionlimit(max(5000, sys.getrecursionlimit()))
    if sys.platform != "win32":
        for number in (signal.SIGALRM, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, {number})
        signal.setitimer(signal.ITIMER_REAL, min(float(limits.seconds), _LONGEST_ALARM))
    if sys.platform == "linux":
        _confine_on_linux(limits, parent)


def _confine_on_linux(limits: Limits, parent: int) -> None:
    import resource

    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(1)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # Libraries reserve more addresses than they use, so this backstop is twice the limit.
    ceiling = psutil.Process().memory_info().vms + 2 * limits.megabytes * _MEGABYTE
    with suppress(ValueError):  # A lower limit is in force already.
        resource.setrlimit(resource.RLIMIT_AS, (ceiling, ceiling))


def _serve() -> NoReturn:
    def leave_with_caller() -> None:
        os.read(0, 1)  # Returns when the caller's end of the pipe closes.
        os._exit(1)

    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    job, limits, parent = pickle.load(sys.stdin.buffer)
    threading.Thread(target=leave_with_caller, daemon=True).start()
    _work(job, limits, answer, parent)


if __name__ == "__main__":
    _serve()
