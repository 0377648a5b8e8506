"""Write a model with HiGHS, so that no bound is tighter when the file is read back."""

import gzip
import tempfile
from decimal import Decimal
from pathlib import Path

import highspy
import numpy as np

from numerics.atomic import replacing
from numerics.errors import InputError
from numerics.models.formats import model_format
from numerics.models.highs import SEMI_TYPES, Session
from numerics.models.model import LinearModel
from numerics.reading.keys import some


def write_model(model: LinearModel, path: Path | str) -> tuple[str, ...]:
    """Write an `.mps` or `.lp` file, gzipped if its name ends in `.gz`.

    A model that came from a file keeps its objective and integrality. Returns notes on whatever
    the format made HiGHS change.
    """
    path = Path(path)
    suffix = model_format(path)
    session = Session()
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, f"model.{suffix}")
        failed = highspy.HighsStatus.kError
        if (
            session.solver.passModel(_for_highs(model, suffix)) == failed
            or session.solver.writeModel(str(plain)) == failed
        ):
            raise InputError(f"{path}: cannot be written: {'; '.join(session.errors())}")
        content = plain.read_bytes()
    with replacing(path) as scratch:
        scratch.write_bytes(gzip.compress(content) if path.suffix.lower() == ".gz" else content)
    return (*_format_notes(model, suffix), *session.notes())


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
    lp.row_names_, lp.col_names_ = list(model.row_names), list(model.column_names)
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


def _format_notes(model: LinearModel, suffix: str) -> list[str]:
    ranged = np.isfinite(model.row_upper - model.row_lower) & (model.row_lower < model.row_upper)
    if suffix == "mps" or not ranged.any():
        return []
    names = some([model.row_names[row] for row in np.flatnonzero(ranged)])
    return [f"the LP format has no ranges, so each is two rows, NAMElo and NAMEup: {names}"]
