"""A verdict with the grounds for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    VACUOUS = "vacuous"
    UNDECIDED = "undecided"
    CONFIRMED = "confirmed"
    CITED = "cited"


@dataclass(frozen=True)
class Formula:
    """Mathematics for a terminal (`text`) and for typesetting (`latex`)."""

    text: str
    latex: str


@dataclass(frozen=True)
class Step:
    """One line of an argument: plain words, then formulas, then the lines that support it."""

    text: str
    formulas: tuple[Formula, ...] = ()
    steps: tuple["Step", ...] = ()


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What became of one claim.

    `counterexample` gives each name a value written in the claim language. `reason` says what
    goes wrong there, or why the claim is undecided. `derived` is the right resolvent, proved,
    where the claimed one is refuted.
    """

    name: str
    verdict: Verdict
    method: str
    seconds: float = 0.0
    counterexample: Mapping[str, str] | None = None
    reason: str = ""
    explanation: tuple[Step, ...] = ()
    derived: Formula | None = None
