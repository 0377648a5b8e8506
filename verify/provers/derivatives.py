"""Directional derivatives of smooth terms."""

from dataclasses import replace
from functools import cache, reduce

from verify.language import nodes
from verify.language.claim import ARGUMENT
from verify.language.nodes import scalar
from verify.language.terms import Sort, Term, names_in, number
from verify.semantics.elementary import rational_value
from verify.semantics.errors import Unsupported


def derivative(term: Term, direction: Term) -> Term:
    """The rate of change of a term when the argument x moves along a direction."""

    @cache
    def rate(part: Term) -> Term:
        if ARGUMENT not in names_in(part):
            return number(0) if part.sort is Sort.SCALAR else nodes.vector("zero")
        args = part.args
        match part.head:
            case "name":
                return direction
            case "let":
                return rate(args[0])
            case "add" | "sub" | "neg" | "entry" | "vector":
                return replace(part, args=tuple(map(rate, args)))
            case "mul" | "inner":
                first = replace(part, args=(rate(args[0]), args[1]))
                return Term("add", part.sort, (first, replace(part, args=(args[0], rate(args[1])))))
            case "div":
                change = Term("mul", part.sort, (rate(args[1]), part))
                return replace(
                    part, args=(Term("sub", part.sort, (rate(args[0]), change)), args[1])
                )
            case "norm":
                return scalar("div", scalar("inner", args[0], rate(args[0])), part)
            case "pow" if args[0].head == "norm" and (fixed := rational_value(args[1])) is not None:
                vector = args[0].args[0]
                outer = _product(args[1], scalar("pow", args[0], number(fixed - 2)))
                return _product(outer, scalar("inner", vector, rate(vector)))
        return _product(_outer_derivative(part), rate(args[0]))

    return rate(term)


def _outer_derivative(term: Term) -> Term:
    argument, one = term.args[0], number(1)
    match term.head:
        case "pow" if ARGUMENT not in names_in(term.args[1]):
            exponent = term.args[1]
            return _product(exponent, scalar("pow", argument, scalar("sub", exponent, one)))
        case "sqrt":
            return scalar("div", one, _product(number(2), term))
        case "exp":
            return term
        case "log":
            return scalar("div", one, argument)
        case "sin":
            return scalar("cos", argument)
        case "cos":
            return scalar("neg", scalar("sin", argument))
        case "lambertw":
            return scalar("div", one, _product(scalar("exp", term), scalar("add", one, term)))
    raise Unsupported(f"`{term.head}` cannot be differentiated here")


def _product(*factors: Term) -> Term:
    return reduce(lambda left, right: scalar("mul", left, right), factors)
