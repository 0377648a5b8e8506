"""Gaussian elimination on matrices of ratios, with the pivots that are nonzero at a sample."""

from collections.abc import Callable, Iterator

from verify.provers.multipliers.ratios import Field, Ratio, Rows
from verify.provers.multipliers.samples import Sample


def dot(left: list[Ratio], right: list[Ratio]) -> Ratio:
    first, *rest = (a * b for a, b in zip(left, right, strict=True))
    return sum(rest, first)


def subtract(row: list[Ratio], scale: Ratio, other: list[Ratio]) -> list[Ratio]:
    """row − scale · other."""
    return [a - scale * b for a, b in zip(row, other, strict=True)] if scale else row


def echelon(rows: Rows, sample: Sample) -> dict[int, list[Ratio]]:
    """The rows of a reduced echelon form, by the column of their pivot."""
    reduced: dict[int, list[Ratio]] = {}
    for row in rows:
        for column, other in reduced.items():
            row = subtract(row, row[column], other)
        columns = [j for j, entry in enumerate(row) if not sample.vanishes(entry.numerator)]
        if columns:
            _, pivot = min((row[j].size, j) for j in columns)
            row = [entry / row[pivot] for entry in row]
            reduced = {j: subtract(other, other[pivot], row) for j, other in reduced.items()}
            reduced[pivot] = row
    return reduced


def kernel(field: Field, rows: Rows, width: int, sample: Sample) -> Rows:
    """A basis of the vectors that all the rows annihilate."""
    reduced = echelon(rows, sample)
    return [
        [
            -reduced[j][free] if j in reduced else field.one if j == free else field.zero
            for j in range(width)
        ]
        for free in range(width)
        if free not in reduced
    ]


def complete_squares(
    matrix: Rows, sample: Sample, simplify: Callable[[Ratio], Ratio] = lambda ratio: ratio
) -> Iterator[tuple[Ratio, list[Ratio]]]:
    """Split off terms weight · c cᵀ, shortest weight first, while the diagonal is not zero."""
    while True:
        matrix = [[simplify(entry) for entry in row] for row in matrix]
        pivots = [i for i, row in enumerate(matrix) if not sample.vanishes(row[i].numerator)]
        if not pivots:
            return
        _, pivot = min((matrix[i][i].size, i) for i in pivots)
        weight = matrix[pivot][pivot]
        vector = [simplify(entry / weight) for entry in matrix[pivot]]
        yield weight, vector
        matrix = [subtract(row, row[pivot], vector) for row in matrix]
