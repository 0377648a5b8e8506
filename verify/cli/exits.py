"""Exit codes, which every command shares."""

from collections.abc import Iterable
from enum import IntEnum

from verify.outcome import Verdict


class ExitCode(IntEnum):
    SUCCESS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3


def exit_code(verdicts: Iterable[Verdict]) -> ExitCode:
    found = set(verdicts)
    if found & {Verdict.REFUTED, Verdict.VACUOUS}:
        return ExitCode.REFUTED
    return ExitCode.UNDECIDED if Verdict.UNDECIDED in found else ExitCode.SUCCESS
