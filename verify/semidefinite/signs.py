"""The sign of a coefficient on a region of parameters. Whatever is not shown counts as false."""

from collections.abc import Sequence

import sympy
from sympy.logic.boolalg import Boolean

from verify.algebra.polynomials import factorise
from verify.algebra.satisfiability import implies
from verify.language.registry import RELATIONS
from verify.semantics.errors import Unsupported
from verify.semantics.exact import Number
from verify.semidefinite.coefficients import (
    Coefficient,
    Quotient,
    evaluate,
    fraction,
    parameters_in,
    to_sympy,
    with_power,
)
from verify.semidefinite.problem import Parameter

_SIGNS = {relation.python: relation.signs for relation in RELATIONS.values()}


def compares(number: Number, relation: str) -> bool:
    """Whether `number relation 0`, for a relation as Python writes it."""
    return (number > 0) - (number < 0) in _SIGNS[relation]


def exact_value(value: Coefficient, parameters: Sequence[Parameter]) -> Number | None:
    """The number that a coefficient is, unless it depends on a free parameter."""
    if any(parameters[index].value is None for index in parameters_in(value)):
        return None
    return evaluate(value, [parameter.value for parameter in parameters], fraction)


class Signs:
    """Constants are compared exactly or in ball arithmetic, and all else by Z3."""

    def __init__(self, parameters: Sequence[Parameter], region: Sequence[Boolean] = ()) -> None:
        self._parameters, self._region = parameters, list(region)
        self._symbols = [parameter.symbol for parameter in parameters]

    def is_zero(self, value: Coefficient) -> bool:
        """For a coefficient that is defined."""
        for index, parameter in reversed(list(enumerate(self._parameters))):
            if parameter.square is not None and isinstance(value, Quotient):
                value = with_power(Quotient(value.top), index, 2, parameter.square)
        return (
            self._compares(Quotient(value.top), "==") if isinstance(value, Quotient) else not value
        )

    def is_nonzero(self, value: Coefficient) -> bool:
        if not isinstance(value, Quotient):
            return bool(value != 0)
        factors = (Quotient(factor) for factor, _ in value.top.factor()[1])
        return all(self._compares(factor, "!=") for factor in factors)

    def is_defined(self, value: Coefficient) -> bool:
        return not isinstance(value, Quotient) or self.is_nonzero(Quotient(value.bottom))

    def is_nonnegative(self, value: Coefficient) -> bool:
        """For a coefficient that is defined. Factors with a sign of their own are taken out."""
        if not isinstance(value, Quotient):
            return bool(value >= 0)
        if exact_value(value, self._parameters) is not None:
            return self._compares(value, ">=")
        product = factorise(to_sympy(value, self._symbols))
        unsettled = product.constant
        for factor, power in product.powers:
            if power % 2 and not self.follows(factor >= 0):
                unsettled *= -1 if self.follows(factor <= 0) else factor
        return self.follows(unsettled >= 0) or self.follows(product.expr >= 0)

    def is_positive(self, value: Coefficient) -> bool:
        if isinstance(value, Quotient) and exact_value(value, self._parameters) is not None:
            return self._compares(value, ">")
        return self.is_nonnegative(value) and self.is_nonzero(value)

    def follows(self, statement: Boolean) -> bool:
        return statement is sympy.true or implies(self._region, statement)

    def _compares(self, value: Quotient, relation: str) -> bool:
        number = exact_value(value, self._parameters)
        if number is None:
            return self.follows(sympy.Rel(to_sympy(value, self._symbols), 0, relation))
        try:
            return compares(number, relation)
        except Unsupported:
            return False
