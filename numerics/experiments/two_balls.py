"""Example 4.5: a rotation on the unit disc, and a constant on a disc that does not meet it."""

from numerics.experiments import examples
from numerics.experiments.console import main
from numerics.experiments.shadows import Study, run_study, wanted_digits
from numerics.experiments.study import ExperimentSettings, Report


def run(settings: ExperimentSettings) -> Report:
    digits = wanted_digits(settings)
    steps = max(500, 40 * digits)
    study = Study(
        "two-balls", "Two balls", examples.two_balls, steps, digits, logarithmic_steps=True
    )
    return run_study(study, settings)


if __name__ == "__main__":
    main("two-balls")
