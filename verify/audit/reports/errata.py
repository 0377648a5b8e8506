"""The errata of a ledger as Markdown. They come from its record, so no check has to run."""

import re
from collections.abc import Iterator

from verify.audit.ledger import Ledger, Statement, Witness
from verify.audit.prose import DISPLAYED, INLINE
from verify.display.characters import printable


def errata_markdown(ledger: Ledger) -> str:
    return "\n\n".join(_blocks(ledger)) + "\n"


def _blocks(ledger: Ledger) -> Iterator[str]:
    yield "# Errata"
    yield f"*{_words(ledger.title)}*. {_words(ledger.source)}"
    yield (
        "`resolvent audit --errata FILE` writes this page from the ledger, and `resolvent audit` "
        "checks every counterexample and correction on it."
    )
    errata = [(entry, entry.correction) for entry in ledger.statements if entry.correction]
    yield "## False as printed"
    rows = (f"| {_words(e.id)} | {_words(e.title)} | {fix.recorded} |" for e, fix in errata)
    header = "| Statement | Subject | The correction is |\n|---|---|---|"
    yield "\n".join([header, *rows]) if errata else "Nothing."
    for entry, correction in errata:
        yield from _refutation(entry, "As printed")
        yield _paragraph(f"Corrected ({correction.recorded})", correction.text)
    if ledger.slips:
        yield "## Slips of notation"
        yield "None of these affects a result."
        yield "\n".join(f"- {_paragraph(slip.place, slip.text)}" for slip in ledger.slips)
    if ledger.variants:
        yield "## The hypotheses matter"
        yield "The paper does not claim what follows. Each entry drops one of its hypotheses."
        for entry in ledger.variants:
            yield from _refutation(entry, f"Without the hypothesis ({entry.recorded})")


def _refutation(entry: Statement, label: str) -> Iterator[str]:
    yield f"### {_words(entry.id)}"
    yield _paragraph(label, entry.text)
    for part in entry.parts:
        if isinstance(part.check, Witness):
            values = ", ".join(f"`{name} = {value}`" for name, value in part.check.values)
            yield f"**Counterexample.** {printable(values)}. {_markdown(part.text)}"
    if entry.note:
        yield _markdown(entry.note)


def _paragraph(label: str, text: str) -> str:
    gap = "\n\n" if DISPLAYED.match(text) else " "
    return f"**{_words(label)}.**{gap}{_markdown(text)}"


def _markdown(text: str) -> str:
    """Formulas go in GitHub's code-like forms, where Markdown leaves `_` and `\\` alone."""
    blocks = (
        f"```math\n{piece}\n```" if index % 2 else _line(piece)
        for index, piece in enumerate(DISPLAYED.split(text))
    )
    return "\n\n".join(filter(None, blocks))


def _line(text: str) -> str:
    pieces = enumerate(INLINE.split(text))
    return "".join(f"$`{piece}`$" if index % 2 else _words(piece) for index, piece in pieces)


def _words(text: str) -> str:
    return re.sub(r"([\\`*_<>|])", r"\\\1", printable(text))
