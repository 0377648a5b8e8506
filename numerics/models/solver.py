"""Find the least shift of a model's bounds that makes it feasible."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import sparse

from numerics.errors import InputError
from numerics.models.model import LinearModel
from numerics.models.shifts import Shift, apply_shifts, shifts_of
from numerics.models.weights import weight_vector
from numerics.polyhedral.data import Decimals
from numerics.polyhedral.errors import HeldConflict
from numerics.polyhedral.result import PolyhedralResult
from numerics.polyhedral.solver import solve_polyhedral
from numerics.reading.keys import some
from numerics.reading.numbers import as_fraction
from numerics.result import Status

# An undecided run still explains the model if it has the gap to this many digits.
_USEFUL_DIGITS = 6


@dataclass(frozen=True, kw_only=True)
class ModelResult(PolyhedralResult):
    """`solution` and `gap` list the columns, then the rows; `farkas` has one entry a row.

    `relaxed` is the model with the `shifts` applied, or None if the gap was not established.
    """

    shifts: tuple[Shift, ...] = ()
    relaxed: LinearModel | None = None


def solve_model(
    model: LinearModel, *, weights: Any = 1, hold: Iterable[str] | str = (), **options: Any
) -> ModelResult:
    """Minimise the sum of weight × shift² over the shifts that make the model feasible.

    Parameters
    ----------
    weights
        One number for each column and then each row, or a mapping from selectors to numbers,
        in which later entries override earlier ones. A selector is "rows", "columns", a name, or
        a pattern with * and ?; "row:" or "column:" in front narrows it to that kind.
    hold
        Selectors of the rows and columns whose bounds may not move.
    options
        `digits`, `exact`, `method`, the limits and `progress`, as for `solve_polyhedral`.
    """
    rows = model.matrix.shape[0]
    try:
        result = solve_polyhedral(
            Decimals(sparse.hstack([model.matrix, -sparse.eye_array(rows)], format="csc")),
            np.zeros(rows),
            Decimals(model.lower),
            Decimals(model.upper),
            weights=Decimals(weight_vector(model, weights, hold)),
            **{"certify": True, **options},
        )
    except HeldConflict as conflict:
        raise InputError(_name_conflict(model, conflict.coordinates)) from conflict
    found = {field.name: getattr(result, field.name) for field in fields(result)}
    if result.status is Status.UNDECIDED and result.gap_digits < _USEFUL_DIGITS:
        return ModelResult(**found)
    shifts = shifts_of(model, result.gap, *_rational_gap(result))
    return ModelResult(**found, shifts=shifts, relaxed=apply_shifts(model, shifts))


def _rational_gap(result: PolyhedralResult) -> tuple[Iterable[Fraction], Fraction]:
    """The gap, and the size below which an entry cannot be told from rounding noise."""
    if result.exact_gap is not None:
        return result.exact_gap, Fraction(0)
    gap = [as_fraction(entry) for entry in result.gap]
    largest = max(map(abs, gap))
    return gap, min(max(1, largest) / Fraction(10) ** result.gap_digits, largest / 10**9)


def _name_conflict(model: LinearModel, coordinates: Iterable[int]) -> str:
    unknowns = [model.unknown(index) for index in coordinates]
    parts = [
        f"{kind}s {some(names, most=12)}"
        for kind in ("row", "column")
        if (names := [name for its_kind, name in unknowns if its_kind == kind])
    ]
    return (
        "the held bounds conflict among themselves, so no shift of the others helps: "
        f"{' and '.join(parts)}; release at least one of them"
    )
