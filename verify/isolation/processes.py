"""The process of a worker, as a fork of its caller or as a new interpreter."""

import os
import signal
import subprocess
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from typing import IO

import psutil

from verify.isolation.child import work
from verify.isolation.limits import Limits
from verify.isolation.request import interpreter, write_request


class Process(ABC):
    """What it takes to watch a worker."""

    startup_seconds = 0.0
    status: int | None = None
    _inherited = 0  # bytes
    _worker: psutil.Process | None = None

    @abstractmethod
    def has_ended(self, *, wait: bool = False) -> bool:
        """Whether it is gone, in which case `status` is set if it can be known."""

    def memory_taken(self) -> int:
        """The bytes that the job has added."""
        return sum(map(private_memory, self._family())) - self._inherited

    def end(self) -> None:
        """Kill the process if it still runs, and wait until it is gone."""
        if not self.has_ended():
            for member in self._family():
                with suppress(psutil.NoSuchProcess):
                    member.kill()
            self.has_ended(wait=True)

    def _family(self) -> list[psutil.Process]:
        return [self._worker] if self._worker else []


class Forked(Process):
    """A fork of this process, which must have no other thread."""

    _worker: psutil.Process

    def __init__(self, job: Callable[[], object], limits: Limits, answer: IO[bytes]) -> None:
        self._inherited = private_memory(psutil.Process())
        self._worker = psutil.Process(fork(job, limits, answer))

    def has_ended(self, *, wait: bool = False) -> bool:
        try:
            self.status = self._worker.wait(None if wait else 0)  # psutil remembers it.
        except psutil.TimeoutExpired:
            return False
        return True


class Spawned(Process):
    """A new interpreter. On Windows it may be the child of a launcher, so all its kin count."""

    startup_seconds = 5.0

    def __init__(self, job: Callable[[], object], limits: Limits, answer: IO[bytes]) -> None:
        command, environment = interpreter("spawned")
        with write_request(job, limits) as request:
            self._process = subprocess.Popen(
                command, stdin=request, stdout=answer, stderr=subprocess.DEVNULL, env=environment
            )

    def has_ended(self, *, wait: bool = False) -> bool:
        self.status = self._process.wait() if wait else self._process.poll()
        return self.status is not None

    def _family(self) -> list[psutil.Process]:
        try:
            first = psutil.Process(self._process.pid)
            return [*first.children(recursive=True), first]
        except psutil.NoSuchProcess:
            return []


def private_memory(process: psutil.Process) -> int:
    """Resident bytes, without those of libraries, which a fork maps again only as it needs them."""
    try:
        usage = process.memory_info()
    except psutil.NoSuchProcess:
        return 0
    return usage.rss - getattr(usage, "shared", 0)


def fork(job: Callable[[], object], limits: Limits, answer: IO[bytes]) -> int:
    """Start the job in a fork, and return its process id."""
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
        return child
    except BaseException:
        if child:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
        raise
