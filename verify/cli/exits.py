"""Exit codes, which every command shares."""

from collections.abc import Iterable
from enum import IntEnum

from verify.outcome import Verdict


class ExitCode(IntEnum):
    SUCCESS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    CRASH = 70  # EX_SOFTWARE; Python's own 1 would pass for a refutation
    CLOSED_PIPE = 141  # as a shell reports SIGPIPE


def exit_code(verdicts: Iterable[Verdict]) -> ExitCode:
    found = set(verdicts)
    if found & {Verdict.REFUTED, Verdict.VACUOUS}:
        return ExitCode.REFUTED
    return ExitCode.UNDECIDED if Verdict.UNDECIDED in found else ExitCode.SUCCESS
