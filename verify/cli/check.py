"""`resolvent check`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from numerics.atomic import check_output, write_text
from numerics.errors import InputError
from verify.cli.exits import exit_code
from verify.cli.options import ClaimFiles, Html, Json, Timeout


def check(
    files: ClaimFiles,
    explain: Annotated[bool, typer.Option("--explain", help="Show the proofs.")] = False,
    timeout: Timeout = 30,
    json: Json = False,
    html: Html = None,
    latex: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the proofs as LaTeX, for an appendix."),
    ] = None,
    formal: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write each proof there for Coq, and have Coq check it."),
    ] = None,
) -> None:
    """Prove or refute each claim in the files."""
    from verify.checking import check_all
    from verify.language.claim import Claim
    from verify.language.reading import read_claims
    from verify.reports import records, terminal

    sources = [(path, claim) for path in files for claim in read_claims(path)]
    claims = [claim for _, claim in sources]
    _check_report(html, "--html", "an .html", files)
    _check_report(latex, "--latex", "a .tex", files)
    if html is not None and latex is not None and html.resolve() == latex.resolve():
        raise InputError(f"{html}: --html and --latex name the same file")
    in_full = explain or html is not None or latex is not None
    with closing(check_all(claims, timeout=timeout, explain=in_full, formal=formal)) as arriving:
        if json:
            outcomes = list(arriving)
        else:
            headings = [str(path) for path, _ in sources] if len(files) > 1 else []
            outcomes = terminal.show_outcomes(arriving, headings, explain=explain)
    if html is not None:
        from verify.reports.page import Entry, claims_page

        entries = [Entry(*pair) for pair in zip(outcomes, map(Claim.describe, claims), strict=True)]
        write_text(html, claims_page([path.name for path in files], entries))
    if latex is not None:
        from verify.reports.appendix import appendix

        write_text(latex, appendix(list(zip(claims, outcomes, strict=True))))
    if json:
        rows = [
            records.outcome_record(outcome, explain=explain) | {"file": str(path)}
            for outcome, (path, _) in zip(outcomes, sources, strict=True)
        ]
        typer.echo(records.to_json({"claims": rows}))
    raise typer.Exit(exit_code(outcome.verdict for outcome in outcomes))


def _check_report(path: Path | None, option: str, kind: str, files: list[Path]) -> None:
    if path is not None:
        check_output(path, files)
        if path.suffix.lower() == ".toml":  # `--html *.toml` names a claim file first.
            raise InputError(f"{path}: {option} would overwrite a claim file; name {kind} file")
