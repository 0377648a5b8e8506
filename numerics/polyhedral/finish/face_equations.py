"""The exact point and multiplier of a face.

Every tie of the face is an equation, so the system may be singular and overdetermined. Unknowns
that it leaves open keep their approximate values, and with them the strict inequalities.
"""

import numpy as np
from gmpy2 import mpq

from numerics.polyhedral.aliases import Exact, Mask
from numerics.polyhedral.certificate.rational import Scaled
from numerics.polyhedral.finish.clock import Clock
from numerics.polyhedral.finish.lifting import LinearSystem
from numerics.polyhedral.finish.stage import Face, Stage
from numerics.polyhedral.matrices import IntegerMatrix, clear_denominators, zeros


def solve_face(stage: Stage, face: Face, clock: Clock) -> tuple[Scaled, Scaled] | None:
    """x and w, with no look at the inequalities; None if the equations contradict each other."""
    data, free = stage.data, face.side == 0
    pulled = free & (data.pull != 0)
    unknown = free & ~pulled
    tied = (free | face.balanced) & ~pulled
    # With t = Lᵀw, the point x + give × t is offset + slope × t, except where x is unknown.
    offset = np.select([face.side < 0, face.side > 0, pulled], [data.lower, data.upper, data.z], 0)
    slope = np.where(tied, 0, np.where(pulled, mpq(1), data.give))

    # The integer rows N = diag(denominators) L have the multiplier w / denominators.
    matrix, denominators = data.L.integers, data.L.denominators
    rows = (data.b - (data.L @ offset) * stage.scale) * denominators
    ties = (data.pull * (offset - data.z))[tied] * stage.scale
    guess = np.append(face.w / denominators, face.x[unknown])
    if matrix.is_dense:
        system, factor = _reduced(matrix, slope, unknown, tied)
        rhs = np.append(rows * factor, ties)
    else:
        system = _augmented(matrix, slope, unknown, tied)
        guess = np.append(guess, (slope * (data.L.T @ face.w))[slope != 0])
        rhs = np.concatenate([rows, ties, zeros(int((slope != 0).sum()))])
    found = LinearSystem(system, clock).solve(rhs, guess * stage.scale)
    if found is None:
        return None

    height, scale = len(rows), found.scale * stage.scale
    w = found.values[:height] * denominators
    x = offset * scale + np.where(pulled, data.L.T @ w, 0)
    x[unknown] = found.values[height : height + unknown.sum()]
    return Scaled(x, scale), Scaled(w, scale)


def _reduced(
    matrix: IntegerMatrix, slope: Exact, unknown: Mask, tied: Mask
) -> tuple[IntegerMatrix, int]:
    """[[N D Nᵀ, N_unknown], [N_tiedᵀ, 0]], and the factor that makes its top rows integers."""
    from flint import fmpz_mat

    slopes, factor = clear_denominators(slope[slope != 0])
    array, height = matrix.to_array(), matrix.shape[0]
    sloped = array[:, slope != 0]
    left = fmpz_mat(*sloped.shape, list(map(int, (sloped * slopes).ravel())))
    gram = left * fmpz_mat(*sloped.shape, sloped.ravel().tolist()).transpose()
    square = np.array(list(map(int, gram.entries())), dtype=object).reshape(height, height)
    corner = np.zeros((tied.sum(), unknown.sum()), dtype=object)
    blocks = [[square, array[:, unknown] * factor], [array[:, tied].T, corner]]
    return IntegerMatrix.from_array(np.block(blocks)), factor


def _augmented(matrix: IntegerMatrix, slope: Exact, unknown: Mask, tied: Mask) -> IntegerMatrix:
    """The same with unknowns s = D Nᵀw and their equations appended, which keeps it sparse."""
    height = matrix.shape[0]
    unknowns, ties = matrix.take_columns(unknown), matrix.take_columns(tied)
    sloped, slopes = matrix.take_columns(slope != 0), slope[slope != 0]
    numerators = np.array([value.numerator for value in slopes], dtype=object)
    denominators = np.array([value.denominator for value in slopes], dtype=object)
    top, left, index = height + ties.shape[1], height + unknowns.shape[1], np.arange(len(slopes))
    blocks = [
        (unknowns.rows, height + unknowns.columns, unknowns.values),
        (sloped.rows, left + sloped.columns, sloped.values),
        (height + ties.columns, ties.rows, ties.values),
        (top + sloped.columns, sloped.rows, sloped.values * numerators[sloped.columns]),
        (top + index, left + index, -denominators),
    ]
    rows, columns, values = (np.concatenate(part) for part in zip(*blocks, strict=True))
    return IntegerMatrix((top + len(slopes), left + len(slopes)), rows, columns, values)
