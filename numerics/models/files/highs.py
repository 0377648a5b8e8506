"""A HiGHS instance whose log is collected and never printed."""

import re
import tempfile
from pathlib import Path

import highspy

from numerics.errors import InputError

# A semi-continuous or semi-integer column is 0 or within its bounds. Each maps to its plain type.
SEMI_TYPES = {
    highspy.HighsVarType.kSemiContinuous: highspy.HighsVarType.kContinuous,
    highspy.HighsVarType.kSemiInteger: highspy.HighsVarType.kInteger,
}

_MOST_WARNINGS = 4


class Session:
    """`solver` is the HiGHS instance; `errors` and `warnings` are what it has logged so far."""

    def __init__(self) -> None:
        log: list[str] = []
        self._log = log
        self.solver = highspy.Highs()
        self.solver.setOptionValue("log_to_console", False)
        self.solver.cbLogging.subscribe(lambda event: log.append(event.message))

    def errors(self) -> list[str]:
        return self._messages("ERROR:")

    def warnings(self) -> list[str]:
        return self._messages("WARNING:")

    def notes(self) -> list[str]:
        """The warnings, cut short. The last one stays, since HiGHS ends with the totals."""
        warnings = self.warnings()
        if len(warnings) > _MOST_WARNINGS:
            warnings[2:-1] = [f"{len(warnings) - 3} more warnings"]
        bounds = [" ".join(line.split()) for line in self._log if "are treated as" in line]
        return [f"HiGHS: {message}" for message in warnings + bounds]

    def _messages(self, prefix: str) -> list[str]:
        return [
            _one_line(line.removeprefix(prefix)) for line in self._log if line.startswith(prefix)
        ]


def load(text: str, suffix: str, *, fixed_columns: bool = False) -> Session:
    """HiGHS reads only from files and knows no encodings, so it gets a clean copy."""
    session = Session()
    session.solver.setOptionValue("mps_parser_type_free", not fixed_columns)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, f"model.{suffix}")
        copy.write_text(text + "\n", encoding="utf-8")
        status = session.solver.readModel(str(copy))
    if status == highspy.HighsStatus.kError:
        cause = next(iter(session.errors()), f"not a valid {suffix.upper()} file")
        raise InputError(cause.replace(str(copy), "the file"))
    return session


def _one_line(message: str) -> str:
    """The LP reader draws its messages over several lines, around the scratch file's name."""
    cause = " ".join(message.strip().split("\n")[0].split())
    cause = cause.replace("HighsSparseMatrix User matrix matrix", "the matrix")
    if place := re.search(r"--> .*:(\d+):(\d+)", message):
        cause = f"line {place[1]}, column {place[2]}: {cause}"
    if advice := re.search(r"= help: (.*)", message):
        cause += f"; {advice[1]}"
    return cause
