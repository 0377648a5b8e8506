"""The order in which a person writes terms and factors."""

from collections.abc import Iterable

import sympy as sp

from verify.derivation.symbolic.nodes import Entries, Entry, Held, Inner, Norm, Skew, is_vector
from verify.derivation.symbolic.tidying import size
from verify.language.vocabulary import ARGUMENT


def in_sum(terms: Iterable[sp.Expr]) -> list[sp.Expr]:
    """x − t + √(…): polynomial terms in x, then constants, then the rest. A plus leads."""
    ordered = sorted(terms, key=_place_in_sum)
    if all(map(has_argument, ordered)):
        ordered.sort(key=lambda term: not isinstance(term, Held))
    if len(ordered) == 2 and ordered[1] == 1 and _has_parameter(ordered[0]):
        ordered.reverse()
    if is_negative(ordered[0]):
        kind = next((_place_in_sum(t)[0] for t in ordered if not is_negative(t)), None)
        ordered.sort(key=lambda term: is_negative(term) or _place_in_sum(term)[0] != kind)
    return ordered


def in_product(factors: Iterable[sp.Expr]) -> list[sp.Expr]:
    """Numbers, parameters, signs, other functions of x, and last the vector."""

    def place(factor: sp.Expr) -> tuple:
        is_coefficient = factor.is_number and factor.is_algebraic
        kind = is_vector(factor), not is_coefficient, has_argument(factor)
        base = factor.base if factor.is_Pow and factor.exp.is_Integer else factor
        return kind, not isinstance(factor, sp.sign), size(base), _tie(factor)

    return sorted(factors, key=place)


def in_call(arguments: Iterable[sp.Basic]) -> list[sp.Basic]:
    """What depends on x comes first, as in max(x − t, 0) and ⟨x, a⟩."""
    return sorted(arguments, key=lambda a: (not has_argument(a), a.is_number, _tie(a)))


def upright(expr: sp.Expr) -> tuple[sp.Expr, bool]:
    """A sum or its negative, whichever has its first x with a plus; and if it was negated."""
    if expr.is_Add:
        leading = min(expr.args, key=_place_in_sum)
        is_main = _degree(leading) or is_vector(leading)
        if all(map(is_negative, expr.args)) or (is_negative(leading) and is_main):
            return -expr, True
    return expr, False


def is_negative(expr: sp.Expr) -> bool:
    """Whether a product has a minus sign once its sums are upright."""
    flips = sum(upright(factor)[1] for factor in expr.args) if expr.is_Mul else 0
    return bool(expr.as_coeff_Mul()[0] * (-1) ** flips < 0)


def has_argument(expr: sp.Basic) -> bool:
    return any(symbol.name == ARGUMENT for symbol in expr.free_symbols)


def _place_in_sum(term: sp.Expr) -> tuple:
    bare = term.as_coeff_Mul()[1]
    if not has_argument(term):
        kind = 0 if term == 1 else 2 if term.is_number else 1
        return 1, kind, _weight(bare), abs(term / bare) != 1, _tie(bare)
    if (degree := _degree(term)) is None:
        return 2, is_negative(term), size(bare), _tie(bare)
    moving = sp.Mul(*filter(has_argument, sp.Mul.make_args(term)))
    return 0, -degree, size(moving), _tie(moving), _tie(bare)


def _tie(expr: sp.Basic) -> tuple:
    names = sorted(symbol.name for symbol in expr.free_symbols)
    indices = sorted(int(entry.args[1]) for entry in expr.atoms(Entry))
    return indices, names, sp.default_sort_key(expr)


def _has_parameter(expr: sp.Expr) -> bool:
    return any(symbol.name != ARGUMENT for symbol in expr.free_symbols) and not is_negative(expr)


def _degree(expr: sp.Expr) -> int | None:
    """The degree in x, its entries and its norms; None if this is no polynomial in them."""
    if not has_argument(expr):
        return 0
    if isinstance(expr, Skew):
        return 1 if expr.args[2].is_Atom else None
    if isinstance(expr, sp.Symbol | sp.Abs | Entries | Entry | Inner | Norm):
        return 1
    if expr.is_Pow and expr.exp.is_Integer and expr.exp > 0:
        return (degree := _degree(expr.base)) and degree * int(expr.exp)
    degrees = [degree for part in expr.args if (degree := _degree(part)) is not None]
    if len(degrees) < len(expr.args) or not (expr.is_Add or expr.is_Mul):
        return None
    return max(degrees) if expr.is_Add else sum(degrees)


def _weight(expr: sp.Expr) -> int:
    """The degree in the parameters, roughly."""
    if expr.is_Pow and expr.exp.is_Integer:
        return abs(int(expr.exp)) * _weight(expr.base)
    if expr.is_Add or expr.is_Mul:
        return (max if expr.is_Add else sum)(map(_weight, expr.args))
    return 0 if expr.is_Rational else 1 if expr.is_Atom else size(expr)
