"""A picture of a solved two-operator problem."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from numerics.drawing.figures import BLUE, RED, new_figure, result_title, save_figure
from numerics.drawing.plane import draw_splitting, floats
from numerics.errors import InputError
from numerics.iterations import Step, douglas_rachford, gap_from_difference
from numerics.normal.problem import Problem, Recipe
from numerics.result import Result

_STEPS_DRAWN = 8
_STEPS_MEASURED = 300
_LARGEST = 1e150
_SMALLEST_ERROR = 1e-16


def save_picture(recipe: Recipe, result: Result, path: Path) -> None:
    """Plot how Douglas–Rachford approaches the answer and, in the plane, its first steps."""
    instance = Problem(recipe).at(40)
    half = instance.arithmetic.number(Fraction(1, 2))
    run = douglas_rachford(instance.a, instance.b, instance.start, half)
    steps = list(islice(run, _STEPS_MEASURED))
    shown = [steps[0].governing, steps[-1].governing, steps[-1].shadow, result.solution or ()]
    if any(abs(entry) > _LARGEST for vector in shown for entry in vector):
        raise InputError("the numbers in this problem are too large to draw")
    planar = len(result.gap) == 2
    figure = new_figure(10 if planar else 6, 4.5, dpi=150)
    panels = figure.subplots(1, 1 + planar, squeeze=False)[0]
    if planar:
        operators = instance.a, instance.b
        draw_splitting(panels[0], operators, steps[:_STEPS_DRAWN], result.solution, result.gap)
    _draw_errors(panels[-1], steps, result)
    figure.suptitle(result_title(result))
    figure.legend(loc="outside lower center", ncols=5 if planar else 2, frameon=False)
    save_figure(figure, path)


def _draw_errors(axes: Axes, steps: Sequence[Step], result: Result) -> None:
    curves = [
        ("error of $x_n - x_{n+1}$", RED, "-", [*map(gap_from_difference, steps)], result.gap)
    ]
    if result.solution is not None:
        shadows = [step.shadow for step in steps]
        curves.append(("distance of the shadow", BLUE, "--", shadows, result.solution))
    for label, colour, line, estimates, limit in curves:
        errors = [np.linalg.norm(floats(estimate) - floats(limit)) for estimate in estimates]
        counts = np.arange(1, len(steps) + 1)
        axes.loglog(counts, np.maximum(errors, _SMALLEST_ERROR), line, color=colour, label=label)
    axes.set(xlabel="step, from 1", ylabel=f"distance from the answer, down to {_SMALLEST_ERROR}")
