"""From SymPy expressions back to terms, in the order in which a person writes them."""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.symbolic.nodes import (
    Cases,
    Entries,
    Entry,
    Held,
    Inner,
    Norm,
    Skew,
    VectorSymbol,
    is_vector,
)
from verify.derivation.symbolic.reading import CONDITIONS, FUNCTIONS
from verify.derivation.symbolic.tidying import size
from verify.language.building import Builder
from verify.language.claim import Claim
from verify.language.terms import Sort, Term, name, number
from verify.language.vocabulary import ARGUMENT

_BULKY = 4  # Terms of a greater size go last in a sum.
_HEADS = {function: head for head, function in (FUNCTIONS | CONDITIONS).items()}


def to_term(expr: sp.Expr, claim: Claim) -> Term:
    """The vector as a term, with one node for all copies of a subexpression."""
    writer = _Writer(claim)
    if claim.dim == 1:
        return Builder(1).coerce(writer.term(expr), Sort.VECTOR)
    return writer.vector(expr)


class _Writer:
    def __init__(self, claim: Claim) -> None:
        self._claim = claim
        self._terms: dict[sp.Basic, Term] = {}

    def vector(self, expr: sp.Expr) -> Term:
        return Term("zero", Sort.VECTOR) if expr == 0 else self.term(expr)

    def term(self, expr: sp.Basic) -> Term:
        if expr not in self._terms:
            self._terms[expr] = self._written(expr)
        return self._terms[expr]

    def _written(self, expr: sp.Basic) -> Term:
        if isinstance(expr, sp.Symbol):
            return self._name(expr)
        if expr.is_Integer and expr >= 0:
            return number(Fraction(int(expr)))
        if expr.is_Add:
            return self._sum(expr)
        if expr.is_Mul or expr.is_Rational or (expr.is_Pow and _is_negative(expr.exp)):
            return self._quotient(*expr.as_coeff_mul())
        if expr.is_Pow:
            return self._power(*expr.args)
        if expr.func in CONDITIONS.values():
            return self._condition(expr)
        return self._call(expr)

    def _name(self, symbol: sp.Symbol) -> Term:
        if symbol.name in self._claim.scalars:
            return name(symbol.name, Sort.SCALAR)
        if symbol.name not in self._claim.all_vectors:
            raise NoClosedForm("the cases of the formula could not be told apart")
        vector = name(symbol.name, Sort.VECTOR)
        return (
            vector if isinstance(symbol, VectorSymbol) else Builder(1).coerce(vector, Sort.SCALAR)
        )

    def _sum(self, expr: sp.Expr) -> Term:
        if (content := _content(expr)) != 1:
            return self._quotient(content, [expr / content])
        others = sorted(expr.args, key=lambda t: (size(t) > _BULKY, _is_negative(t), _place(t)))
        first = next((term for term in others if not _is_negative(term)), others[0])
        others.remove(first)
        total = self.term(first)
        for term in others:
            head, shown = ("sub", -term) if _is_negative(term) else ("add", term)
            total = _joined(head, total, self.term(shown))
        return total

    def _quotient(self, coefficient: sp.Rational, factors: Iterable[sp.Expr]) -> Term:
        above, below = [], []
        for factor in factors:
            is_divisor = factor.is_Pow and _is_negative(factor.exp)
            factor, flipped = _upright(1 / factor if is_divisor else factor)
            if factor.is_Add and (content := _content(factor)) != 1:
                factor, coefficient = (
                    factor / content,
                    coefficient * content ** (-1 if is_divisor else 1),
                )
            (below if is_divisor else above).append(factor)
            coefficient *= -1 if flipped else 1
        above.append(sp.Integer(abs(coefficient.p)))
        below.append(sp.Integer(coefficient.q))
        negative = bool(coefficient < 0)
        flippable = [f for f in above if f.is_Add and any(map(_is_negative, f.args))]
        if negative and flippable:
            above[above.index(flippable[0])], negative = -flippable[0], False
        quotient = self._factors(above)
        if below != [1]:
            quotient = _joined("div", quotient, self._factors(below))
        return Term("neg", quotient.sort, (quotient,)) if negative else quotient

    def _factors(self, factors: list[sp.Expr]) -> Term:
        roots, others = sp.sift(
            factors, lambda f: bool(f.is_Pow and f.exp == sp.S.Half), binary=True
        )
        if len(roots) > 1 and all(root.base.is_nonnegative for root in roots):
            # SymPy splits √(2t) into √2·√t.
            roots = [sp.Pow(sp.Mul(*(root.base for root in roots)), sp.S.Half, evaluate=False)]
        ordered = sorted((f for f in (*others, *roots) if f != 1), key=_place_in_product)
        terms = [self.term(factor) for factor in ordered] or [number(1)]
        return reduce(lambda left, right: _joined("mul", left, right), terms)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Term:
        if exponent == sp.S.Half:
            return Term("sqrt", Sort.SCALAR, (self.term(base),))
        shown = _upright(base)[0] if exponent.is_even else base
        return _joined("pow", self.term(shown), self.term(exponent))

    def _condition(self, expr: sp.Basic) -> Term:
        if expr.is_Relational and _has_argument(expr.rhs) and not _has_argument(expr.lhs):
            expr = expr.reversed
        args = expr.args if expr.is_Relational else sorted(expr.args, key=_place)
        return Term(_HEADS[expr.func], Sort.CONDITION, tuple(map(self.term, args)))

    def _call(self, expr: sp.Expr) -> Term:
        match expr:
            case Cases():
                value = self.vector if is_vector(expr) else self.term
                args = [t for test, v in expr.branches[:-1] for t in (self.term(test), value(v))]
                otherwise = value(expr.args[-1])
                return Term("cases", otherwise.sort, (*args, otherwise))
            case Held():
                return self.vector(expr.args[0])
            case Entries():
                return Term("vector", Sort.VECTOR, tuple(map(self.term, expr.args)))
            case Entry():
                return Term("entry", Sort.SCALAR, (self.term(expr.args[0]),), int(expr.args[1]))
            case Skew():
                operator = name(expr.args[0].name, Sort.OPERATOR)
                return Term("apply", Sort.VECTOR, (operator, self.term(expr.args[2])))
            case Norm() | sp.Abs():
                head = "norm" if isinstance(expr, Norm) else "abs"
                return Term(head, Sort.SCALAR, (self.term(_upright(expr.args[0])[0]),))
            case Inner():
                return Term(
                    "inner", Sort.SCALAR, tuple(map(self.term, sorted(expr.args, key=_place)))
                )
        if expr is sp.pi:
            return Term("pi", Sort.SCALAR)
        if expr is sp.E:
            return Term("exp", Sort.SCALAR, (number(1),))
        if expr.func not in _HEADS or (isinstance(expr, sp.LambertW) and len(expr.args) > 1):
            raise NoClosedForm(f"the solution needs {expr.func.__name__}, which the language lacks")
        args = sorted(
            expr.args, key=lambda part: (not _has_argument(part), -size(part), _place(part))
        )
        return Term(_HEADS[expr.func], Sort.SCALAR, tuple(map(self.term, args)))


