"""A worker in a new interpreter. Its job arrives on standard input."""

import os
import pickle
import sys
import threading
from typing import NoReturn

from verify.isolation.child import work


def _serve() -> NoReturn:
    def leave_with_caller() -> None:
        os.read(0, 1)  # Returns when the caller's end of the pipe closes.
        os._exit(1)

    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    job, limits, parent = pickle.load(sys.stdin.buffer)
    threading.Thread(target=leave_with_caller, daemon=True).start()
    work(job, limits, answer, parent)


if __name__ == "__main__":
    _serve()
