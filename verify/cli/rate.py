"""`resolvent rate`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from numerics.atomic import check_output
from verify.cli.exits import exit_code
from verify.cli.options import ClaimFiles, Json, Timeout


def rate(
    files: ClaimFiles,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show the proofs and the worst cases.")
    ] = False,
    timeout: Timeout = 30,
    json: Json = False,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw the worst cases that fit in the plane."),
    ] = None,
) -> None:
    """Enclose the least constant for which each claim holds."""
    from verify.language.errors import within
    from verify.language.reading import read_claims
    from verify.rates import rate_all, require_constant
    from verify.reports import records, terminal
    from verify.reports.pictures import check_picture

    sources = [(path, claim) for path in files for claim in read_claims(path)]
    for path, claim in sources:
        with within(str(path)):
            require_constant(claim)
    if plot is not None:
        check_picture(plot)
        check_output(plot, files)
    with closing(rate_all((claim for _, claim in sources), timeout=timeout)) as arriving:
        if json:
            rates = list(arriving)
        else:
            headings = [str(path) for path, _ in sources] if len(files) > 1 else []
            rates = terminal.show_outcomes(arriving, headings, explain=explain)
    if plot is not None:
        from verify.reports.worst_cases import plot_worst_cases

        for note in plot_worst_cases(rates, plot):
            typer.echo(note, err=True)
    if json:
        rows = [
            records.rate_record(found, explain=explain) | {"file": str(path)}
            for found, (path, _) in zip(rates, sources, strict=True)
        ]
        typer.echo(records.to_json({"claims": rows}))
    raise typer.Exit(exit_code(found.verdict for found in rates))
