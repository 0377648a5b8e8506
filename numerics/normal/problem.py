"""A two-operator problem, built afresh at each precision that the solver needs."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from numerics.arithmetic import Arithmetic, Elementary, Multiprecision, Scalar, Vector
from numerics.errors import InputError
from numerics.iterations import Step, split
from numerics.operators.base import Operator

Recipe: TypeAlias = Callable[[Arithmetic], tuple[Operator, Operator, Vector]]
"""Builds A, B and a starting point in a given arithmetic."""

MAX_DATA_DIGITS = 1000
MAX_DIMENSION = 50


@dataclass(frozen=True, eq=False)
class Instance:
    """The problem at one precision."""

    arithmetic: Multiprecision
    a: Operator
    b: Operator
    start: Vector

    def split(self, x: Vector) -> Step:
        return split(self.a, self.b, x)


class Problem:
    """A recipe, and how many digits deep its data can hide a difference."""

    def __init__(self, recipe: Recipe) -> None:
        gauge = _Gauge(2 * MAX_DATA_DIGITS)
        *_, start = recipe(gauge)
        self.dim = len(start)
        check_dimension(self.dim)
        # As in Cramer's rule, the answer can involve a product of one number for each dimension.
        self.data_digits = math.ceil(sum(sorted(gauge.sizes)[-self.dim - 1 :]))
        self._recipe = recipe
        self._instances: dict[int, Instance] = {}

    def at(self, digits: float) -> Instance:
        """The problem with at least that many digits, besides those that its data take up."""
        rounded = math.ceil(1.5 ** math.ceil(math.log(digits + 2 * self.data_digits, 1.5)))
        if rounded not in self._instances:
            arithmetic = Multiprecision(rounded)
            self._instances[rounded] = Instance(arithmetic, *self._recipe(arithmetic))
        return self._instances[rounded]


def check_dimension(dim: int) -> None:
    if dim > MAX_DIMENSION:
        raise InputError(f"a two-operator problem has at most {MAX_DIMENSION} dimensions")


class _Gauge(Multiprecision):
    """An arithmetic that notes how many digits it takes to write each number that it is given."""

    def __init__(self, digits: int) -> None:
        super().__init__(digits)
        self.sizes: list[float] = []
        self._seen: set[Scalar] = set()

    def number(self, value: Scalar) -> Scalar:
        number = super().number(value)
        if isinstance(value, int | Fraction):
            self._note(math.log10(max(abs(value.numerator), value.denominator)))
        elif number and number not in self._seen:
            self._note(min(abs(self.context.mag(number)), 10**9) * math.log10(2))
        self._seen.add(number)
        return number

    def elementary(self, function: Elementary, value: Scalar) -> Scalar:
        result = super().elementary(function, value)
        return self.number(result) if function == "exp" else result

    def _note(self, size: float) -> None:
        if size > MAX_DATA_DIGITS:
            raise InputError(f"a number spans more digits than the limit of {MAX_DATA_DIGITS}")
        self.sizes.append(size)
