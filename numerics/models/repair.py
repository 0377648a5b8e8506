"""Write a relaxed model that a floating-point solver accepts.

The least repair leaves no room at all: the relaxed model has no interior. That is feasible in
exact arithmetic, yet on an ill-conditioned model HiGHS may fail to find the point.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import highspy

from numerics.models.highs import Session
from numerics.models.model import LinearModel
from numerics.models.shifts import Shift, apply_shifts, widened
from numerics.models.writer import for_highs, write_model

_MARGINS = (0, 1e-9, 1e-7, 1e-5)
_SECONDS = 15.0  # for each of HiGHS's attempts
_Status = highspy.HighsModelStatus


def write_repair(relaxed: LinearModel, shifts: Sequence[Shift], path: Path) -> tuple[str, ...]:
    """Write the model, with its moved bounds as much wider as HiGHS needs. Returns notes."""
    integers = relaxed.origin is not None and any(map(int, relaxed.origin.lp_.integrality_))
    subject = "model's continuous relaxation" if integers else "model"
    for margin in _MARGINS if shifts else (0,):
        model = apply_shifts(relaxed, [widened(shift, margin) for shift in shifts])
        status = _feasibility(model)
        if status == _Status.kOptimal:
            room = f", once each moved bound is wider by {margin:g} × max(1, |bound|)"
            verdict = f"HiGHS finds the written {subject} feasible{room if margin else ''}"
            return verdict, *write_model(model, path)
        if status == _Status.kTimeLimit:
            break
    cause = status.name.removeprefix("k")
    verdict = f"HiGHS did not confirm that the written {subject} is feasible (status {cause})"
    return verdict, *write_model(relaxed, path)


def _feasibility(model: LinearModel) -> highspy.HighsModelStatus:
    solver = Session().solver
    solver.setOptionValue("time_limit", _SECONDS)
    solver.passModel(for_highs(replace(model, origin=None), "mps"))  # no objective, no integers
    solver.run()
    return solver.getModelStatus()
