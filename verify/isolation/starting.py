"""Choose how a worker starts.

The server could do for every caller on Linux, but it imports the language a second time, which
makes `resolvent check` a fifth slower on one claim. A new interpreter takes seconds for each job.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from enum import Enum
from importlib import import_module
from typing import IO

import psutil

from verify.isolation.limits import Limits
from verify.isolation.processes import Forked, Process, Spawned


class StartMethod(Enum):
    FORK = "a fork of the caller, which costs milliseconds"
    SERVER = "a fork of a server process, which has no threads"
    SPAWN = "a new interpreter, which imports everything anew"


def start_method() -> StartMethod:
    """A fork inherits the locks of other threads, BLAS's too, but not the threads to free them."""
    if sys.platform != "linux":
        return StartMethod.SPAWN
    return StartMethod.FORK if psutil.Process().num_threads() == 1 else StartMethod.SERVER


def preload(*modules: str) -> None:
    """Import once, and not in every worker. If that fails, the worker will say why."""
    if start_method() is StartMethod.FORK:
        for module in modules:
            with suppress(ImportError):
                import_module(module)
    # The import itself may have started threads.
    if start_method() is StartMethod.SERVER:
        from verify.isolation import client

        for module in modules:
            client.preload(module)


def start(job: Callable[[], object], limits: Limits, answer: IO[bytes]) -> Process:
    match start_method():
        case StartMethod.FORK:
            return Forked(job, limits, answer)
        case StartMethod.SERVER:
            from verify.isolation import client

            return client.Served(job, limits, answer)
        case StartMethod.SPAWN:
            return Spawned(job, limits, answer)
