"""`resolvent solve`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from numerics.errors import InputError
from verify.cli.exits import ExitCode


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


def solve(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A problem (TOML) or a model (.mps, .lp, .gz).")
    ],
    digits: Annotated[int | None, _option("N", "Give this many correct digits.")] = None,
    exact: Annotated[bool, typer.Option("--exact", help="Give fractions.")] = False,
    plot: Annotated[Path | None, _option("FILE", "Draw a picture (.png, .svg, .pdf).")] = None,
    write: Annotated[
        Path | None, _option("FILE", "Write the relaxed model (.mps, .lp) or vectors (.csv).")
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    weight: Annotated[
        list[str] | None, _option("NAME=W", "Count these squared shifts W times.")
    ] = None,
    hold: Annotated[list[str] | None, _option("NAME", "Keep these bounds fixed.")] = None,
    method: Annotated[
        str | None, _option("METHOD", "auto (the default), dr, pr, dykstra or interior.")
    ] = None,
    gamma: Annotated[float | None, _option("G", "γ in (0, 1) for dr and pr.")] = None,
    relaxation: Annotated[float | None, _option("L", "λ in (0, 1] for dr.")] = None,
    max_iterations: Annotated[int | None, _option("N", "Stop after N steps.")] = None,
    time_limit: Annotated[float | None, _option("SECONDS", "Stop after this.")] = None,
) -> None:
    """Find the gap vector and the normal solution, or explain an infeasible model.

    --weight and --hold are for models. Their NAME is rows, columns, a name or a pattern such as
    row:demand*. --method and its settings are for models and box-and-affine problems.
    """
    from numerics.models.model import LinearModel
    from numerics.result import Status
    from verify.problems.kinds import read_problem
    from verify.problems.solving import Settings, solve_problem
    from verify.reports.records import to_json
    from verify.reports.solution.files import check_targets, plot_result, write_result
    from verify.reports.solution.progress import ProgressLines
    from verify.reports.solution.records import solution_record
    from verify.reports.solution.terminal import show_solution

    search = {
        "method": method,
        "gamma": gamma,
        "relaxation": relaxation,
        "max_iterations": max_iterations,
        "time_limit": time_limit,
    }
    settings = Settings(
        digits=digits,
        exact=exact,
        weights=_weights(weight or []),
        hold=hold or (),
        search={key: value for key, value in search.items() if value is not None},
        progress=ProgressLines(),
    )
    problem = read_problem(file)
    check_targets(problem, file, plot, write)
    result = solve_problem(problem, file, settings)
    notes = [*problem.notes, *(write_result(problem, result, write) if write else [])]
    if plot:
        plot_result(problem, file, result, plot)
    if json:
        model = problem if isinstance(problem, LinearModel) else None
        typer.echo(to_json(solution_record(result, notes, model)))
    else:
        show_solution(result, notes)
    raise typer.Exit(ExitCode.UNDECIDED if result.status is Status.UNDECIDED else ExitCode.SUCCESS)


def _weights(given: list[str]) -> dict[str, float]:
    weights: dict[str, float] = {}
    for text in given:
        selector, _, value = text.rpartition("=")
        weights.pop(selector, None)  # a repeated selector counts where it stands last
        try:
            weights[selector] = float(value if selector else "")
        except ValueError:
            raise InputError(f"--weight {text}: write NAME=NUMBER, as in demand=2.5") from None
    return weights
