"""Parameter values at which the search looks at a problem."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from verify.provers.multipliers.ratios import Field, Polynomial, Ratio
from verify.semidefinite.search.symbolic.feasibility import Floats

DIGITS = 120  # of the rational that stands in for an irrational value
_NEGLIGIBLE = fmpq(1, 10 ** (DIGITS * 2 // 3))
_LARGEST = fmpq(10**100)


@dataclass(frozen=True)
class Sample:
    """A value for each variable of a field; those of the unknowns are arbitrary."""

    values: tuple[fmpq, ...]
    exact: bool = True
    extreme: bool = False  # near an edge or far out, where floating point may misjudge

    @staticmethod
    def at(field: Field, parameters: Sequence[fmpq], exact: bool) -> "Sample":
        arbitrary = (fmpq(1009 + 37 * index**3, 997 + index) for index in field.unknowns)
        return Sample((*parameters, *arbitrary), exact)

    @property
    def tolerance(self) -> fmpq:
        return fmpq(0) if self.exact else _NEGLIGIBLE

    def evaluate(self, polynomial: Polynomial) -> fmpq:
        if polynomial.is_constant():
            return polynomial.leading_coefficient()
        value = polynomial(*self.values)
        return value if self.exact or abs(value) > _NEGLIGIBLE else fmpq(0)

    def vanishes(self, polynomial: Polynomial) -> bool:
        return self.evaluate(polynomial) == 0

    def value(self, ratio: Ratio) -> fmpq:
        """Raises ZeroDivisionError at a pole."""
        return self.evaluate(ratio.numerator) / self.evaluate(ratio.denominator)

    def floats(self, rows: Sequence[Sequence[Ratio]]) -> Floats:
        return np.array([[self._float(entry) if entry else 0.0 for entry in row] for row in rows])

    def _float(self, ratio: Ratio) -> float:
        return float(max(-_LARGEST, min(self.value(ratio), _LARGEST)))
