"""`resolvent audit`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from verify.cli.exits import ExitCode
from verify.cli.options import Html, Json


def audit(
    statements: Annotated[
        list[str] | None,
        typer.Argument(metavar="ID", help='Check only these, such as 4.5 or "Algorithm 2".'),
    ] = None,
    explain: Annotated[bool, typer.Option("--explain", help="Show the parts and proofs.")] = False,
    json: Json = False,
    html: Html = None,
    errata: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the errata as Markdown.")
    ] = None,
    formal: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the proofs there, and have Coq check them."),
    ] = None,
    name: Annotated[
        str | None,
        typer.Option(
            "--ledger", metavar="NAME", help="Another paper: its ledger's name or folder."
        ),
    ] = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="The time limit for each check.")
    ] = 120,
) -> None:
    """Give a verdict on every statement of the paper.

    The exit code is 0 if every verdict is the one that the ledger records, and 1 if not.
    """
    from numerics.atomic import check_output, write_text
    from numerics.progress import progress_bars
    from verify.audit.discovery import find_ledger
    from verify.audit.reports.errata import errata_markdown
    from verify.audit.reports.page import audit_page
    from verify.audit.reports.records import audit_record
    from verify.audit.reports.terminal import show_audit
    from verify.audit.running import run_audit
    from verify.reports.records import to_json

    for output in filter(None, (html, errata)):
        check_output(output)
    ledger, in_full = find_ledger(name), explain or html is not None
    with progress_bars() as show:
        progress = partial(show, "Checking")
        findings = run_audit(
            ledger,
            statements or (),
            timeout=timeout,
            explain=in_full,
            formal=formal,
            progress=progress,
        )
    if html is not None:
        write_text(html, audit_page(ledger, findings))
    if errata is not None:
        write_text(errata, errata_markdown(ledger))
    if json:
        typer.echo(to_json(audit_record(ledger, findings, explain=explain)))
    else:
        show_audit(ledger, findings, explain=explain)
    differs = any(finding.differences for finding in findings)
    raise typer.Exit(ExitCode.REFUTED if differs else ExitCode.SUCCESS)
