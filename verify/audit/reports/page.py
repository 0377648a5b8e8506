"""An audit as one web page."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby

from markupsafe import Markup

from verify.audit.findings import Finding
from verify.audit.ledger import Ledger, Part
from verify.audit.prose import typeset, typeset_steps
from verify.outcome import Outcome, Step
from verify.reports.page import Entry, Plot, Section, render_page

_ERRATA = "These are false as printed. Each has a counterexample and a correction that was checked."
_VARIANTS = "The paper does not claim these. Each drops a hypothesis, to show that it is needed."


def audit_page(ledger: Ledger, findings: Sequence[Finding]) -> str:
    """Differences from the record, errata, slips, variants, every statement, and the plots.

    The slips and plots are about the whole paper, so a page for a selection has none.
    """
    statements = [finding for finding in findings if finding.statement in ledger.statements]
    variants = [_entry(finding) for finding in findings if finding.statement in ledger.variants]
    errata = [_erratum(finding) for finding in statements if finding.correction is not None]
    differences = [Step(line) for finding in findings for line in finding.differences]
    is_whole = len(statements) == len(ledger.statements)
    sections = [
        Section("Differences from the ledger", differences),
        Section("Errata", [Step(_ERRATA)] if errata else (), errata, unfolded=True),
        Section("Slips of notation", list(_slips(ledger)) if is_whole else ()),
        Section("The hypotheses matter", [Step(_VARIANTS)] if variants else (), variants),
        *(
            Section(title, entries=[_entry(finding) for finding in group])
            for title, group in groupby(statements, lambda finding: finding.statement.section)
        ),
        Section("Plots", plots=list(_plots(ledger)) if is_whole else ()),
    ]
    verdicts = (finding.verdict for finding in statements)
    return render_page(f"An audit of “{ledger.title}”", ledger.source, verdicts, sections)


def _entry(finding: Finding) -> Entry:
    statement = finding.statement
    return Entry(
        replace(finding.outcome, reason=typeset(finding.comment)),
        typeset_steps(statement.text),
        statement.title,
        list(map(_part, count(1), statement.parts, finding.parts)),
        _entry(finding.correction) if finding.correction else None,
    )


def _erratum(finding: Finding) -> Entry:
    """Printed, counterexample, corrected. The parts are left to the statement's own section."""
    entry = _entry(finding)
    assert entry.correction is not None
    return replace(entry, parts=(), correction=replace(entry.correction, parts=()))


def _part(number: int, part: Part, outcome: Outcome) -> Entry:
    return Entry(replace(outcome, name=f"Part {number}"), part.describe(), typeset(part.text))


def _slips(ledger: Ledger) -> Iterator[Step]:
    for slip in ledger.slips:
        yield Step(Markup("<b>{}.</b> {}").format(slip.place, typeset(slip.text)))


def _plots(ledger: Ledger) -> Iterator[Plot]:
    for figure, caption in ledger.figures() if ledger.figures else ():
        image = io.BytesIO()
        figure.savefig(image, format="png")
        yield Plot(image.getvalue(), caption)
