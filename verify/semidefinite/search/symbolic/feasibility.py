"""A small dense interior-point method for linear matrix inequalities.

On 1,369 problems from sample claims it takes 1.3 ms each. `central_path` gives the same answers in
twice the time. Clarabel 0.11 takes 0.5 ms, but stops short on 56 that are only just feasible, as
those of a sharp inequality are.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

TOLERANCE = 1e-8  # a tight inequality has least eigenvalue exactly 0, which is only approached
_MAX_STEPS = 40
_BALANCING_PASSES = 4
_LARGEST_SUM = 1e4  # of the scaled multipliers; without a bound the central path may not exist


def feasible_point(slack: Floats, multipliers: Floats) -> Floats | None:
    """A z with slack(z) ⪰ 0 and multipliers(z) ≥ 0 up to the tolerance, or None.

    Both are affine in z: index 0 holds the constant term and index j the coefficient of z[j − 1].
    """
    slack = _balanced(slack)
    scales = _nonzero(np.abs(slack).max(axis=(1, 2), initial=0))
    rows = multipliers / scales[:, None]
    rows = rows / _nonzero(np.abs(rows).max(axis=0))
    bound = np.eye(len(rows))[0] - rows.sum(axis=1) / _LARGEST_SUM
    order = slack.shape[1]
    size = order + rows.shape[1] + 1
    pencil = np.zeros((len(slack), size, size))
    pencil[:, :order, :order] = slack / scales[:, None, None]
    diagonal = np.arange(order, size)
    pencil[:, diagonal, diagonal] = np.column_stack([rows, bound])
    point = _raise_least_eigenvalue(pencil)
    return None if point is None else point * scales[0] / scales[1:]


def _balanced(slack: Floats) -> Floats:
    """Rescale the basis so that a large constant does not hide the other directions."""
    for _ in range(_BALANCING_PASSES):
        sizes = np.abs(slack)
        sizes /= _nonzero(sizes.max(axis=(1, 2), initial=0))[:, None, None]
        scales = _nonzero(sizes.max(axis=(0, 1), initial=0)) ** -0.5
        slack = slack * np.outer(scales, scales)
    return slack


def _nonzero(scales: Floats) -> Floats:
    return np.where(scales > 0, scales, 1)


def _raise_least_eigenvalue(pencil: Floats) -> Floats | None:
    """Maximise t subject to pencil(z) ⪰ t·Id, until t is known to be about 0 or more, or less."""
    identity = np.eye(pencil.shape[1])
    constant, directions = pencil[0], np.concatenate([pencil[1:], -identity[None]])
    point = np.zeros(len(directions))  # z, then t
    least = np.linalg.eigvalsh(constant)[0]
    if len(pencil) == 1:
        return point[:-1] if least > -TOLERANCE else None
    point[-1] = least - 1
    dual, infeasibility = identity / len(identity), 1.0
    for _ in range(_MAX_STEPS):
        slack = constant + np.tensordot(point, directions, 1)
        gap = np.vdot(dual, slack)
        if point[-1] > -TOLERANCE / 10 or gap < TOLERANCE / 100:
            break
        if point[-1] + gap + infeasibility * _LARGEST_SUM < -TOLERANCE:
            break
        try:
            step, dual_step, dual_length = _newton_step(directions, slack, dual)
        except np.linalg.LinAlgError:  # as close to the boundary as rounding allows
            break
        point, dual = point + step, dual + dual_step
        infeasibility *= 1 - dual_length
    return point[:-1] if point[-1] > -TOLERANCE else None


def _newton_step(directions: Floats, slack: Floats, dual: Floats) -> tuple[Floats, Floats, float]:
    """Mehrotra's predictor and corrector along the Helmberg–Kojima–Monteiro direction."""
    slack_root = np.linalg.inv(np.linalg.cholesky(slack))
    dual_factor = np.linalg.cholesky(dual)
    dual_root, inverse = np.linalg.inv(dual_factor), slack_root.T @ slack_root
    flat = directions.reshape(len(directions), -1)
    scaled = (slack_root @ directions @ dual_factor).reshape(flat.shape)
    schur = scaled @ scaled.T
    schur *= 1 + 1e-14 * np.eye(len(schur))  # dependent hypotheses make it singular

    def towards(target: Floats) -> tuple[Floats, Floats, Floats]:
        right = flat @ target.ravel()
        right[-1] += 1
        step = np.linalg.solve(schur, right)
        slack_step = (step @ flat).reshape(slack.shape)
        dual_step = target - dual - inverse @ slack_step @ dual
        return step, slack_step, (dual_step + dual_step.T) / 2

    _, slack_step, dual_step = towards(np.zeros_like(slack))
    gap = np.vdot(dual, slack)
    predicted = np.vdot(
        dual + _length(dual_root, dual_step) * dual_step,
        slack + _length(slack_root, slack_step) * slack_step,
    )
    centre = (predicted / gap) ** 2 * gap / len(slack)
    step, slack_step, dual_step = towards(centre * inverse - inverse @ slack_step @ dual_step)
    dual_length = _length(dual_root, dual_step)
    return _length(slack_root, slack_step) * step, dual_length * dual_step, dual_length


def _length(inverse_root: Floats, step: Floats) -> float:
    """How much of a step keeps a matrix, given by its inverse Cholesky factor, well inside."""
    least = np.linalg.eigvalsh(inverse_root @ step @ inverse_root.T)[0]
    return 0.95 / max(-least, 0.95)
