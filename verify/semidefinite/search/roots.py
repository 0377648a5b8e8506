"""Parameters that a region's equations make square roots, which rational samples seldom hit."""

from contextlib import suppress
from dataclasses import replace

from verify.semantics.errors import Unsupported
from verify.semidefinite.coefficients import ONE, ZERO, Quotient, parameters_in
from verify.semidefinite.problem import Problem
from verify.semidefinite.search.samples import conditions, number_of, substitution
from verify.semidefinite.signs import Signs


def with_roots(problem: Problem) -> Problem:
    """The same problem with the square of each such parameter, and its value if it has one."""
    signs, parameters = Signs(problem.parameters, problem.region), list(problem.parameters)
    equations = (c for c, op in conditions(problem) if op == "==" and isinstance(c, Quotient))
    for equation in sorted((Quotient(c.top) for c in equations), key=lambda c: len(c.parameters)):
        taken = {i for known in parameters for i in parameters_in(known.square)}
        for index in sorted(equation.parameters - taken):
            known = parameters[index]
            is_square = {powers[index] for powers in equation.top.monoms()} == {0, 2}
            is_free = known.square is None and known.value is None
            if is_square and is_free and signs.follows(known.symbol >= 0):
                at_zero, at_one = (substitution(equation, {index: c}) for c in (ZERO, ONE))
                parameters[index] = replace(known, square=at_zero / (at_zero - at_one))
                with suppress(KeyError, ArithmeticError, ValueError, Unsupported):
                    value = number_of(parameters, index, {})
                    parameters[index] = replace(parameters[index], value=value)
                break
    return replace(problem, parameters=tuple(parameters))
