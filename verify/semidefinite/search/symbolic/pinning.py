"""A depth-first search through the guesses, for a member of a family that works."""

from collections.abc import Iterator, Sequence

from verify.semidefinite.coefficients import ZERO, Coefficient, Quotient
from verify.semidefinite.forms import Vector
from verify.semidefinite.problem import Certificate, Instance, Square
from verify.semidefinite.search.symbolic.family import CONSTANT, UNIT, Family, Setting, families
from verify.semidefinite.search.symbolic.field import float_at
from verify.semidefinite.search.symbolic.guesses import forced, guesses

_MOST_BRANCHES = 4  # of one family
_MOST_FACTS = 200


def candidates(setting: Setting) -> Iterator[Certificate]:
    """Certificates that hold at all the samples, to which the caller may add between two."""
    if len(setting.problem.facts) > _MOST_FACTS:
        return
    for whole in families(setting):
        family = _settled(whole)
        if family is None or not family.is_feasible():
            continue
        count = 0
        while count < len(setting.samples) and setting.solves_left > 0:
            count = len(setting.samples)  # With a new sample, other facts may be needed.
            for member in _members(_sparse(family, _by_distance(setting))):
                yield _certificate(member)
                if len(setting.samples) > count:
                    break
        yield from map(_certificate, _members(family))


def _by_distance(setting: Setting) -> list[int]:
    """The facts, those first that relate rows far apart, since a proof seldom needs them."""

    def distance(index: int) -> int:
        rows = setting.problem.facts[index].origin.rows
        return abs(rows[0] - rows[-1]) if rows and 0 not in rows else 0

    return sorted(range(len(setting.problem.facts)), key=distance, reverse=True)


def _sparse(family: Family, facts: Sequence[int]) -> Family:
    """Leave out as many of these facts as the samples allow."""
    facts = [k for k in facts if family.places[k].weights.keys() - {UNIT}]
    smaller = _settled(family.with_zeros(family.places[k] for k in facts))
    if not facts or family.setting.solves_left < 0:
        return family
    if smaller is not None and smaller.is_feasible():
        return smaller
    half = len(facts) // 2
    return _sparse(_sparse(family, facts[:half]), facts[half:]) if half else family


def _settled(family: Family | None) -> Family | None:
    while family is not None and (rows := forced(family)):
        family = family.with_zeros(rows)
    return family


def _members(family: Family) -> Iterator[Family]:
    if not family.variables:
        yield family
        return
    branches = 0
    for guess in guesses(family):
        if family.setting.solves_left < 0 or not family.is_feasible():
            return
        smaller = _settled(family.with_zeros(guess))
        if smaller is not None and smaller is not family and smaller.is_feasible():
            yield from _members(smaller)
            if (branches := branches + 1) == _MOST_BRANCHES:
                return


def _certificate(member: Family) -> Certificate:
    setting = member.setting
    values = {place: row.weights.get(UNIT, ZERO) for place, row in member.places.items()}
    matrix = {place: value for place, value in values.items() if isinstance(place, tuple)}
    offsets = setting.offsets
    squares = tuple(Square(*term) for term in _squares(matrix, range(offsets[0]), setting))
    instances = tuple(
        Instance(weight, number, tuple(vector.weights.get(i, ZERO) for i in span))
        for number, span in enumerate(map(range, offsets, offsets[1:]))
        for weight, vector in _squares(matrix, span, setting)
    )
    multipliers = {k: value for k, value in values.items() if isinstance(k, int) and value}
    return Certificate(multipliers, squares, values[CONSTANT], instances)


def _squares(
    matrix: dict[tuple[int, int], Coefficient], span: Sequence[int], setting: Setting
) -> Iterator[tuple[Coefficient, Vector]]:
    """Complete the squares, dividing last by what vanishes somewhere."""
    normal, left = setting.field.normal, list(span)

    def risk(i: int) -> tuple[int, int]:
        pivot = matrix[i, i]
        if not isinstance(pivot, Quotient):
            return 0, 0
        return sum(not float_at(Quotient(pivot.top), s) for s in setting.samples), len(repr(pivot))

    while left := [i for i in left if matrix[i, i]]:
        k = min(left, key=risk)
        column = {i: matrix[min(i, k), max(i, k)] for i in left}
        vector = (Vector(column) / column[k]).mapped(normal)
        yield column[k], vector
        for i, weight in vector.weights.items():
            for j in (j for j in vector.weights if i <= j):
                matrix[i, j] = normal(matrix[i, j] - weight * column[j])
