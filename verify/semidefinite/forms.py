"""Vectors as combinations of unknown ones, and numbers that are linear in their inner products."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from verify.semidefinite.coefficients import ONE, ZERO, Coefficient

Entries = dict[tuple[int, int], Coefficient]


class Vector:
    """Σ weights[i] · (unknown number i), with no weight zero. It is never changed."""

    __slots__ = ("weights",)

    def __init__(self, weights: Mapping[int, Coefficient] | None = None) -> None:
        self.weights = {index: weight for index, weight in (weights or {}).items() if weight}

    @staticmethod
    def unit(index: int) -> Vector:
        return Vector({index: ONE})

    def __add__(self, other: Vector) -> Vector:
        total = dict(self.weights)
        for index, weight in other.weights.items():
            total[index] = total[index] + weight if index in total else weight
        return Vector(total)

    def __sub__(self, other: Vector) -> Vector:
        return self + -other

    def __neg__(self) -> Vector:
        return Vector({index: -weight for index, weight in self.weights.items()})

    def __mul__(self, factor: Coefficient) -> Vector:
        return Vector({index: weight * factor for index, weight in self.weights.items()})

    def __truediv__(self, divisor: Coefficient) -> Vector:
        return self * (ONE / divisor)

    def __bool__(self) -> bool:
        return bool(self.weights)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Vector) and self.weights == other.weights

    def __hash__(self) -> int:
        return hash(frozenset(self.weights))

    def __repr__(self) -> str:
        return f"Vector({self.weights})"

    def mapped(self, change: Callable[[Coefficient], Coefficient]) -> Vector:
        return Vector({index: change(weight) for index, weight in self.weights.items()})


class Product(NamedTuple):
    """weight · ⟨left, right⟩."""

    weight: Coefficient
    left: Vector
    right: Vector


@dataclass(frozen=True)
class Form:
    """Σ products + a combination of unknown function values + a constant."""

    products: tuple[Product, ...] = ()
    values: Vector = field(default_factory=Vector)
    constant: Coefficient = ZERO

    def __add__(self, other: Form) -> Form:
        return Form(
            self.products + other.products,
            self.values + other.values,
            self.constant + other.constant,
        )

    def __sub__(self, other: Form) -> Form:
        return self + other * -ONE

    def __mul__(self, factor: Coefficient) -> Form:
        if not factor:
            return Form()
        products = tuple(Product(w * factor, left, right) for w, left, right in self.products)
        return Form(products, self.values * factor, self.constant * factor)

    @cached_property
    def entries(self) -> Entries:
        """The weight of each inner product of two unknown vectors i ≤ j."""
        total: Entries = {}
        for weight, left, right in self.products:
            for i, a in left.weights.items():
                scaled = a * weight
                for j, b in right.weights.items():
                    place = (i, j) if i <= j else (j, i)
                    total[place] = total[place] + scaled * b if place in total else scaled * b
        return {place: weight for place, weight in total.items() if weight}

    def vectors(self) -> Iterator[Vector]:
        for _, left, right in self.products:
            yield from (left, right)

    def coefficients(self) -> Iterator[Coefficient]:
        yield from (self.constant, *(product.weight for product in self.products))
        for vector in (self.values, *self.vectors()):
            yield from vector.weights.values()

    def with_vectors(self, change: Callable[[Vector], Vector]) -> Form:
        parts = (inner(change(left), change(right)) * w for w, left, right in self.products)
        return total([Form((), self.values, self.constant), *parts])

    def mapped(self, change: Callable[[Coefficient], Coefficient]) -> Form:
        products = (
            Product(change(weight), left.mapped(change), right.mapped(change))
            for weight, left, right in self.products
        )
        return Form(tuple(products), self.values.mapped(change), change(self.constant))


def inner(left: Vector, right: Vector) -> Form:
    return Form((Product(ONE, left, right),) if left and right else ())


def square(vector: Vector) -> Form:
    return inner(vector, vector)


def constant(value: Coefficient) -> Form:
    return Form(constant=value)


def total(forms: Iterable[Form]) -> Form:
    forms = list(forms)
    return Form(
        tuple(product for form in forms for product in form.products),
        sum((form.values for form in forms), Vector()),
        sum((form.constant for form in forms), ZERO),
    )


def combination(terms: Iterable[tuple[Coefficient, Vector]]) -> Vector:
    return sum((vector * weight for weight, vector in terms), Vector())
