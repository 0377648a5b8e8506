"""Workers that the server forks, as their caller sees them."""

import atexit
import os
import selectors
import socket
import subprocess
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import IO

import psutil

from verify.isolation.limits import Limits, Stopped
from verify.isolation.processes import Process, private_memory
from verify.isolation.request import interpreter, write_request
from verify.isolation.server import INTEGER, PRELOAD, RUN

_REPLY_SECONDS = 60.0  # for the server's imports, from a cold disk


class Served(Process):
    """A fork of the server."""

    def __init__(self, job: Callable[[], object], limits: Limits, answer: IO[bytes]) -> None:
        server = _running_server()
        self._inherited = private_memory(psutil.Process(server.process.pid))
        self._report = server.send(RUN, job, limits, answer)
        worker = _read(self._report)
        if worker is None:
            self._report.close()
            raise Stopped("the process that starts workers does not answer")
        with suppress(psutil.NoSuchProcess):  # It may have ended already.
            self._worker = psutil.Process(worker)

    def has_ended(self, *, wait: bool = False) -> bool:
        if not self._report.closed and (wait or _is_readable(self._report, 0)):
            with self._report:
                self.status = _read(self._report)
        return self._report.closed


def preload(module: str) -> None:
    """Have the server import a module."""
    server = _running_server()
    if module not in server.modules:
        job = partial(import_module, module)
        with (
            tempfile.TemporaryFile() as unused,
            server.send(PRELOAD, job, Limits(), unused) as done,
        ):
            _read(done)
        server.modules.add(module)


class _Server:
    def __init__(self) -> None:
        self.modules: set[str] = set()
        self.orders, far_end = socket.socketpair()
        command, environment = interpreter("server")
        with far_end:
            self.process = subprocess.Popen(
                command,
                stdin=far_end.fileno(),
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=environment,
                start_new_session=True,  # Ctrl-C is for the caller, who may want to go on.
            )

    def send(
        self, order: bytes, job: Callable[[], object], limits: Limits, answer: IO[bytes]
    ) -> IO[bytes]:
        """Return the pipe for the report. Each order has its own, so threads need no turns."""
        with write_request(job, limits) as request:
            report, far_end = os.pipe()
            with suppress(ConnectionError):  # The server is gone, and so the report is empty.
                socket.send_fds(self.orders, [order], [request.fileno(), answer.fileno(), far_end])
            os.close(far_end)
        return os.fdopen(report, "rb", buffering=0)


_server: _Server | None = None
_starting = threading.Lock()


def _running_server() -> _Server:
    global _server
    with _starting:
        if _server is None or _server.process.poll() is not None:
            _stop_server()
            _server = _Server()
        return _server


@atexit.register
def _stop_server() -> None:
    if _server is not None:
        _server.orders.close()
        _server.process.kill()
        _server.process.wait()


def _disown_server() -> None:
    """A fork of the caller must neither stop its parent's server nor keep it alive."""
    global _server, _starting
    if _server is not None:
        _server.orders.close()
        _server.process.returncode = 0
    _server, _starting = None, threading.Lock()


os.register_at_fork(after_in_child=_disown_server)


def _read(report: IO[bytes]) -> int | None:
    """The next integer, or None if the server is gone or silent."""
    data = report.read(INTEGER.size) if _is_readable(report, _REPLY_SECONDS) else b""
    return INTEGER.unpack(data)[0] if data else None


def _is_readable(report: IO[bytes], seconds: float) -> bool:
    with selectors.PollSelector() as selector:  # select() fails in a process with many files
        selector.register(report, selectors.EVENT_READ)
        return bool(selector.select(seconds))
