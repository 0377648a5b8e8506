"""From typed terms to SymPy expressions."""

import operator
from collections.abc import Callable, Mapping
from typing import Any, cast

import sympy as sp

from numerics.arithmetic import Arithmetic
from verify.algebra.signs import RELATION_OF_SIGNS
from verify.derivation.errors import NoClosedForm
from verify.derivation.symbolic.nodes import (
    Cases,
    Entries,
    Expressions,
    Gradient,
    Norm,
    Skew,
    SkewEntry,
    VectorSymbol,
    Within,
    coordinates,
)
from verify.language import registry
from verify.language.registry.sets import NamedSet
from verify.language.terms import Sort, Term, defined, subterms
from verify.semantics import operators
from verify.semantics.errors import no_rule
from verify.semantics.evaluation import Evaluator
from verify.semantics.summands import as_sum

FUNCTIONS = {
    **{head: getattr(sp, known.sympy or head) for head, known in registry.FUNCTIONS.items()},
    "min": sp.Min,
    "max": sp.Max,
}
CONDITIONS = {
    **{head: RELATION_OF_SIGNS[relation.signs] for head, relation in registry.RELATIONS.items()},
    "and": sp.And,
    "or": sp.Or,
    "not": sp.Not,
}
# The evaluator compares numbers to find these, or to check their domains. Here they stay whole.
_SYMBOLIC: dict[str, Callable[..., Any]] = {
    **FUNCTIONS,
    **CONDITIONS,
    "div": operator.truediv,
    "pow": operator.pow,
    "inf": lambda: sp.oo,
}


class Reader(Evaluator):
    """The evaluator with no case split: each branch and constraint becomes part of the value.

    `known` replaces names by expressions, and `squares` gives γ for each skew S with S² = −γ Id.
    A skew operator that has None there is read as a matrix.
    """

    def __init__(
        self, dim: int | None, known: Mapping[str, sp.Expr], squares: Mapping[str, sp.Expr | None]
    ) -> None:
        super().__init__(cast(Arithmetic, Expressions(dim)), dim, known)
        self._squares = squares

    def function(self, term: Term) -> sp.Expr:
        """A number, with the constraints of the roots that SymPy simplifies away, as in 0·√u."""
        value = self.value(term)
        kept = {power.base for power in value.atoms(sp.Pow) if not power.exp.is_integer}
        lost = {self.value(radicand) for radicand in _radicands(term)} - kept
        return value + sp.Add(*(Within(radicand >= 0) for radicand in lost))

    def apply(self, term: Term, vector: sp.Expr) -> sp.Expr:
        """An operator at a vector."""
        total = as_sum(self, term)
        images = (weight * self._apply_part(part, vector) for weight, part in total.summands)
        return sp.Add(total.scale * vector, total.offset, *images)

    def _apply_part(self, term: Term, vector: sp.Expr) -> sp.Expr:
        match term.head, term.args:
            case "compose", (outer, inside):
                return self.apply(outer, self.apply(inside, vector))
            case "matrix", _:
                return operators.apply(self, term, vector)
            case "rotation", (angle,):
                # In two parts, so that a formula can keep the vector whole.
                first, second = coordinates(vector, self.dim)
                theta = self.value(angle)
                return sp.cos(theta) * vector + sp.sin(theta) * Entries(-second, first)
            case "normal_cone", (region,):
                return Gradient(self._indicator(region, vector), vector)
            case "projector", (region,):
                return self._projection(region, vector)
            case "inverse", (inside,) if (support := self._support(inside, vector)) is not None:
                return Gradient(support, vector)
            case "name", _:
                return self._named_operator(term.value, vector)
        raise NoClosedForm(f"the {term.head} of an operator, inside an expression, is not handled")

    def _evaluate(self, term: Term) -> sp.Basic:
        match term.head, term.args:
            case "name", _:
                is_vector = term.sort is Sort.VECTOR and self.dim != 1
                symbol = (VectorSymbol if is_vector else sp.Symbol)(term.value, real=True)
                return self.values.get(term.value, symbol)
            case "apply", (applied, vector):
                return self.apply(applied, self.value(vector))
            case "indicator", (region, vector):
                return self._indicator(region, self.value(vector))
            case _, parts if any(part.sort is Sort.OPERATOR for part in parts):
                raise NoClosedForm("a condition on operators is not handled here")
            case "cases", parts:
                *values, otherwise = map(self.value, parts)
                tested = zip(values[::2], values[1::2], strict=True)
                return Cases.of([*tested, (sp.true, otherwise)])
            case "eq" | "ne", (left, right) if left.sort is Sort.VECTOR and self.dim != 1:
                return CONDITIONS[term.head](Norm(self.value(left) - self.value(right)), 0)
            case head, parts if head in _SYMBOLIC:
                return _SYMBOLIC[head](*map(self.value, parts))
        return super()._evaluate(term)

    def _named_operator(self, name: str, vector: sp.Expr) -> sp.Expr:
        if (gamma := self._squares.get(name)) is not None and self.dim != 1:
            return Skew(sp.Symbol(name), gamma, vector)
        if name not in self._squares:
            raise NoClosedForm(f"nothing is known of the operator {name} but that it is monotone")
        if self.dim is None:
            raise NoClosedForm(
                f"the skew operator {name} needs a fixed dimension, "
                f"or an assumption such as {name}^2 = -gamma*Id"
            )
        matrix = sp.Matrix(self.dim, self.dim, lambda i, j: SkewEntry.at(name, i, j))
        return self.arithmetic.vector(list(matrix * sp.Matrix(coordinates(vector, self.dim))))

    def _indicator(self, region: Term, vector: sp.Expr) -> sp.Expr:
        named, data = self._set(region)
        # The methods know a ball by its norm, and on the line by its ends.
        if named.head == "ball":
            centre, radius = data
            if self.dim != 1:
                return Within(Norm(vector - centre) <= radius)
            named, data = registry.SETS["box"], [[centre - radius], [centre + radius]]
        constraints = named.constraints(self.arithmetic, vector, *data)
        return sp.Add(*(Within(CONDITIONS[c.relation](c.value, c.bound)) for c in constraints))

    def _projection(self, region: Term, vector: sp.Expr) -> sp.Expr:
        named, data = self._set(region)
        if named.squared_distance is None:
            raise NoClosedForm(f"the distance from a {named.name} is not known")
        return vector - Gradient(named.squared_distance(self.arithmetic, vector, *data) / 2, vector)

    def _support(self, cone: Term, vector: sp.Expr) -> sp.Expr | None:
        """The inverse of a normal cone is the subdifferential of the set's support function."""
        if (cone := defined(cone)).head != "normal_cone":
            return None
        named, data = self._set(cone.args[0])
        if named.support is None or sp.Tuple(*sp.flatten(data)).has(-sp.oo, sp.oo):
            return None
        return named.support(self.arithmetic, vector, *data)

    def _set(self, region: Term) -> tuple[NamedSet, list[Any]]:
        region = defined(region)
        if region.head not in registry.SETS:
            raise no_rule(region)
        data = [self.value(part) for part in region.args]
        if region.head == "box":
            data = [self.arithmetic.entries(bound) for bound in data]
        return registry.SETS[region.head], data


def _radicands(function: Term) -> list[Term]:
    """What stands under the square roots outside any `cases`."""
    branching = (term for term in subterms(function) if term.head == "cases")
    guarded = set(subterms(*branching))
    return [t.args[0] for t in subterms(function) if t.head == "sqrt" and t not in guarded]
