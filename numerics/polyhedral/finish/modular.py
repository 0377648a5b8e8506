"""Elimination modulo a prime, for matrices of any shape and rank.

`solve` satisfies the pivot rows with the pivot columns and leaves the other unknowns at zero.
"""

import heapq
from collections.abc import Iterable, Sized
from operator import mul
from typing import Any, Protocol

import gmpy2
from gmpy2 import mpz

from numerics.polyhedral.aliases import Exact
from numerics.polyhedral.data import objects
from numerics.polyhedral.finish.clock import Clock
from numerics.polyhedral.matrices import IntegerMatrix, zeros


class Elimination(Protocol):
    prime: mpz
    pivot_columns: list[int]

    def solve(self, rhs: Exact) -> Exact: ...


def eliminate(matrix: IntegerMatrix, clock: Clock) -> Elimination:
    return DenseElimination(matrix) if matrix.is_dense else SparseElimination(matrix, clock)


class DenseElimination:
    """FLINT's inverse of a largest regular submatrix, modulo a prime that fills a machine word."""

    prime = mpz(3**39 + 82)

    def __init__(self, matrix: IntegerMatrix) -> None:
        from flint import nmod_mat

        reduced = nmod_mat(matrix.flint, int(self.prime))
        self.pivot_columns = _leading_columns(reduced)
        self._pivot_rows = _leading_columns(reduced.transpose())
        rank = len(self.pivot_columns)
        entries = [reduced[i, j] for i in self._pivot_rows for j in self.pivot_columns]
        self._inverse = nmod_mat(rank, rank, entries, int(self.prime)).inv()
        self._width = matrix.shape[1]

    def solve(self, rhs: Exact) -> Exact:
        from flint import nmod_mat

        entries = list(map(int, rhs[self._pivot_rows] % self.prime))
        product = self._inverse * nmod_mat(len(entries), 1, entries, int(self.prime))
        solution = zeros(self._width)
        solution[self.pivot_columns] = objects([mpz(int(value)) for value in product.entries()])
        return solution


def _leading_columns(matrix: Any) -> list[int]:
    echelon, rank = matrix.rref()
    columns = iter(range(matrix.ncols()))
    return [next(j for j in columns if int(echelon[i, j])) for i in range(rank)]


class SparseElimination:
    """LU with Markowitz pivots. The prime is long, since Python pays more per step than per bit."""

    prime = mpz(3**640 + 536)

    def __init__(self, matrix: IntegerMatrix, clock: Clock) -> None:
        self._height, self._width = matrix.shape
        self._rows: list[dict[int, mpz]] = [{} for _ in range(self._height)]
        self._columns: list[set[int]] = [set() for _ in range(self._width)]
        places = zip(matrix.rows.tolist(), matrix.columns.tolist(), strict=True)
        for (i, j), value in zip(places, matrix.values, strict=True):
            if value % self.prime:
                self._rows[i][j] = mpz(value)
                self._columns[j].add(i)
        self._lower: list[dict[int, mpz]] = [{} for _ in range(self._height)]
        self._upper: list[tuple[int, int, mpz, dict[int, mpz]]] = []
        short_rows, short_columns = _Shortest(self._rows), _Shortest(self._columns)
        while (row := short_rows.peek()) is not None and (j := short_columns.peek()) is not None:
            clock.check()
            changed_rows, changed_columns = self._pivot(*self._cheaper_pivot(row, j))
            short_rows.refresh(changed_rows)
            short_columns.refresh(changed_columns)
        self.pivot_columns = [j for _, j, _, _ in self._upper]

    def solve(self, rhs: Exact) -> Exact:
        prime, work = self.prime, rhs.tolist()
        for i, *_ in self._upper:
            if row := self._lower[i]:
                work[i] = (work[i] - _dot(row, work)) % prime
        solution = [mpz(0)] * self._width
        for i, j, inverse, row in reversed(self._upper):
            if value := (work[i] - _dot(row, solution) if row else work[i]):
                solution[j] = value * inverse % prime
        return objects(solution)

    def _cheaper_pivot(self, row: int, column: int) -> tuple[int, int]:
        rows, columns = self._rows, self._columns
        in_row = row, min(rows[row], key=lambda j: len(columns[j]))
        in_column = min(columns[column], key=lambda i: len(rows[i])), column
        return min(
            in_row, in_column, key=lambda p: (len(rows[p[0]]) - 1) * (len(columns[p[1]]) - 1)
        )

    def _pivot(self, i: int, j: int) -> tuple[Iterable[int], Iterable[int]]:
        prime, columns = self.prime, self._columns
        row, self._rows[i] = self._rows[i], {}
        others, columns[j] = columns[j] - {i}, set()
        inverse = gmpy2.invert(row.pop(j), prime)
        for k in row:
            columns[k].discard(i)
        for other in others:
            target = self._rows[other]
            factor = self._lower[other][i] = target.pop(j) * inverse % prime
            for k, value in row.items():
                if k not in target:
                    target[k] = -factor * value % prime
                    columns[k].add(other)
                elif entry := (target[k] - factor * value) % prime:
                    target[k] = entry
                else:
                    del target[k]
                    columns[k].discard(other)
        self._upper.append((i, j, inverse, row))
        return others, row


def _dot(row: dict[int, mpz], vector: list[mpz]) -> Any:
    return sum(map(mul, row.values(), map(vector.__getitem__, row)))


class _Shortest:
    """The shortest nonempty one of some collections that keep changing."""

    def __init__(self, collections: list[Any]) -> None:
        self._collections: list[Sized] = collections
        self._heap: list[tuple[int, int]] = []
        self.refresh(range(len(collections)))

    def refresh(self, indices: Iterable[int]) -> None:
        for index in indices:
            if length := len(self._collections[index]):
                heapq.heappush(self._heap, (length, index))

    def peek(self) -> int | None:
        while self._heap:
            length, index = self._heap[0]
            if len(self._collections[index]) == length:
                return index
            heapq.heappop(self._heap)
        return None
