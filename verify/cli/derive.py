"""`resolvent derive`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from numerics.errors import InputError
from verify.cli.exits import exit_code
from verify.cli.options import Timeout
from verify.display.characters import printable


class Format(StrEnum):
    TEXT = "text"
    TOML = "toml"
    LATEX = "latex"
    NUMPY = "numpy"


def derive(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A claim file (TOML).")],
    format: Annotated[Format, typer.Option(help="How to write the resolvents.")] = Format.TEXT,
    timeout: Timeout = 30,
) -> None:
    """Find and prove the resolvent of each claim's function or operator."""
    from verify.derivation import deriving
    from verify.derivation.output.formats import exported
    from verify.derivation.result import as_outcome
    from verify.language.reading import read_claims
    from verify.reports.terminal import show_outcomes

    claims = read_claims(file, to_derive=True)
    wanted = [claim for claim in claims if claim.statement is None]
    if not wanted:
        raise InputError(f"{file}: nothing to derive: no claim has a 'function' or an 'operator'")
    if skipped := len(claims) - len(wanted):
        typer.echo(f"claims with a 'statement' have no resolvent: {skipped} left out", err=True)
    arriving = (deriving.derive(claim, timeout=timeout) for claim in wanted)
    if format is Format.TEXT:
        outcomes = show_outcomes(map(as_outcome, arriving), explain=True)
        raise typer.Exit(exit_code(outcome.verdict for outcome in outcomes))
    proved, verdicts = [], []
    for derivation in arriving:
        claim, verdict = derivation.claim, derivation.verdict
        verdicts.append(verdict)
        if claim.resolvent is None:
            typer.echo(printable(f"{verdict}: {claim.name}: {derivation.reason}"), err=True)
        else:
            proved.append(claim)
    if proved:
        # These are files, and UTF-8 whatever the terminal's encoding is.
        typer.echo(exported(proved, format, is_only_claim=len(wanted) == 1).encode(), nl=False)
    raise typer.Exit(exit_code(verdicts))
