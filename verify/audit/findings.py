"""What an audit finds for a statement, from what it finds for the parts."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from verify.audit.ledger import Part, Statement, Witness
from verify.audit.prose import plain
from verify.outcome import Outcome, Verdict

_WEAKEST_FIRST = (
    Verdict.REFUTED,
    Verdict.VACUOUS,
    Verdict.UNDECIDED,
    Verdict.CITED,
    Verdict.CONFIRMED,
    Verdict.PROVED,
)


def weakest(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=_WEAKEST_FIRST.index)


@dataclass(frozen=True)
class Finding:
    """A statement, the outcome of each of its parts, and the same for its correction."""

    statement: Statement
    parts: tuple[Outcome, ...]
    correction: "Finding | None" = None

    @property
    def verdict(self) -> Verdict:
        return weakest(part.verdict for part in self.parts)

    @property
    def outcome(self) -> Outcome:
        """The parts in one, with the first counterexample if there is any."""
        deciding = [outcome for _, outcome in self._deciding]
        methods = list(dict.fromkeys(part.method for part in deciding))
        return Outcome(
            name=self.statement.id,
            verdict=self.verdict,
            method=methods[0] if self.verdict is Verdict.REFUTED else "; ".join(methods),
            seconds=sum(part.seconds for part in self.parts),
            counterexample=deciding[0].counterexample,
            reason=plain(self.comment),
        )

    @property
    def comment(self) -> str:
        """What goes wrong at that counterexample, and the ledger's note."""
        part, outcome = self._deciding[0]
        return f"{part.text if outcome.counterexample else ''} {self.statement.note}".strip()

    @property
    def _deciding(self) -> list[tuple[Part, Outcome]]:
        """The weakest parts. A counterexample that the ledger chose comes before a found one."""
        pairs = zip(self.statement.parts, self.parts, strict=True)
        deciding = (pair for pair in pairs if pair[1].verdict is self.verdict)
        return sorted(deciding, key=lambda pair: not isinstance(pair[0].check, Witness))

    @property
    def differences(self) -> list[str]:
        """Where the audit departs from the ledger's record. Every part counts."""
        return list(self._differences())

    def _differences(self) -> Iterator[str]:
        entry = self.statement
        if self.verdict is not entry.recorded:
            yield f"{entry.id} is {self.verdict}, but recorded as {entry.recorded}."
        for number, (part, outcome) in enumerate(zip(entry.parts, self.parts, strict=True), 1):
            if part.recorded not in (None, outcome.verdict):
                change = f"is {outcome.verdict}, but recorded as {part.recorded}."
                yield " ".join(
                    [f"{entry.id}, part {number},", change, *map(str, outcome.details())]
                )
        if self.correction is not None:
            yield from self.correction.differences
