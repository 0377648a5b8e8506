"""Linear equations for the multipliers, from the cases in which the goal is an equality.

If the goal and all the hypotheses vanish at a vector v, so does the slack, and a positive
semidefinite slack then has slack · v = 0. A hypothesis on an operator is a product ⟨a, b⟩ ≥ 0 of
two linear forms, so such vectors lie in the subspaces on which one factor of each vanishes.
"""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np
from flint.utils.flint_exceptions import DomainError

from verify.provers.multipliers.elimination import dot, echelon, kernel, subtract
from verify.provers.multipliers.ratios import Field, Ratio, Rows
from verify.provers.multipliers.samples import Sample
from verify.semidefinite.search.symbolic.feasibility import Floats

_ROUNDING = 1e-9
_MAX_SUBSPACES = 2048


def tight_vectors(field: Field, goal: Rows, hypotheses: Sequence[Rows], sample: Sample) -> Rows:
    """Independent vectors at which the goal and every hypothesis vanish."""
    order = len(goal)
    options = [zero_subspaces(form, sample) for form in hypotheses]
    numeric = [[_unit(sample.floats(rows)) for rows in option] for option in options]
    numeric_goal = _unit(sample.floats(goal))
    found: Rows = []
    unexplored = np.eye(order)  # its columns span the orthogonal complement of `found`
    for choice, basis in itertools.islice(_intersections(numeric, np.eye(order)), _MAX_SUBSPACES):
        tight = basis @ _null_space(basis.T @ numeric_goal @ basis)
        if np.abs(unexplored.T @ tight).max(initial=0) < _ROUNDING**0.5:
            continue
        forms = [row for option, k in zip(options, choice, strict=True) for row in option[k]]
        found = list(echelon(found + _zeros_within(field, goal, forms, sample), sample).values())
        if found:
            unexplored = _null_space(_unit(sample.floats(found)))
    return found


def _zeros_within(field: Field, goal: Rows, forms: Rows, sample: Sample) -> Rows:
    """The kernel of the goal's restriction to the subspace on which the linear forms vanish."""
    basis = kernel(field, forms, len(goal), sample)
    restricted = [[dot(row, vector) for row in goal] for vector in basis]
    return kernel(field, forms + restricted, len(goal), sample)


def zero_subspaces(form: Rows, sample: Sample) -> list[Rows]:
    """Subspaces on which a quadratic form vanishes, each given by its equations."""
    pivots = list(echelon(form, sample))
    rows = [form[i] for i in pivots]
    if len(pivots) != 2:
        return [rows]
    # With u and v these two rows, the form is a multiple of c·u² − 2b·uv + a·v².
    (u, v), (i, j) = rows, pivots
    a, b, c = u[i], u[j], v[j]
    discriminant = b * b - a * c
    try:
        square = discriminant.numerator * discriminant.denominator
        root = Ratio.of(square.sqrt(), discriminant.denominator)
    except DomainError:
        return [rows]
    if sample.vanishes(c.numerator):
        return [[v], [subtract(u, a / (b + b), v)]]
    return [[subtract(u, (b + signed) / c, v)] for signed in (root, -root)]


def _intersections(
    options: Sequence[Sequence[Floats]], basis: Floats
) -> Iterator[tuple[tuple[int, ...], Floats]]:
    """Each choice of one subspace an option, with an orthonormal basis of the intersection."""
    if not options:
        yield (), basis
        return
    parts = [(k, basis @ _null_space(rows @ basis)) for k, rows in enumerate(options[0])]
    whole = [(k, part) for k, part in parts if part.shape == basis.shape]
    for k, part in whole[:1] or parts:
        if part.size:
            for choice, intersection in _intersections(options[1:], part):
                yield (k, *choice), intersection


def _unit(matrix: Floats) -> Floats:
    return matrix / (np.abs(matrix).max() or 1)


def _null_space(matrix: Floats) -> Floats:
    _, singular_values, right = np.linalg.svd(matrix)
    return right[np.count_nonzero(singular_values > _ROUNDING) :].T
