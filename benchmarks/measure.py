"""Time a computation, and print Markdown tables."""

import math
import time
from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def timed(work: Callable[[], T], repeats: int = 5, patience: float = 0.5) -> tuple[T, float]:
    """The result and the least CPU time of a run. Repeats stop after `patience` seconds."""
    least, first = math.inf, time.process_time()
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        least = min(least, time.process_time() - start)
        if time.process_time() - first > patience:
            break
    return result, least


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.{1 if seconds < 0.1 else 0}f}"


def print_table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """Each row is printed as soon as it is computed."""
    header = list(header)
    _print_row(header)
    _print_row(["---"] * len(header))
    for row in rows:
        _print_row(row)
    print()


def _print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
