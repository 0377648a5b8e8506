"""A ledger: the statements of a paper, each with its checks and its recorded verdict.

Text is prose with LaTeX between dollar signs.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from numerics.arithmetic import Scalar
from numerics.errors import InputError
from numerics.reading.keys import quoted, suggestion
from verify.language.claim import Claim
from verify.outcome import Step, Verdict

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Measure: TypeAlias = Callable[[], Mapping[str, Scalar]]
"""Runs some instances, and returns for each its distance from what the paper predicts."""
Figures: TypeAlias = Callable[[], Iterable[tuple["Figure", str]]]
"""Draws the plots of the report, and gives each a caption."""


@dataclass(frozen=True)
class Proof:
    """A claim for the provers."""

    claim: Claim


@dataclass(frozen=True)
class Witness:
    """A claim about particular values which, once proved, shows that the statement is false."""

    claim: Claim
    values: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Rederivation:
    """Derive the claim's resolvent afresh, and prove that the two formulas agree."""

    claim: Claim


@dataclass(frozen=True)
class Confirmation:
    measure: Measure
    digits: int


@dataclass(frozen=True)
class Citation:
    theorem: str


@dataclass(frozen=True)
class Reliance:
    """Rests on earlier statements of the ledger."""

    statements: tuple["Statement", ...]


Check: TypeAlias = Proof | Witness | Rederivation | Confirmation | Citation | Reliance


@dataclass(frozen=True, eq=False)
class Part:
    """What exactly is checked, how, and with what result. A reliance records none of its own."""

    text: str
    check: Check
    recorded: Verdict | None

    def describe(self) -> tuple[Step, ...]:
        """The claim that the part's verdict is about, if there is one."""
        check = self.check
        return check.claim.describe() if isinstance(check, Proof | Rederivation) else ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Statement:
    id: str
    title: str
    section: str
    text: str
    recorded: Verdict
    parts: tuple[Part, ...]
    note: str = ""
    correction: "Statement | None" = None

    def with_correction(self) -> Iterator["Statement"]:
        yield self
        if self.correction is not None:
            yield self.correction


@dataclass(frozen=True)
class Slip:
    """A fault of notation that misleads nobody."""

    place: str
    text: str


@dataclass(frozen=True, kw_only=True)
class Ledger:
    """A paper's `statements`, and `variants` of them that drop a hypothesis to show its use."""

    title: str
    source: str
    statements: tuple[Statement, ...]
    variants: tuple[Statement, ...] = ()
    slips: tuple[Slip, ...] = ()
    figures: Figures | None = None

    def select(self, patterns: Sequence[str]) -> tuple[Statement, ...]:
        """The statements and variants that a pattern names, or all of them if there is none.

        "Example 4.5", "example 4.5(v)" and "4.5" all name Example 4.5(v)(b); "2.1" does not name
        Example 2.11.
        """
        everything = (*self.statements, *self.variants)
        for pattern in patterns:
            if not any(_names(pattern, entry.id) for entry in everything):
                hint = suggestion(pattern, (entry.id for entry in everything))
                raise InputError(f"the ledger has no statement {quoted(pattern)}{hint}")
        return tuple(
            entry
            for entry in everything
            if not patterns or any(_names(pattern, entry.id) for pattern in patterns)
        )


def _names(pattern: str, identifier: str) -> bool:
    words = r"\s*".join(map(re.escape, re.findall(r"[^\W\d]+|\S", pattern)))
    return bool(re.search(rf"(?<![\w.]){words}(?!\w)", identifier, re.IGNORECASE))
