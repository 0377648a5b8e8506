"""The semidefinite program of a problem without free parameters, and its dual."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations, combinations_with_replacement

import numpy as np
from flint import fmpq

from verify.semantics.exact import Irrational, approximation
from verify.semidefinite.coefficients import (
    ONE,
    Coefficient,
    Quotient,
    evaluate,
    parameter,
    rational,
)
from verify.semidefinite.forms import Form, Vector, square
from verify.semidefinite.problem import Bound, Kind, Problem, Relation
from verify.semidefinite.search.cones import Block, Cone, Linear, combined
from verify.semidefinite.search.exact import Approximation
from verify.semidefinite.search.precision import Array

_DIGITS = 10**110


class Program:
    """Each form as a row of weights on the scaled unknowns.

    Those are the inner products of the `vectors`, the `values`, and last the number 1. An unknown
    that a shift of the origin or of a function can make zero is left out.
    """

    def __init__(self, problem: Problem, *others: Form) -> None:
        self.problem = problem
        self.approximate = approximator(problem)
        self.matrices = [dict(matrix_of(bound)) for bound in problem.bounds]
        entries = (form for matrix in self.matrices for form in matrix.values())
        forms = [*(fact.form for fact in problem.facts), *entries, *others, *_arguments(problem)]
        gram, linear = self._dense(forms)
        self._weights = gram[: len(problem.facts)], linear[: len(problem.facts)]
        self.is_homogeneous = not linear[:, -1].any()
        declared = [v for term, v in problem.meanings.items() if term.head == "name"]
        named = {i for v in declared if isinstance(v, Vector) for i in v.weights}
        self.vector_scales, self.value_scales = _scales(gram, linear)
        gram = gram * np.outer(self.vector_scales, self.vector_scales)
        order = sorted(range(len(problem.vectors)), key=lambda i: (i in named, i))
        sizes = np.maximum(np.abs(gram).max(axis=(1, 2), initial=0), 1e-300)[:, None, None]
        self.vectors = _independent(
            (gram / sizes).reshape(len(forms) * len(order), len(order)), order
        )
        self.values = _independent(linear * self.value_scales, range(len(problem.values))[::-1])
        self.pairs = list(combinations_with_replacement(self.vectors, 2))
        self.size = len(self.pairs) + len(self.values) + 1
        self._pair_places = {pair: place for place, pair in enumerate(self.pairs)}
        self._value_places = {v: len(self.pairs) + k for k, v in enumerate(self.values)}

    def row(self, form: Form) -> Linear:
        scales, places = self._exact_scales, self._pair_places
        row = {
            places[i, j]: weight * scales[i] * scales[j]
            for (i, j), weight in form.entries.items()
            if (i, j) in places
        }
        for index, weight in form.values.weights.items():
            if index in self._value_places:
                row[self._value_places[index]] = weight * _dyadic(self.value_scales[index])
        if form.constant:
            row[self.size - 1] = form.constant * _dyadic(self.value_scales[-1])
        return row

    @cached_property
    def rows(self) -> list[tuple[fmpq, Linear]]:
        """Each fact, times a factor that brings it to a moderate size, after that factor."""
        rows = [self.row(fact.form) for fact in self.problem.facts]
        factors = [self._factor([row]) for row in rows]
        return [(c, combined([(c, row)])) for c, row in zip(factors, rows, strict=True)]

    @cached_property
    def blocks(self) -> list[tuple[fmpq, Block]]:
        blocks = []
        for bound, matrix in zip(self.problem.bounds, self.matrices, strict=True):
            rows = {place: self.row(form) for place, form in matrix.items()}
            factor = self._factor(list(rows.values()))
            scaled = {place: combined([(factor, row)]) for place, row in rows.items()}
            blocks.append((factor, Block(scaled, tuple(range(len(bound.pairs))))))
        return blocks

    def seems_to_hold(self, points: Array, values: Array) -> bool:
        """Whether the facts hold up to rounding, for these unscaled vectors and values."""
        gram, linear = self._weights
        products, numbers = np.zeros(gram.shape[1:]), np.zeros(linear.shape[1])
        products[np.ix_(self.vectors, self.vectors)] = points @ points.T
        numbers[[*self.values, -1]] = [*values, 1]
        margins = np.tensordot(gram, products, 2) + linear @ numbers
        noise = 1e-15 * (np.tensordot(abs(gram), abs(products), 2) + abs(linear) @ abs(numbers))
        relations = np.array([fact.relation.value for fact in self.problem.facts], dtype=str)
        least = np.where(relations == Relation.POSITIVE.value, margins > noise, margins >= -noise)
        return bool((least & ((relations != Relation.ZERO.value) | (margins <= noise))).all())

    def primal(self) -> Cone:
        """The unknowns for which every fact holds."""
        gram = Block(
            {pair: {place: ONE} for place, pair in enumerate(self.pairs)}, (*self.vectors,)
        )
        rows: dict[Relation, list[Linear]] = {relation: [] for relation in Relation}
        for fact, (_, row) in zip(self.problem.facts, self.rows, strict=True):
            rows[fact.relation].append(row)
        return Cone(
            self.size,
            tuple(filter(None, rows[Relation.NONNEGATIVE])),
            (*rows[Relation.POSITIVE], {self.size - 1: ONE}),
            (gram, *(block for _, block in self.blocks)),
            tuple(filter(None, rows[Relation.ZERO])),
            self.approximate,
            _surds(self.problem),
        )

    def dual(self) -> Cone:
        """The multipliers of certificates: one for each fact, then a matrix for each bound."""
        terms, blocks = [row for _, row in self.rows], []
        for _, block in self.blocks:
            variables = {place: {len(terms) + k: ONE} for k, place in enumerate(block.entries)}
            terms += [combined([(1 + (i != j), row)]) for (i, j), row in block.entries.items()]
            blocks.append(Block(variables, block.kept))
        left: list[dict[int, Coefficient]] = [{} for _ in range(self.size)]
        for variable, row in enumerate(terms):
            for place, weight in row.items():
                left[place][variable] = -weight
        slack = {
            (i, j): row if i == j else combined([(fmpq(1, 2), row)])
            for (i, j), row in zip(self.pairs, left, strict=False)
        }
        relations = list(enumerate(fact.relation for fact in self.problem.facts))
        strict = {index: ONE for index, relation in relations if relation is Relation.POSITIVE}
        signed = [{index: ONE} for index, relation in relations if relation is not Relation.ZERO]
        return Cone(
            len(terms),
            (*signed, *filter(None, left[-1:])),
            (combined([(ONE, strict), (ONE, left[-1])]),),
            (Block(slack, (*self.vectors,)), *blocks),
            tuple(filter(None, left[len(self.pairs) : -1])),
            self.approximate,
            _surds(self.problem),
        )

    @cached_property
    def _exact_scales(self) -> list[fmpq]:
        return list(map(_dyadic, self.vector_scales))

    def _factor(self, rows: Sequence[Linear]) -> fmpq:
        sizes = (abs(float(self.approximate(c))) for row in rows for c in row.values())
        return fmpq(2) ** -round(np.log2(max(sizes, default=0) or 1))

    def _dense(self, forms: Sequence[Form]) -> tuple[Array, Array]:
        count = len(self.problem.vectors)
        gram = np.zeros((len(forms), count, count))
        linear = np.zeros((len(forms), len(self.problem.values) + 1))
        for matrix, row, form in zip(gram, linear, forms, strict=True):
            for (i, j), weight in form.entries.items():
                matrix[i, j] = float(self.approximate(weight))
            for index, weight in (*form.values.weights.items(), (-1, form.constant)):
                row[index] = float(self.approximate(weight))
        return (gram + gram.transpose(0, 2, 1)) / 2, linear


def approximator(problem: Problem) -> Approximation:
    """Fractions within about 100 digits of coefficients that are constant."""
    values = [
        None if p.value is None else rational(approximation(p.value)) for p in problem.parameters
    ]

    @cache
    def irrational(value: Quotient) -> fmpq:
        return fmpq((evaluate(value, values, fmpq) * _DIGITS).round(), _DIGITS)

    return lambda value: irrational(value) if isinstance(value, Quotient) else value


def _surds(problem: Problem) -> tuple[Coefficient, ...]:
    """The products of the square roots, if they are few."""
    irrational = (i for i, p in enumerate(problem.parameters) if isinstance(p.value, Irrational))
    roots = [parameter(i) for i in irrational if problem.parameters[i].square is not None]
    groups = (group for size in (1, 2) for group in combinations(roots, size))
    return tuple(math.prod(group, start=ONE) for group in groups) if len(roots) <= 2 else ()


def _arguments(problem: Problem) -> Iterator[Form]:
    """An example must keep these apart, even if no fact has them: a map has one value at each."""
    for pairs in problem.choices:
        yield from (square(argument - pairs[0][0]) for argument, _ in pairs[1:])
    for table in problem.tables:
        if table.kind in (Kind.LINEAR, Kind.SKEW):
            yield from (square(row.point) for row in (*table.rows, *table.adjoint_rows))


def matrix_of(bound: Bound) -> Iterator[tuple[tuple[int, int], Form]]:
    def at(*chosen: int) -> Form:
        return bound.at([fmpq(k in chosen) for k in range(len(bound.pairs))])

    for i, j in combinations_with_replacement(range(len(bound.pairs)), 2):
        yield (i, j), at(i) if i == j else (at(i, j) - at(i) - at(j)) * fmpq(1, 2)


def _scales(gram: Array, linear: Array) -> tuple[Array, Array]:
    """Powers of 4 for the unknowns that even out the weights in each form, by least squares."""
    count, width = gram.shape[1], gram.shape[1] + linear.shape[1]
    normal, right = 1e-6 * np.eye(width), np.zeros(width)
    units = np.eye(width)
    for matrix, row in zip(gram, linear, strict=True):
        sizes, others = np.abs(np.triu(matrix)), np.flatnonzero(row)
        i, j = np.nonzero(sizes > 1e-100)
        design = np.vstack([units[i] + units[j], units[count + others]])
        if len(design) > 1:
            design -= design.mean(axis=0)
            normal += design.T @ design / len(design)
            right -= design.T @ np.log2(np.abs(np.append(sizes[i, j], row[others]))) / len(design)
    exponents = np.linalg.solve(normal, right)
    typical = np.median(exponents[:count]) if count else 0
    exponents -= np.repeat([typical, 2 * typical], [count, width - count])
    scales = 4.0 ** np.fix(exponents / 2)
    return scales[:count], scales[count:]


def _independent(columns: Array, order: Sequence[int]) -> list[int]:
    """Each column in turn that the earlier ones do not span."""
    columns = np.asarray(np.linalg.qr(columns, mode="r")) if columns.size else columns
    basis, chosen = np.zeros((len(columns), 0)), []
    for index in order:
        rest = columns[:, index]
        for _ in range(2):
            rest = rest - basis @ (basis.T @ rest)
        if np.linalg.norm(rest) > 1e-11 * np.linalg.norm(columns[:, index]) > 0:
            basis = np.column_stack([basis, rest / np.linalg.norm(rest)])
            chosen.append(index)
    return sorted(chosen)


def _dyadic(value: float) -> fmpq:
    return fmpq(*float(value).as_integer_ratio())
