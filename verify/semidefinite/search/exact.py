"""Exact linear algebra on coefficients, with pivots that are chosen by their size."""

import math
from collections.abc import Callable, Iterator, Sequence

from flint import fmpq, fmpq_mat, fmpz_mat

from verify.semidefinite.coefficients import ONE, ZERO, Coefficient, Quotient
from verify.semidefinite.forms import Entries, Vector

Approximation = Callable[[Coefficient], fmpq]


def solve(
    matrix: list[list[Coefficient]], right: list[Coefficient], approximate: Approximation
) -> list[Coefficient]:
    """Solve a regular system. Raises ZeroDivisionError if it is singular."""
    rows = [[*row, entry] for row, entry in zip(matrix, right, strict=True)]
    if not any(isinstance(entry, Quotient) for row in rows for entry in row):
        return fmpq_mat(matrix).solve(fmpq_mat(len(right), 1, right)).entries() if rows else []
    for k in range(len(rows)):
        sizes = {i: abs(approximate(rows[i][k])) for i in range(k, len(rows))}
        large = [i for i, size in sizes.items() if size * 10**6 > max(sizes.values())] or [k]
        best = min(large, key=lambda i: (isinstance(rows[i][k], Quotient), sum(map(bool, rows[i]))))
        rows[k], rows[best] = rows[best], rows[k]
        rows[k] = pivot = [entry / rows[k][k] for entry in rows[k]]
        for i, row in enumerate(rows):
            if i != k and row[k]:
                rows[i] = [a - row[k] * b if b else a for a, b in zip(row, pivot, strict=True)]
    return [row[-1] for row in rows]


def completed_squares(
    matrix: Entries, order: Sequence[int], is_zero: Callable[[Coefficient], bool]
) -> Iterator[tuple[Coefficient, Vector]]:
    """Write a semidefinite matrix, given by its upper triangle, as Σ weight · vector vectorᵀ."""
    rest = dict(matrix)
    for k in order:
        weight = rest.pop((k, k), ZERO)
        column = {j: rest.pop((min(j, k), max(j, k)), ZERO) for j in order}
        if is_zero(weight):
            continue
        vector = Vector(column) / weight
        for i, a in vector.weights.items():
            for j in vector.weights:
                if i <= j:
                    rest[i, j] = rest.get((i, j), ZERO) - a * column[j]
        yield weight, vector + Vector({k: ONE})


def content(vector: Vector) -> Coefficient:
    """The factor without which the weights are polynomials that share no divisor."""
    common = next(iter(vector.weights.values()))
    for weight in vector.weights.values():
        ratio = weight / common
        if isinstance(ratio, Quotient):
            common /= Quotient(ratio.bottom) * ONE
            ratio = Quotient(ratio.top) * ONE
        numbers = ratio.top.coeffs() if isinstance(ratio, Quotient) else [ratio]
        common /= math.lcm(*(int(number.q) for number in numbers))
    return common


def symmetric(entries: Entries) -> Entries:
    """The matrix of a quadratic form, whose off-diagonal weights are shared by two entries."""
    return {(i, j): weight if i == j else weight / 2 for (i, j), weight in entries.items()}


def recognised(
    value: fmpq, tolerance: float, surds: Sequence[Coefficient], approximate: Approximation
) -> Coefficient | None:
    """A fraction, or else a rational combination with the surds, too short to be near by chance."""
    simple = simplest_near(value, tolerance)
    if float(simple.q) ** 2 * tolerance <= (1e-4 if surds else 0.1):
        return simple
    numbers, scale = [value, ONE, *map(approximate, surds)], int(1 / tolerance)
    rows = [
        [*(int(i == j) for j in range(len(numbers))), (x * scale).round()]
        for i, x in enumerate(numbers)
    ]
    below, *above, error = fmpz_mat(rows).lll().tolist()[0]
    height = float(max(map(abs, (below, *above, error))))
    if not below or height ** len(numbers) * tolerance > 1e-3:
        return None
    return sum((surd * fmpq(-c, below) for c, surd in zip(above, (ONE, *surds), strict=True)), ZERO)


def simplest_near(value: fmpq, tolerance: float) -> fmpq:
    """The first convergent of the continued fraction that is within the tolerance."""
    (p, q), (earlier_p, earlier_q), rest = (1, 0), (0, 1), value
    while True:
        whole = rest.floor()
        (p, q), (earlier_p, earlier_q) = (whole * p + earlier_p, whole * q + earlier_q), (p, q)
        if rest == whole or float(abs(value - fmpq(p, q))) <= tolerance:
            return fmpq(p, q)
        rest = 1 / (rest - whole)
