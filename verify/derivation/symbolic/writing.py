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
    SkewEntry,
    VectorSymbol,
    is_vector,
)
from verify.derivation.symbolic.ordering import (
    has_argument,
    in_call,
    in_product,
    in_sum,
    is_negative,
    upright,
)
from verify.derivation.symbolic.reading import CONDITIONS, FUNCTIONS
from verify.derivation.symbolic.tidying import tidy
from verify.language import nodes
from verify.language.building import Builder
from verify.language.claim import Claim
from verify.language.terms import Sort, Term, name, number

_LARGEST_SHARED = 60  # Terms go over a common denominator up to this.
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
        return nodes.vector("zero") if expr == 0 else self.term(expr)

    def term(self, expr: sp.Basic) -> Term:
        if expr not in self._terms:
            self._terms[expr] = self._written(expr)
        return self._terms[expr]

    def _written(self, expr: sp.Basic) -> Term:
        if isinstance(expr, SkewEntry):
            return self.term(expr.defined(self._claim.dim))
        if isinstance(expr, sp.Symbol):
            return self._name(expr)
        if expr.is_Integer and expr >= 0:
            return number(Fraction(int(expr)))
        if expr.is_Add:
            return self._sum(expr)
        if expr.is_Mul or expr.is_Rational or (expr.is_Pow and _is_divisor_or_scaled(expr)):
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
        first, *others = in_sum(expr.args)
        total = self.term(first)
        for term in others:
            total = total - self.term(-term) if is_negative(term) else total + self.term(term)
        return total

    def _quotient(self, coefficient: sp.Rational, factors: Iterable[sp.Expr]) -> Term:
        above: list[sp.Expr] = []
        below: list[sp.Expr] = []
        for factor in _with_one_root(factors):
            is_divisor = factor.is_Pow and is_negative(factor.exp)
            content, factor = _without_content(1 / factor if is_divisor else factor)
            (below if is_divisor else above).append(factor)
            coefficient *= 1 / content if is_divisor else content
        absorbing = next(filter(_can_absorb_sign, above), None)
        if coefficient < 0 and absorbing is not None:
            above[above.index(absorbing)] = absorbing.func(*(-part for part in absorbing.args))
            coefficient = -coefficient
        quotient = self._product([sp.Integer(abs(coefficient.p)), *above])
        if below or coefficient.q > 1:
            quotient /= self._product([sp.Integer(coefficient.q), *below])
        return -quotient if coefficient < 0 else quotient

    def _product(self, factors: list[sp.Expr]) -> Term:
        terms = [self.term(factor) for factor in in_product(factors) if factor != 1]
        return reduce(Term.__mul__, terms or [number(1)])

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Term:
        if exponent == sp.S.Half:
            return nodes.scalar("sqrt", self.term(base))
        return self.term(base) ** self.term(exponent)

    def _condition(self, expr: sp.Basic) -> Term:
        if expr.is_Relational:
            expr = _solved_for_argument(expr)
        args = expr.args if expr.is_Relational else in_call(expr.args)
        return nodes.condition(_HEADS[expr.func], *map(self.term, args))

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
                return nodes.vector("vector", *map(self.term, expr.args))
            case Entry():
                return Term("entry", Sort.SCALAR, (self.term(expr.args[0]),), int(expr.args[1]))
            case Skew():
                operator = name(expr.args[0].name, Sort.OPERATOR)
                return nodes.vector("apply", operator, self.term(expr.args[2]))
            case Norm() | sp.Abs():
                head = "norm" if isinstance(expr, Norm) else "abs"
                return nodes.scalar(head, self.term(upright(expr.args[0])[0]))
            case Inner():
                return nodes.scalar("inner", *map(self.term, in_call(expr.args)))
        if expr is sp.pi:
            return nodes.scalar("pi")
        if expr is sp.E:
            return nodes.scalar("exp", number(1))
        if expr.func not in _HEADS or (isinstance(expr, sp.LambertW) and len(expr.args) > 1):
            raise NoClosedForm(f"the solution needs {expr.func.__name__}, which the language lacks")
        args = in_call(expr.args)
        return nodes.scalar(_HEADS[expr.func], *map(self.term, args))


def _content(total: sp.Expr) -> sp.Rational:
    """The number to write in front of a sum. SymPy spreads the 2 of (a + b)/2 over the terms."""
    content = total.primitive()[0]
    denominators = [sp.denom(term) for term in total.args if sp.denom(term) != 1]
    if len(denominators) == 1 or not all(denominator.is_Integer for denominator in denominators):
        return sp.S.One
    return content if len(set(denominators)) == 1 or content.q <= _LARGEST_SHARED else sp.S.One


def _without_content(factor: sp.Expr) -> tuple[sp.Rational, sp.Expr]:
    """A power of a sum as a number times a power of an upright sum."""
    base, exponent = factor.as_base_exp()
    if not base.is_Add or not exponent.is_Integer:
        return sp.S.One, factor
    base, flipped = upright(base)
    content = _content(base)
    return (-content if flipped else content) ** exponent, (base / content) ** exponent


def _is_divisor_or_scaled(power: sp.Expr) -> bool:
    return is_negative(power.exp) or _without_content(power)[1] != power


def _solved_for_argument(relation: sp.Basic) -> sp.Basic:
    """x ≤ s + t rather than x − s ≤ t, and a ≤ 3 rather than 3 ≥ a."""
    if not has_argument(relation.lhs) and (has_argument(relation.rhs) or relation.lhs.is_number):
        relation = relation.reversed
    moving, constant = sp.sift(sp.Add.make_args(relation.lhs), has_argument, binary=True)
    if not moving or not constant:
        return relation
    sides = sp.Add(*moving), relation.rhs - sp.Add(*constant)
    return relation.func(*map(tidy, sides), evaluate=False)


def _with_one_root(factors: Iterable[sp.Expr]) -> list[sp.Expr]:
    """Undo SymPy's splitting of √(2t/a) into √2·√t/√a."""
    roots, others = sp.sift(factors, _is_root, binary=True)
    if len(roots) < 2:
        return [*others, *roots]
    radicand = tidy(sp.Mul(*(root**2 for root in roots)))
    return [*others, sp.Pow(radicand, sp.S.Half, evaluate=False)]


def _is_root(factor: sp.Expr) -> bool:
    return bool(factor.is_Pow and abs(factor.exp) == sp.S.Half and factor.base.is_nonnegative)


def _can_absorb_sign(factor: sp.Expr) -> bool:
    terms = (term for part in factor.args for term in sp.Add.make_args(part))
    return isinstance(factor, Entries | sp.Add) and any(map(is_negative, terms))
