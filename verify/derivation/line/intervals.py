"""Cut the line into intervals on which a computation takes one course."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import TypeVar

import sympy as sp

from verify.derivation.errors import NoClosedForm
from verify.derivation.line.roots import zeros
from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.nodes import Cases, Within

MAX_CUTS = 40

T = TypeVar("T")


class _Cut(Exception):
    def __init__(self, point: sp.Expr) -> None:
        self.point = point


class _Outside(Exception):
    """The expression is undefined or infinite here."""


@dataclass(frozen=True)
class Interval:
    """The open interval between two ends, or one point if they are the same."""

    variable: sp.Symbol
    lower: sp.Expr
    upper: sp.Expr
    given: Facts

    @cached_property
    def facts(self) -> Facts:
        if self.lower == self.upper:
            return self.given.given(sp.Eq(self.variable, self.lower))
        return self.given.given(self.variable > self.lower, self.variable < self.upper)

    @property
    def inside(self) -> sp.Expr:
        if self.lower.is_infinite:
            return sp.S.Zero if self.upper.is_infinite else self.upper - 1
        return self.lower + 1 if self.upper.is_infinite else (self.lower + self.upper) / 2

    def at(self, point: sp.Expr) -> "Interval":
        return replace(self, lower=point, upper=point)

    def partition(self, compute: Callable[["Interval"], T]) -> list[tuple["Interval", T]]:
        """The results of a computation, from left to right, cutting wherever it would branch."""
        done: list[tuple[Interval, T]] = []
        pending = [self]
        while pending:
            if len(done) + len(pending) > MAX_CUTS:
                raise NoClosedForm(f"the function has more than {MAX_CUTS} pieces")
            part = pending.pop()
            try:
                done.append((part, compute(part)))
            except _Cut as cut:
                pending += [replace(part, lower=cut.point), replace(part, upper=cut.point)]
        return done

    def holds(self, condition: sp.Basic) -> bool:
        """Whether a condition holds throughout. Only within `partition`, or at a point."""
        if isinstance(condition, sp.And | sp.Or):
            return (all if isinstance(condition, sp.And) else any)(map(self.holds, condition.args))
        if isinstance(condition, sp.Not):
            return not self.holds(condition.args[0])
        if not condition.is_Relational:
            return bool(condition)
        difference = self._smooth(condition.lhs - condition.rhs)
        relation = condition.func(difference, 0)
        if self.facts.imply(relation):
            return True
        if not self.facts.allow(relation):
            return False
        if self.lower != self.upper and difference.has(self.variable):
            for root in zeros(difference, self.variable, self.facts):
                if self._contains(root):
                    raise _Cut(root)
        return self.facts.decide(condition.func(difference.subs(self.variable, self.inside), 0))

    def at_least(self, left: sp.Expr, right: sp.Expr) -> bool:
        """Whether left ≥ right throughout, where a tie may count either way."""
        return not self.facts.imply(left <= right) and self.holds(left >= right)

    def body(self, expr: sp.Expr) -> sp.Expr | None:
        """The smooth formula that a function has here, or None where it is +∞."""
        try:
            return self._smooth(expr)
        except _Outside:
            return None

    def _contains(self, point: sp.Expr) -> bool:
        if self.facts.imply(point <= self.lower) or self.facts.imply(point >= self.upper):
            return False
        return self.facts.at_least(point, self.lower) and self.facts.at_least(self.upper, point)

    def _smooth(self, expr: sp.Expr) -> sp.Expr:
        if expr in (sp.zoo, sp.nan):  # The +∞ of LaTeX's cases is read as 1/0.
            raise _Outside
        # SymPy's calculus cannot see through a condition, even one on the parameters alone.
        if not expr.has(self.variable, Cases) or expr.is_Atom:
            return expr
        if isinstance(expr, Cases):
            return self._smooth(next(value for test, value in expr.branches if self.holds(test)))
        if isinstance(expr, Within):
            self._require(expr.args[0])
            return sp.S.Zero
        args = [self._smooth(part) for part in expr.args]
        if isinstance(expr, sp.Abs):
            return args[0] if self.at_least(args[0], sp.S.Zero) else -args[0]
        if isinstance(expr, sp.Max):
            return reduce(lambda a, b: a if self.at_least(a, b) else b, args)
        if isinstance(expr, sp.Min):
            return reduce(lambda a, b: b if self.at_least(a, b) else a, args)
        if isinstance(expr, sp.sign):
            return sp.Integer(self.holds(args[0] > 0) - self.holds(args[0] < 0))
        if isinstance(expr, sp.log):
            self._require(args[0] > 0)
        elif expr.is_Pow and expr.base.has(self.variable) and not expr.exp.is_number:
            raise NoClosedForm("the exponent of a power of x has to be a given number")
        elif expr.is_Pow and not expr.exp.is_integer:
            self._require(args[0] >= 0 if expr.exp.is_positive else args[0] > 0)
        elif expr.is_Pow and expr.exp.is_negative:
            self._require(sp.Ne(args[0], 0))
        return expr.func(*args)

    def _require(self, condition: sp.Basic) -> None:
        if not self.holds(condition):
            raise _Outside
