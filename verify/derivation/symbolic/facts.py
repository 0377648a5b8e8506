"""What is known of the parameters, to guide the search. No proof rests on it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from verify.algebra import reals
from verify.derivation.errors import NoClosedForm
from verify.derivation.symbolic.nodes import Entry, Inner, Norm

_INFINITIES = (-sp.oo, sp.oo)


class Fork(Exception):
    """The answer depends on a condition on the parameters that the facts leave open."""

    def __init__(self, condition: sp.Basic) -> None:
        self.condition = condition


@dataclass(frozen=True)
class Facts:
    relations: tuple[sp.Basic, ...] = ()

    def given(self, *relations: sp.Basic) -> "Facts":
        return Facts((*self.relations, *relations))

    def allow(self, *relations: sp.Basic) -> bool:
        """False only if the relations were shown to be impossible."""
        return reals.satisfiable(_polynomial_system(*self.relations, *relations)) is not False

    def imply(self, goal: sp.Basic) -> bool:
        return goal is sp.true or not self.allow(sp.Not(goal))

    def decide(self, condition: sp.Basic) -> bool:
        """Whether a condition holds; raises Fork if it may or may not."""
        if self.imply(condition):
            return True
        if self.allow(condition):
            raise Fork(condition)
        return False

    def at_least(self, left: sp.Expr, right: sp.Expr) -> bool:
        """Whether left ≥ right, where a tie may count either way."""
        return not self.imply(left <= right) and self.decide(left >= right)

    def needed(self, conditions: Iterable[sp.Basic]) -> list[sp.Basic]:
        """The conditions, less those that follow from the others."""
        kept = list(conditions)
        for condition in kept[::-1]:
            others = [other for other in kept if other != condition]
            if self.given(*others).imply(condition):
                kept = others
        return kept

    def reduced(self, expr: sp.Expr) -> sp.Expr:
        """The expression with the values that are assumed, such as ‖a‖ = 1."""
        equations = (r for r in self.relations if isinstance(r, sp.Eq) and r.rhs.is_number)
        return expr.subs([equation.args for equation in equations])

    def example(self, *exprs: sp.Expr) -> dict[sp.Expr, sp.Expr]:
        """Admissible values of the quantities in the expressions, none zero if that can be."""
        atoms = set().union(*(e.atoms(sp.Symbol, Norm, Inner, Entry) for e in exprs))
        wishes = [sp.Ne(atom, 0) for atom in sorted(atoms, key=sp.default_sort_key)]
        for extra in (wishes, []):
            system = _polynomial_system(*self.relations, *extra, *map(_mention, atoms))
            if (model := reals.find_model(system)) is not None:
                return {atom: model.get(_polynomial(atom)[0], sp.S.One) for atom in atoms}
        raise NoClosedForm("no values that meet the assumptions were found")


def _mention(atom: sp.Expr) -> sp.Basic:
    """A relation that says nothing, but brings in what is always true of the atom."""
    return sp.Eq(atom, atom, evaluate=False)


def _polynomial_system(*relations: sp.Basic) -> list[sp.Basic]:
    translated = [_polynomial(relation) for relation in relations]
    sides = dict.fromkeys(side for _, own in translated for side in own)
    return [*(relation for relation, _ in translated), *sides]


@lru_cache(maxsize=1 << 14)
def _polynomial(expr: sp.Basic) -> tuple[sp.Basic, tuple[sp.Basic, ...]]:
    """Name each part that is not a rational function, and say what is known of the new names."""
    if expr.is_Rational or expr in (sp.true, sp.false):
        return expr, ()
    if expr.is_Relational and any(side in _INFINITIES for side in expr.args):
        return expr.func(*(side if side in _INFINITIES else 0 for side in expr.args)), ()
    if expr.is_Pow and expr.exp.is_Rational and expr.exp.q > 1 and expr.exp.p != 1:
        root, sides = _polynomial(sp.Pow(expr.base, sp.Rational(1, expr.exp.q), evaluate=False))
        return root**expr.exp.p, (*sides, *([root > 0] if expr.exp < 0 else []))
    is_power = expr.is_Pow and expr.exp.is_Integer
    if is_power or isinstance(expr, sp.Add | sp.Mul | sp.Rel | sp.And | sp.Or | sp.Not):
        translated = [_polynomial(part) for part in expr.args]
        args = [part for part, _ in translated]
        sides = tuple(side for _, own in translated for side in own)
        if is_power and expr.exp < 0:
            sides += (sp.Ne(args[0], 0, evaluate=False),)
        return (expr.func(*args, evaluate=False) if expr.is_Relational else expr.func(*args)), sides
    name = _name(expr)
    if isinstance(expr, sp.sin | sp.cos):
        circle = _name(sp.sin(*expr.args)) ** 2 + _name(sp.cos(*expr.args)) ** 2
        return name, (sp.Eq(circle, 1), *_translated(_properties(expr, name)))
    return name, _translated(_properties(expr, name))


def _translated(relations: Iterator[sp.Basic]) -> tuple[sp.Basic, ...]:
    return tuple(_polynomial_system(*relations))


class _Name(sp.Symbol):
    """Stands for an expression, with none of its SymPy assumptions."""


def _name(expr: sp.Expr) -> sp.Symbol:
    return expr if isinstance(expr, _Name) else _Name(sp.srepr(expr))


def _properties(expr: sp.Expr, name: sp.Symbol) -> Iterator[sp.Basic]:
    if expr.is_nonnegative:
        yield name >= 0
    if expr.is_nonzero:
        yield sp.Ne(name, 0)
    if expr.is_Pow and expr.exp.is_Rational:
        yield from (name >= 0, sp.Eq(name**expr.exp.q, expr.base))
    elif expr.is_number and expr.is_real:
        scale = 10**12
        below = sp.floor(expr.evalf(30) * scale)
        yield from (name * scale >= below, name * scale <= below + 1)
    elif isinstance(expr, sp.Abs | sp.Max | sp.Min):
        options = (expr.args[0], -expr.args[0]) if isinstance(expr, sp.Abs) else expr.args
        yield from (name <= v if isinstance(expr, sp.Min) else name >= v for v in options)
        yield sp.Or(*(sp.Eq(name, option) for option in options))
    elif isinstance(expr, sp.Function) and len(expr.args) == 1:
        yield from _elementary_properties(expr.func, expr.args[0], name)


def _elementary_properties(function: type, a: sp.Expr, name: sp.Symbol) -> Iterator[sp.Basic]:
    if function is sp.sign:
        yield sp.Or(*(c & sp.Eq(name, s) for c, s in ((a > 0, 1), (a < 0, -1), (sp.Eq(a, 0), 0))))
    elif function is sp.exp:
        yield from (name > 0, name >= 1 + a, (a >= 0) | (name < 1))
    elif function is sp.log:
        yield from (a > 0, name <= a - 1, name * a >= a - 1)
    elif function in (sp.cos, sp.sin):
        offset = sp.Abs(a if function is sp.cos else a - sp.pi / 2)
        yield from ((offset > sp.pi / 2) | (name >= 0), (offset >= sp.pi / 2) | (name > 0))
