"""Run functions in worker processes, under time and memory limits that always hold.

SymPy and Z3 cannot be interrupted reliably, so a job that passes a limit is killed. Each job has
a process of its own, so nothing that it leaves in a cache reaches the next one. On Linux that is
a fork, which costs milliseconds once the caller has imported what the job needs. Elsewhere
forking is unsafe or missing: a new interpreter starts, and the job must be picklable.
"""

from verify.isolation.limits import DEFAULT_SECONDS, Limits, Stopped
from verify.isolation.pool import Task, as_completed, isolated, run_isolated

__all__ = [
    "DEFAULT_SECONDS",
    "Limits",
    "Stopped",
    "Task",
    "as_completed",
    "isolated",
    "run_isolated",
]
