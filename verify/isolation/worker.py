"""A worker as its caller sees it: start it, watch its limits, and read its answer."""

import pickle
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Generator
from typing import IO, Any, TypeVar

from verify.isolation.limits import MEGABYTE, Limits, Stopped
from verify.isolation.processes import Process
from verify.isolation.starting import start

T = TypeVar("T")

# A task yields while its worker runs, and returns its result. Closing it ends the worker.
Task = Generator[None, None, T]


def isolated(job: Callable[[], T], limits: Limits) -> Task[T]:
    """The task that returns `job()`, or raises Stopped if it passes a limit, raises or crashes."""
    # A file, unlike a pipe, never makes the worker wait for its caller.
    with tempfile.TemporaryFile() as file:
        process = start(job, limits, file)
        try:
            breach = yield from _watching(process, limits)
        finally:
            process.end()
        remark, answer = _messages(file)
    if breach:
        raise Stopped(breach + remark)
    if answer is None:
        raise Stopped(f"the worker process crashed ({_ending(process.status)})")
    failure, value = answer
    if failure is not None:
        raise failure
    return value


def _watching(process: Process, limits: Limits) -> Task[str | None]:
    """The limit that the process reaches, if it does not end before."""
    deadline = time.monotonic() + limits.seconds + process.startup_seconds
    while not process.has_ended():
        if time.monotonic() > deadline:
            return limits.out_of_time
        if process.memory_taken() > limits.megabytes * MEGABYTE:
            return limits.out_of_memory
        yield
    is_alarmed = sys.platform != "win32" and process.status == -signal.SIGALRM
    return limits.out_of_time if is_alarmed else None


def _messages(file: IO[bytes]) -> tuple[str, tuple[Exception | None, Any] | None]:
    """The last remark of `if_stopped`, and the answer if it was written in full."""
    remark = ""
    file.seek(0)
    try:
        while isinstance(message := pickle.load(file), str):
            remark = message
    except (EOFError, pickle.UnpicklingError):
        return remark, None
    return remark, message


def _ending(status: int | None) -> str:
    if status is None:
        return "exit status unknown"
    return f"exit status {status}" if status >= 0 else signal.strsignal(-status) or "a signal"
