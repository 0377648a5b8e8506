"""`resolvent experiment`."""

from pathlib import Path
from typing import Annotated

import typer

from numerics.experiments.registry import DEFAULT_DIRECTORY, EXPERIMENTS

_CHOICES = "\n\n".join(f"{name}: {summary}" for name, summary in EXPERIMENTS.items())


def experiment(
    name: Annotated[str, typer.Argument(metavar="NAME", help=_CHOICES, show_default=False)],
    digits: Annotated[
        int | None, typer.Option(metavar="N", help="The accuracy to aim for.", show_default=False)
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="Where to write the CSV files and the plots.")
    ] = DEFAULT_DIRECTORY,
) -> None:
    """Reproduce a table or a figure of the paper, or run a study beyond it."""
    from numerics.experiments.console import show_experiment

    show_experiment(name, digits, out)
