"""The arguments and options that several commands have."""

from pathlib import Path
from typing import Annotated

import typer

ClaimFiles = Annotated[list[Path], typer.Argument(metavar="FILE", help="Claim files (TOML).")]
Timeout = Annotated[float, typer.Option(metavar="SECONDS", help="The time limit for each claim.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Html = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Also write a self-contained web page.")
]
