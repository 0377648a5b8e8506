"""What all plots share."""

from pathlib import Path

from matplotlib.figure import Figure

from numerics.atomic import replacing
from numerics.result import Result

BLUE, ORANGE, GREY, RED = "#1f6fb4", "#e08a1e", "#6b7280", "#c62839"


def new_figure(width: float, height: float, dpi: int = 120) -> Figure:
    return Figure(figsize=(width, height), layout="constrained", dpi=dpi)


def save_figure(figure: Figure, path: Path) -> None:
    with replacing(path) as scratch:
        figure.savefig(scratch)


def result_title(result: Result) -> str:
    return f"{result.status.value}: ‖gap‖ = {float(result.gap_norm):.6g}"
