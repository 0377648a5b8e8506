"""Run functions in worker processes, under time and memory limits that always hold.

SymPy and Z3 cannot be interrupted reliably, so a job that passes a limit is killed. Each job has
a process of its own, so nothing that it leaves in a cache reaches the next one. `StartMethod`
lists the ways in which that process starts.
"""

from verify.isolation.child import if_stopped
from verify.isolation.limits import DEFAULT_SECONDS, Limits, Stopped, Unsendable
from verify.isolation.pool import as_completed, in_order, run_isolated
from verify.isolation.starting import preload
from verify.isolation.worker import Task, isolated

__all__ = [
    "DEFAULT_SECONDS",
    "Limits",
    "Stopped",
    "Task",
    "Unsendable",
    "as_completed",
    "if_stopped",
    "in_order",
    "isolated",
    "preload",
    "run_isolated",
]
