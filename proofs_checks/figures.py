"""The plots of the audit's web page."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numerics

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CAPTIONS = {
    "two-balls": {
        "iterates": "Example 4.5. The governing sequence drifts away while its shadows settle.",
        "errors": "Example 4.5. The error of the shadows falls like a power of n, for every λ.",
    },
    "line-and-box": {
        "iterates": "Example 5.6. The two shadows end one gap apart.",
        "errors": "Example 5.6. Here the error falls geometrically.",
    },
}


def figures() -> Iterator[tuple["Figure", str]]:
    for name, captions in _CAPTIONS.items():
        drawn = numerics.run_experiment(name, numerics.ExperimentSettings(digits=12)).figures
        for kind, caption in captions.items():
            yield drawn[f"{name}-{kind}"], caption
