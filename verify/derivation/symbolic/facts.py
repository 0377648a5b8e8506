"""What is known of the parameters, to guide the search. No proof rests on it."""

from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp

from verify.algebra import satisfiability
from verify.derivation.errors import NoClosedForm
from verify.derivation.symbolic.nodes import Entry, Inner, Norm
from verify.derivation.symbolic.polynomial_form import polynomial_form, polynomial_system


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
        return (
            satisfiability.satisfiable(polynomial_system(*self.relations, *relations)) is not False
        )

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
            system = polynomial_system(*self.relations, *extra, *map(_mention, atoms))
            if (model := satisfiability.find_model(system)) is not None:
                return {atom: model.get(polynomial_form(atom)[0], sp.S.One) for atom in atoms}
        raise NoClosedForm("no values that meet the assumptions were found")


def _mention(atom: sp.Expr) -> sp.Basic:
    """A relation that says nothing, but brings in what is always true of the atom."""
    return sp.Eq(atom, atom, evaluate=False)
