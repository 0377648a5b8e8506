"""Functions such as atan, whose values are new symbols with the facts that the registry gives."""

from collections import defaultdict

import sympy
from flint import arb
from sympy import Expr

from numerics.arithmetic import Numbers
from verify.algebra.case import Case
from verify.algebra.constants import Constants
from verify.algebra.display import simplified
from verify.algebra.real import Real
from verify.algebra.signs import NEGATIVE, POSITIVE, SIGNS_OF_HEAD, ZERO
from verify.language.nodes import scalar
from verify.language.registry.functions import RealFunction


class Characterised:
    """The values of those functions that one case has met."""

    def __init__(self, case: Case, constants: Constants, numbers: Numbers) -> None:
        self._case = case
        self._constants = constants
        self._numbers = numbers
        self._graphs: dict[str, dict[Expr, Expr]] = defaultdict(dict)

    def value(self, function: RealFunction, argument: Expr) -> Expr:
        argument, graph = self._case.normal(argument).expr, self._graphs[function.head]
        if function.is_odd and argument.could_extract_minus_sign():
            return -self._value(function, -argument, graph)
        return self._value(function, argument, graph)

    def _value(self, function: RealFunction, argument: Expr, graph: dict[Expr, Expr]) -> Expr:
        if argument not in graph:
            value = self._new_value(function, argument)
            points = [*graph.items(), *filter(None, [function.rational_point])]
            for other, other_value in points if function.is_increasing else ():
                self._same_sign(argument - other, value - other_value)
            graph[argument] = value
        return graph[argument]

    def _new_value(self, function: RealFunction, argument: Expr) -> Expr:
        case, head = self._case, function.head
        if argument.is_Rational:
            share = getattr(sympy, function.sympy or head)(argument) / sympy.pi
            if share.is_Rational:
                return share * self._numbers.pi().expr
        symbol = case.new_symbol(lambda: scalar(head, simplified(case, argument)))
        self._constants.enclose(symbol, getattr(arb, head), argument)
        facts = function.facts(self._numbers, Real(case, argument), Real(case, symbol))
        case.facts += [case.fact((a - b).expr, SIGNS_OF_HEAD[relation]) for a, relation, b in facts]
        return symbol

    def _same_sign(self, first: Expr, second: Expr) -> None:
        fact = self._case.fact
        ways = (fact(first, sign) & fact(second, sign) for sign in (NEGATIVE, ZERO, POSITIVE))
        self._case.facts.append(sympy.Or(*ways))
