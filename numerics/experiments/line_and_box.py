"""Example 5.6: a strongly convex function on a line, and a box that does not meet the line."""

from numerics.experiments import examples
from numerics.experiments.console import main
from numerics.experiments.shadows import Study, run_study, wanted_digits
from numerics.experiments.study import ExperimentSettings, Report

STEPS = 50


def run(settings: ExperimentSettings) -> Report:
    digits = wanted_digits(settings)
    study = Study(
        "line-and-box",
        "Line and box",
        examples.line_and_box,
        STEPS,
        digits,
        logarithmic_steps=False,
    )
    return run_study(study, settings)


if __name__ == "__main__":
    main("line-and-box")
