"""`resolvent solve`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from numerics.errors import InputError
from verify.cli.exits import ExitCode
from verify.cli.options import Json

if TYPE_CHECKING:
    from numerics.models.stages import Plan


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
    json: Json = False,
    weight: Annotated[list[str] | None, _option("NAME=W", "Count these shifts W times.")] = None,
    hold: Annotated[list[str] | None, _option("NAME", "Keep these bounds fixed.")] = None,
    repair: Annotated[
        str | None, _option("KIND", "least (the gap; the default) or sparse (few bounds).")
    ] = None,
    stop_after: Annotated[
        str | None, _option("STAGE", "conflicts or gap: leave out the later stages.")
    ] = None,
    max_conflicts: Annotated[int | None, _option("N", "List at most N conflicts (10).")] = None,
    method: Annotated[
        str | None, _option("METHOD", "auto (the default), dr, pr, dykstra or interior.")
    ] = None,
    gamma: Annotated[float | None, _option("G", "γ in (0, 1) for dr and pr.")] = None,
    relaxation: Annotated[float | None, _option("L", "λ in (0, 1] for dr.")] = None,
    max_iterations: Annotated[int | None, _option("N", "Stop after N steps.")] = None,
    time_limit: Annotated[float | None, _option("SECONDS", "Stop after this.")] = None,
) -> None:
    """Find the gap vector and the normal solution, or explain an infeasible model.

    --weight, --hold, --repair, --stop-after and --max-conflicts are for models. A NAME is rows,
    columns, a name or a pattern such as row:demand*. --method and its settings are for models and
    box-and-affine problems.
    """
    from numerics.models.model import LinearModel
    from numerics.result import Status
    from verify.problems.kinds import read_problem
    from verify.problems.solving import Settings, solve_in_stages, solve_problem
    from verify.reports.records import to_json
    from verify.reports.solution.files import check_targets, plot_result, write_result
    from verify.reports.solution.model_records import model_record
    from verify.reports.solution.progress import ProgressLines
    from verify.reports.solution.records import solution_record
    from verify.reports.solution.stages import show_stage
    from verify.reports.solution.terminal import show_lines, show_solution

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
        search=_given(search),
        progress=ProgressLines(),
    )
    wanted = _given({"repair": repair, "stop_after": stop_after, "max_conflicts": max_conflicts})
    plan = _plan(wanted, json, plot, write)
    problem = read_problem(file)
    check_targets(problem, file, plot, write)
    result: Any
    if isinstance(problem, LinearModel):
        for stage, result in solve_in_stages(problem, file, settings, plan):
            if not json:
                show_stage(stage, result)
        decided = result.decided
    elif wanted:
        raise InputError(f"{file}: {_flag(next(iter(wanted)))} is for .mps and .lp models")
    else:
        result = solve_problem(problem, file, settings)
        decided = result.status is not Status.UNDECIDED
    notes = [*problem.notes, *(write_result(result, write) if write else [])]
    if plot:
        plot_result(problem, file, result, plot)
    if not json:
        if not isinstance(problem, LinearModel):
            show_solution(result)
        show_lines(f"note: {note}" for note in notes)
    elif isinstance(problem, LinearModel):
        typer.echo(to_json(model_record(result, problem, notes, exact=exact)))
    else:
        typer.echo(to_json(solution_record(result, notes)))
    raise typer.Exit(ExitCode.SUCCESS if decided else ExitCode.UNDECIDED)


def _plan(wanted: dict[str, Any], json: bool, plot: Path | None, write: Path | None) -> "Plan":
    """Only the work that some output shows: the terminal has no vectors, and one repair."""
    from numerics.models.stages import Plan
    from verify.reports.solution.files import is_csv

    if wanted.get("stop_after") == "conflicts" and (plot or write):
        option = "--plot" if plot else "--write"
        raise InputError(f"{option} needs the stages that --stop-after conflicts leaves out")
    if json or (write and is_csv(write)):
        return Plan(**wanted)
    return Plan(**{"stop_after": "gap", **wanted}, gap=wanted.get("repair") != "sparse")


def _given(options: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in options.items() if value is not None}


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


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
