"""Show on standard error that a long solve is alive."""

import math
import sys
import time
from collections.abc import Callable


class ProgressLines:
    """Prints a line every few seconds, so a short solve prints nothing."""

    def __init__(self, every: float = 3.0, clock: Callable[[], float] = time.monotonic) -> None:
        self._every, self._clock = every, clock
        self._start = self._last = clock()

    def __call__(self, stage: str, step: int, residual: float) -> None:
        now = self._clock()
        if now - self._last >= self._every:
            self._last = now
            detail = f", residual {residual:.1e}" if math.isfinite(residual) else ""
            sys.stderr.write(f"{now - self._start:5.0f} s  {stage}: step {step:,}{detail}\n")
