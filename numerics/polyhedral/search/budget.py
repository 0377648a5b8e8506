"""Count iterations, watch the clock and report progress."""

import time

from numerics.polyhedral.search.types import Options, Progress


class Budget:
    """What the search has spent. `limit` is empty until a limit is reached, and then names it."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._started = time.monotonic()
        self.stage = "gap"
        self.iterations = 0
        self.limit = ""

    def spend(self) -> bool:
        """Count one iteration, if the limits allow one more."""
        most, seconds = self._options.max_iterations, self._options.time_limit
        if most is not None and self.iterations >= most:
            self.limit = f"the limit of {most} iterations was reached"
        elif seconds is not None and time.monotonic() - self._started >= seconds:
            self.limit = "the time limit was reached"
        else:
            self.iterations += 1
        return not self.limit

    def report(self, residual: float) -> None:
        if self._options.progress is not None:
            self._options.progress(Progress(self.stage, self.iterations, residual))
