"""Conflicts, written out as constraints, with the names of one family gathered."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence, Sized
from fractions import Fraction

from numerics.models.conflicts.conflict import Conflict, Member
from numerics.models.programs import Feasibility
from verify.reports.solution.numbers import significant_text
from verify.reports.solution.terminal import table

MOST_WRITTEN_OUT = 5
MOST_LINES = 20
_FAMILY = 4  # members, from which they are gathered
_MOST_TERMS = 8
_DIGITS = 40
_INDEX = re.compile(r"(?<=\().+(?=\)$)|(?<=\[).+(?=\]$)")
_NUMBER = re.compile(r"\d+")
_REMAINDER = {
    Feasibility.FEASIBLE: "Without these bounds, HiGHS finds the {} feasible.",
    Feasibility.INFEASIBLE: "The {} has more conflicts; --max-conflicts lists more.",
    Feasibility.UNDECIDED: "It is not known whether the {} has more conflicts.",
}


def conflict_lines(
    conflicts: Sequence[Conflict], remainder: Feasibility, subject: str
) -> Iterator[str]:
    for number, conflict in enumerate(conflicts, 1):
        families, size = _families(conflict), count_of_bounds(conflict)
        if number > MOST_WRITTEN_OUT:
            labels = [_label(family) for family in families[:_FAMILY]]
            rest = ", …" * (len(families) > _FAMILY)
            yield f"Conflict {number}, {size}: {', '.join(labels)}{rest}"
            continue
        yield f"Conflict {number}: {size} cannot {'all ' * (len(conflict) > 1)}hold"
        yield from table([_row(family) for family in families[:MOST_LINES]])
        if hidden := sum(map(len, families[MOST_LINES:])):
            yield f"  … and {hidden:,} more; --json lists all"
        yield ""
    if len(conflicts) > MOST_WRITTEN_OUT:
        yield ""
    yield from _grounds(conflicts)
    yield _REMAINDER[remainder].format(subject)


def _grounds(conflicts: Sequence[Conflict]) -> Iterator[str]:
    each = "Each conflict" if len(conflicts) > 1 else "The conflict"
    yield f"{each} is real: a Farkas certificate was checked in rationals."
    if open_ := [str(at) for at, conflict in enumerate(conflicts, 1) if not conflict.minimal]:
        yield f"Minimality was not established for conflict {', '.join(open_)}."
    else:
        yield f"{each} is minimal, checked exactly: without any one bound, the others can hold."


def _families(conflict: Conflict) -> list[list[Member]]:
    """Rows before columns, and what stands alone first: that is the likeliest culprit."""
    groups = defaultdict(list)
    for member in conflict:
        groups[member.kind, member.side, _pattern(member.name)].append(member)
    families = []
    for group in sorted(groups.values(), key=lambda group: (group[0].kind != "row", len(group))):
        families += [group] if len(group) >= _FAMILY else [[member] for member in group]
    return families


def _pattern(name: str) -> str:
    """The name with * for its index, as --hold and --weight take it."""
    return _INDEX.sub("*", name) if _INDEX.search(name) else _NUMBER.sub("*", name)


def _label(family: Sequence[Member]) -> str:
    name = family[0].name
    return f"{_pattern(name)} × {len(family):,}" if len(family) > 1 else name


def _row(family: Sequence[Member]) -> tuple[str, str, str]:
    first = family[0]
    text = f"{_sum(first)} {'≥' if first.side == 'lower' else '≤'} {_number(first.bound)}"
    return first.kind, _label(family), f"such as {text}" if len(family) > 1 else text


def _sum(member: Member) -> str:
    terms = [_term(name, value) for name, value in member.terms.items()]
    if len(terms) > _MOST_TERMS:
        terms[2:-1] = ["+ …"]
    return re.sub(r"^\+ |(?<=^-) ", "", " ".join(terms)) or "0"


def _term(name: str, value: Fraction) -> str:
    factor = "" if abs(value) == 1 else f"{_number(abs(value))} "
    return f"{'+' if value > 0 else '-'} {factor}{name}"


def _number(value: Fraction) -> str:
    return re.sub(r"\.0(?=e|$)", "", significant_text(value, _DIGITS))


def count_of_bounds(bounds: Sized) -> str:
    return f"{len(bounds):,} bound{'s' * (len(bounds) > 1)}"
