"""Watch several workers from one thread, since a process that forks should have no others.

The standard pools cannot kill one job. Pebble 5.2 can, but it has no limit on memory, and with
a fresh process for each job it runs the user's script again each time. An empty job took it
125 ms, against 20 ms here.
"""

import os
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing

from verify.isolation.limits import Limits
from verify.isolation.worker import T, Task, isolated

_POLL_SECONDS = 0.004
_MOST_WORKERS = 8  # Each may take its full memory limit.


def run_isolated(job: Callable[[], T], limits: Limits) -> T:
    """Wait for one `isolated` job."""
    ((_, result),) = as_completed([isolated(job, limits)])
    return result


def as_completed(
    tasks: Iterable[Task[T]], workers: int | None = None
) -> Generator[tuple[int, T], None, None]:
    """Run the tasks, `workers` at a time, and yield each one's place and result as it ends."""
    waiting, workers = deque(enumerate(tasks)), workers or _usable_cores()
    running: dict[int, Task[T]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < workers:
                place, task = waiting.popleft()
                running[place] = task
            for place, task in list(running.items()):
                try:
                    next(task)
                except StopIteration as ending:
                    del running[place]
                    yield place, ending.value
                    break
            else:
                time.sleep(_POLL_SECONDS)
    finally:
        for task in running.values():
            task.close()


def in_order(tasks: Sequence[Task[T]], workers: int | None = None) -> Generator[T, None, None]:
    """Run the tasks, `workers` at a time, and yield their results in the order of the tasks."""
    early: dict[int, T] = {}
    with closing(as_completed(tasks, workers)) as arriving:
        for place in range(len(tasks)):
            while place not in early:
                early.update([next(arriving)])
            yield early.pop(place)


def _usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)
