"""Write a model with HiGHS, so that no bound is tighter when the file is read back."""

import re
import tempfile
from decimal import Decimal
from pathlib import Path

import highspy
import numpy as np

from numerics.errors import InputError
from numerics.models.files.highs import SEMI_TYPES, Session
from numerics.models.files.lp_names import writable
from numerics.models.model import LinearModel
from numerics.reading.keys import some

_LONG_DECIMAL = re.compile(r"(?<!\S)([+-]?)((?=[\d.]{17})\d+\.\d+(?:e[+-]\d+)?)(?!\S)")
_FRACTIONAL_BOUND = re.compile(r"^ [LU]I(?= BOUND +\S+ +\S*(\.|e-))", re.MULTILINE)


def model_text(model: LinearModel, suffix: str) -> tuple[str, tuple[str, ...]]:
    """The model in the format "mps" or "lp", and notes on whatever that format changes.

    A model that came from a file keeps its objective and integrality.
    """
    session = Session()
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, f"model.{suffix}")
        failed = highspy.HighsStatus.kError
        if (
            session.solver.passModel(_for_highs(model, suffix)) == failed
            or session.solver.writeModel(str(plain)) == failed
        ):
            raise InputError(f"HiGHS cannot write the model: {'; '.join(session.errors())}")
        text = _tidied(plain.read_text(encoding="utf-8"))
    return text, (*(_lp_notes(model) if suffix == "lp" else ()), *session.notes())


def _tidied(text: str) -> str:
    # HiGHS writes 0.1 as 0.10000000000000001, and a bound as a decimal that may lie inward.
    text = _LONG_DECIMAL.sub(lambda number: number[1] + repr(float(number[2])), text)
    # Readers may round a bound of type LI or UI to an integer. The markers keep the integrality.
    return _FRACTIONAL_BOUND.sub(lambda kind: " LO" if kind[0] == " LI" else " UP", text)


def _for_highs(model: LinearModel, suffix: str) -> highspy.HighsModel:
    built = highspy.HighsModel()
    if model.origin is None:
        built.lp_.col_cost_ = np.zeros(len(model.column_names))
    else:
        built.lp_, built.hessian_ = model.origin.lp_, model.origin.hessian_
    lp, entries = built.lp_, built.lp_.a_matrix_
    lp.num_row_, lp.num_col_ = entries.num_row_, entries.num_col_ = model.matrix.shape
    entries.format_ = highspy.MatrixFormat.kColwise
    entries.start_, entries.index_ = model.matrix.indptr, model.matrix.indices
    entries.value_ = model.matrix.data
    spelt = writable if suffix == "lp" else list
    lp.row_names_, lp.col_names_ = spelt(model.row_names), spelt(model.column_names)
    lp.row_lower_, lp.row_upper_ = model.row_lower, model.row_upper
    if suffix == "mps":
        lp.row_lower_ = list(map(_surviving_lower, model.row_lower, model.row_upper))
    _set_column_bounds(lp, model)
    return built


def _set_column_bounds(lp: highspy.HighsLp, model: LinearModel) -> None:
    """A semi-continuous column gets its threshold back, unless its bound moved below 0."""
    lower, kinds = model.column_lower.copy(), lp.integrality_
    threshold = lp.col_lower_
    for at, kind in enumerate(kinds):
        if kind in SEMI_TYPES and lower[at] == 0:
            lower[at] = threshold[at]
        elif kind in SEMI_TYPES:
            kinds[at] = SEMI_TYPES[kind]
    lp.col_lower_, lp.col_upper_, lp.integrality_ = lower, model.column_upper, kinds


def _surviving_lower(lower: float, upper: float) -> float:
    """MPS stores a range as its upper end and its width, and the width may round inward."""
    width = upper - lower
    if not 0 < width < np.inf:
        return lower
    in_decimal = Decimal(str(upper)) - Decimal(str(width))
    if upper - width <= lower and in_decimal <= Decimal(str(lower)):
        return lower
    return lower - 4 * np.spacing(max(abs(lower), abs(upper), width))


def _lp_notes(model: LinearModel) -> list[str]:
    ranged = np.isfinite(model.row_upper - model.row_lower) & (model.row_lower < model.row_upper)
    remarks = {
        "the LP format has no ranges, so each is two rows, NAMElo and NAMEup": [
            model.row_names[row] for row in np.flatnonzero(ranged).tolist()
        ],
        "names that the LP format forbids are changed (.mps keeps them)": [
            f"{old} → {new}"
            for names in (model.row_names, model.column_names)
            for old, new in zip(names, writable(names), strict=True)
            if old != new
        ],
    }
    return [f"{remark}: {some(names)}" for remark, names in remarks.items() if names]