def _content(total: sp.Expr) -> sp.Rational:
    """The number to write in front of a sum. SymPy spreads the 2 of (a + b)/2 over the terms."""
    content = total.primitive()[0]
    fractions = sum(term.as_coeff_Mul()[0].q > 1 for term in total.args)
    return content if fractions > 1 else sp.Integer(content.p)


def _joined(head: str, left: Term, right: Term) -> Term:
    return Term(head, right.sort if head == "mul" else left.sort, (left, right))


def _is_negative(expr: sp.Expr) -> bool:
    return bool(expr.as_coeff_Mul()[0] < 0)


def _has_argument(expr: sp.Basic) -> bool:
    return any(symbol.name == ARGUMENT for symbol in expr.free_symbols)


def _place(expr: sp.Basic) -> tuple:
    """Within a sum: 1 + a, x + a, and otherwise the shorter term first."""
    is_bare = expr.is_Symbol and _has_argument(expr)
    kind = 0 if is_bare else 1 if expr.is_Rational else 3 - _has_argument(expr)
    return kind, size(expr), sp.default_sort_key(expr)


def _place_in_product(factor: sp.Expr) -> tuple:
    kind = (
        is_vector(factor),
        not factor.is_Rational,
        _has_argument(factor),
        not factor.has(sp.sign),
    )
    return kind, size(factor), sp.default_sort_key(factor)


def _upright(expr: sp.Expr) -> tuple[sp.Expr, bool]:
    """A sum or its negative, whichever starts with a plus, and whether it is the negative."""
    if expr.is_Add:
        leading = min(expr.args, key=_place)
        if _is_negative(leading) and (_has_argument(leading) or all(map(_is_negative, expr.args))):
            return -expr, True
    return expr, False
