"""Run an experiment from a terminal, for ``resolvent experiment`` and for ``python -m``."""

import argparse
from pathlib import Path

import rich.box
import rich.table
from rich.console import Console

from numerics.errors import InputError
from numerics.experiments.registry import DEFAULT_DIRECTORY, EXPERIMENTS, run_experiment
from numerics.experiments.study import ExperimentSettings, Table, make_directory
from numerics.progress import progress_bars


def show_experiment(name: str, digits: int | None, directory: Path) -> None:
    """Run with a progress bar, save the files, and print the tables and the notes."""
    if name in EXPERIMENTS:
        make_directory(directory)  # Fail now, and not after minutes of work.
    with progress_bars() as progress:
        report = run_experiment(name, ExperimentSettings(digits=digits, progress=progress))
    paths = report.save(directory)
    console = Console(markup=False, highlight=False)
    if not console.is_terminal:
        console.width = 200
    for table in report.tables:
        if table.title:
            console.print(_rendered(table))
    for note in report.notes:
        console.print(note, soft_wrap=True)
    console.print("Wrote", ", ".join(map(str, paths)), soft_wrap=True)


def main(name: str) -> None:
    """The command line of ``python -m numerics.experiments.NAME``."""
    parser = argparse.ArgumentParser(prog=name, description=EXPERIMENTS[name])
    parser.add_argument("--digits", type=int, metavar="N", help="the accuracy to aim for")
    parser.add_argument(
        "--out", type=Path, default=DEFAULT_DIRECTORY, metavar="DIR", help="where to write files"
    )
    options = parser.parse_args()
    try:
        show_experiment(name, options.digits, options.out)
    except InputError as error:
        parser.error(str(error))


def _rendered(table: Table) -> rich.table.Table:
    shown = rich.table.Table(title=table.title, title_justify="left", box=rich.box.SIMPLE_HEAD)
    for column in table.rows[0]:
        shown.add_column(column.replace("_", " "), justify="right", overflow="fold")
    for row in table.rows:
        shown.add_row(*map(_cell, row.values()))
    return shown


def _cell(value: object) -> str:
    if value is None:
        return "–"
    return f"{value:.4g}" if isinstance(value, float) else str(value)
