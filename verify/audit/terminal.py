"""Findings on a terminal: a table, the errata, and on request every part with its proof."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.progress import BarColumn, MofNCompleteColumn, Progress
from rich.table import Table
from rich.text import Text

from verify.audit.findings import Finding
from verify.audit.ledger import Ledger, Proof, Rederivation, Witness
from verify.audit.prose import plain
from verify.display.characters import printable
from verify.outcome import tally
from verify.reports.terminal import new_console, show_outcome, verdict_text


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """Shown on standard error, if that is a terminal. It has no thread, since workers fork."""
    console = Console(stderr=True)
    columns = "Checking", BarColumn(), MofNCompleteColumn()
    quiet = not console.is_terminal
    with Progress(
        *columns, console=console, transient=True, auto_refresh=False, disable=quiet
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)


def show_audit(ledger: Ledger, findings: Sequence[Finding], *, explain: bool) -> None:
    console = new_console()
    console.soft_wrap = False
    statements = [finding for finding in findings if finding.statement in ledger.statements]
    variants = [finding for finding in findings if finding.statement in ledger.variants]
    console.print(_text(ledger.title, "bold"), _text(ledger.source, "dim"), sep="\n")
    for heading, group in (("Statement", statements), ("With a hypothesis dropped", variants)):
        if group:
            console.print("", _table(heading, group))
    for finding in findings:
        if explain or finding.correction is not None:
            _show_finding(console, finding, explain)
    counts = tally(finding.verdict for finding in statements)
    totals = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
    console.print(f"\n{totals}." if totals else "")
    differences = [line for finding in findings for line in finding.differences]
    for line in differences:
        console.print(_text(line, "bold red"))
    if not differences:
        console.print("Every verdict is as the ledger records it.")


def _table(heading: str, findings: Sequence[Finding]) -> Table:
    table = Table(heading, "Verdict", "Subject", box=None, pad_edge=False)
    table.columns[1].no_wrap = True
    for finding in findings:
        verdict = verdict_text(finding.verdict) + (" !" if finding.differences else "")
        table.add_row(_text(finding.statement.id), verdict, _text(finding.statement.title))
    return table


def _show_finding(console: Console, finding: Finding, explain: bool) -> None:
    entry, outcome = finding.statement, finding.outcome
    console.print(Text.assemble("\n", _text(entry.id, "bold"), ": ", verdict_text(outcome.verdict)))
    values = ", ".join(
        f"{name} = {value}" for name, value in (outcome.counterexample or {}).items()
    )
    lines = [plain(entry.text), values and f"Counterexample: {values}", outcome.reason]
    for line in filter(None, lines):
        console.print(_indented(line))
    if explain:
        for part, result in zip(entry.parts, finding.parts, strict=True):
            if isinstance(part.check, Proof | Witness | Rederivation):
                steps = (*part.check.claim.describe(), *result.explanation)
                result = replace(result, explanation=steps)
            show_outcome(new_console(), result, explain=True)
    if finding.correction is not None and explain:
        _show_finding(console, finding.correction, explain)
    elif finding.correction is not None:
        repaired = finding.correction
        console.print(
            _indented(f"Correction ({repaired.verdict}): {plain(repaired.statement.text)}")
        )


def _indented(line: str) -> RenderableType:
    return Padding(_text(line), (0, 0, 0, 4), expand=False)


def _text(line: str, style: str = "") -> Text:
    return Text(printable(line), style=style)
