"""A model's result on a terminal, stage by stage."""

from collections.abc import Iterator, Sequence

from numerics.models.programs import Feasibility
from numerics.models.repairs.shifts import Shift, widened
from numerics.models.repairs.sparse import SparseRepair
from numerics.models.result import ModelResult
from numerics.models.stages import Stage
from numerics.result import Certificate, Status
from verify.reports.solution.conflicts import conflict_lines, count_of_bounds
from verify.reports.solution.model_records import IGNORED, OBJECTIVE_IGNORED
from verify.reports.solution.numbers import number_text, significant_text
from verify.reports.solution.terminal import (
    ROUGH_DIGITS,
    show_headline,
    show_lines,
    summary,
    table,
)

MOST_SHIFTS = 20
_TABLE_DIGITS = 10
_SOLVER_TOLERANCE = 1e-7  # the default feasibility tolerance of HiGHS
_LONGER = "try a longer --time-limit"


def show_stage(stage: Stage, result: ModelResult) -> None:
    if stage == "conflicts":
        show_headline(*_headline(result))
        show_lines(_conflict_lines(result))
    elif stage == "gap":
        show_lines(_gap_lines(result))
    elif result.sparse is not None:
        show_lines(_sparse_lines(result.sparse, result))


def _headline(result: ModelResult) -> tuple[str, str, str]:
    if result.status is Status.INCONSISTENT:
        return result.status.value, "bold red", "the model is infeasible"
    if result.integer_status is Feasibility.INFEASIBLE:
        meaning = "the model is infeasible; only its continuous relaxation is feasible"
        return "no integer point", "bold red", meaning
    if result.status is Status.UNDECIDED:
        return "undecided", "bold yellow", "no conflict was found, and none is ruled out"
    if result.integer_status is Feasibility.UNDECIDED:
        return "undecided", "bold yellow", "only the continuous relaxation is known to be feasible"
    return result.status.value, "bold green", "the model is feasible"


def _conflict_lines(result: ModelResult) -> Iterator[str]:
    if result.conflicts and result.remainder:
        yield ""
        subject = "continuous relaxation" if result.integer_status else "model"
        yield from conflict_lines(result.conflicts, result.remainder, subject)
    elif result.integer_status is Feasibility.FEASIBLE:
        yield "An integer point was checked in rationals."
    elif result.integer_status is Feasibility.UNDECIDED:
        yield f"No integer point was found and checked, and none is ruled out; {_LONGER}."
    elif result.integer_status and result.status is not Status.INCONSISTENT:
        yield "That it has no integer point is HiGHS's word, and not a certificate of ours."


def _gap_lines(result: ModelResult) -> Iterator[str]:
    if result.conflicts or result.integer_status:
        yield ""
    if result.conflicts and result.status is Status.UNDECIDED:
        yield "undecided: the gap is not certified"
    yield from summary(result, result.gap_certificate, result.gap_digits)
    if result.shifts:
        yield ""
        bounds = count_of_bounds(result.shifts)
        yield f"{bounds} must move:" if result.least else f"The best repair so far moves {bounds}:"
        yield from _shift_table(result.shifts, result.gap_digits)
        yield from _reality(result)
    if not result.integer_status:
        yield IGNORED
    else:
        advice = "; --repair sparse keeps integrality" * bool(result.shifts)
        yield f"{IGNORED.removesuffix('.')} in the gap{advice}."


def _sparse_lines(sparse: SparseRepair, result: ModelResult) -> Iterator[str]:
    yield ""
    if sparse.impossible:
        yield "HiGHS finds no repair that keeps the held bounds, the binaries and integrality."
    elif sparse.relaxed is None:
        yield f"No sparse repair was found and checked within the limits; {_LONGER}."
    elif not sparse.shifts:
        yield "No bound need move."
    else:
        yield f"The sparse repair moves {count_of_bounds(sparse.shifts)}:"
        yield from _shift_table(sparse.shifts, sparse.digits)
        point = "An integer point" if result.integer_status else "A point"
        yield f"{point} of the repaired model was checked in rationals."
        if sparse.least:
            yield "That no smaller sum of shifts will do is HiGHS's word."
        else:
            yield "A smaller sum of shifts may do."
        if result.repair != "sparse":
            yield "--repair sparse gives this repair to --write, --plot and the shifts of --json."
    if result.repair == "sparse":
        yield OBJECTIVE_IGNORED


def _shift_table(shifts: Sequence[Shift], digits: int) -> Iterator[str]:
    rows = [_shift_row(shift, digits) for shift in shifts[:MOST_SHIFTS]]
    yield from table([("kind", "name", "bound", "old", "new", "shift"), *rows])
    if len(shifts) > MOST_SHIFTS:
        yield f"… and {len(shifts) - MOST_SHIFTS:,} more; --json lists all"
    yield ""


def _shift_row(shift: Shift, known: int) -> tuple[str, ...]:
    if isinstance(shift.shift, float):
        move = significant_text(shift.shift, min(_TABLE_DIGITS, known or ROUGH_DIGITS))
    else:
        move = number_text(shift.shift, known)
    # A small shift of a large bound needs more digits to show at all.
    digits = _TABLE_DIGITS if abs(shift.new - shift.old) > 1e-6 * abs(shift.old) else 15
    old = number_text(shift.old, digits)
    new = significant_text(widened(shift, digits=digits).new, digits)
    return shift.kind, shift.name, shift.side, old, new, "+" * int(shift.shift > 0) + move


def _reality(result: ModelResult) -> Iterator[str]:
    """Is the infeasibility real, or an effect of rounding? A conflict has already said so."""
    if not result.least:
        none = "" if result.conflicts else ", or none may be needed"
        yield f"A smaller repair may exist{none}; {_LONGER}."
        return
    if not result.conflicts:
        if result.farkas is not None:
            yield "The infeasibility is real: a Farkas certificate was checked in rationals."
        elif result.gap_certificate is Certificate.ENCLOSURE:
            yield "The infeasibility is real: ball arithmetic bounds the gap away from zero."
        else:
            yield "No Farkas certificate was checked in rationals; try --exact."
    if abs(float(result.shifts[0].shift)) < _SOLVER_TOLERANCE:
        yield (
            f"Every shift is below {_SOLVER_TOLERANCE:g}, a usual tolerance, so a solver may call "
            "the model feasible, and rounded data may be the cause."
        )
