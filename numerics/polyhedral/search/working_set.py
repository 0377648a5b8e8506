"""Lawson and Hanson's least squares on the few coordinates that may be free.

With nearly as many free coordinates as rows, a face is close to singular, and exchanging many
bounds at once leads nowhere. This exchanges one at a time, in compiled code.
"""

import numpy as np
from scipy.optimize import nnls

from numerics.polyhedral.aliases import Floats
from numerics.polyhedral.search.program import Iterate, Program
from numerics.polyhedral.search.whitened import Whitened

_ROUNDS = 8


def settle(program: Program, system: Whitened, x: Floats, depth: Floats) -> Iterate:
    """A guess at the face of the gap. The greater its `depth`, the likelier a coordinate is free.

    Each coordinate is measured from its nearer bound, and the other is enforced between rounds.
    """
    rows, metric = len(program.b), system.metric
    unbounded = np.isinf(program.lower) & np.isinf(program.upper)
    chosen = _deepest(np.where(program.fixed, -np.inf, depth), 2 * rows)
    for _ in range(_ROUNDS):
        inward = np.where(x - program.lower <= program.upper - x, 1, -1)
        corner = np.where(unbounded, x, program.onto(-inward, x))
        both = np.concatenate([chosen, chosen[unbounded[chosen]]])
        signs = np.concatenate([inward[chosen], -np.ones(both.size - chosen.size)])
        matrix = system.columns(both).T * signs
        target = metric.forward(program.b - program.L @ corner)
        try:
            moves = nnls(matrix, target)[0] if both.size else signs
        except (RuntimeError, ValueError):  # it cycled, or the factors overflowed
            return Iterate(x, np.zeros(rows), program.sides_of(x))
        reached = corner + np.bincount(both, signs * moves, x.size)
        x, multiplier = program.clip(reached), metric.backward(target - matrix @ moves)
        sides = program.sides_of(x)
        pressure = program.transpose @ multiplier
        urge = np.where(sides == 0, np.abs(pressure), -sides * pressure) * ~program.fixed
        urge[chosen] = 0
        entering = _deepest(np.where(urge > 0, urge, -np.inf), rows)
        if not entering.size and (x == reached).all():
            break
        chosen = np.concatenate([chosen[(reached != corner)[chosen]], entering])
    return Iterate(x, multiplier, sides)


def _deepest(depth: Floats, count: int) -> np.ndarray:
    chosen = np.argpartition(-depth, min(count, depth.size - 1))[:count]
    return chosen[depth[chosen] > -np.inf]
