"""A goal and its hypotheses, in SymPy's expressions, as the problem that the goal fails."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

import sympy
from sympy.logic.boolalg import Boolean

from verify.language.terms import Sort, name
from verify.semidefinite.coefficients import MAX_PARAMETERS, ONE, ZERO, from_sympy, parameter
from verify.semidefinite.forms import Form, Product, Vector
from verify.semidefinite.problem import (
    ASSUMPTION,
    DENIAL,
    Fact,
    Origin,
    Parameter,
    Problem,
    Relation,
)

# By the numbers of two vectors, of one value or of nothing: the weight of their inner product, of
# that value, or of 1.
Weights: TypeAlias = Mapping[tuple[int, ...], sympy.Expr]


class Premise(NamedTuple):
    weights: Weights
    relation: Relation = Relation.NONNEGATIVE


def posed(goal: Weights, premises: Sequence[Premise], region: Sequence[Boolean]) -> Problem | None:
    """The premises, and as the last fact that the goal is negative; None for too many parameters.

    The weights are rational functions. A certificate holds where they are defined.
    """
    every = [goal, *(premise.weights for premise in premises)]
    parts = [*region, *(weight for weights in every for weight in weights.values())]
    symbols = sorted(set().union(*(part.free_symbols for part in parts)), key=str)
    if len(symbols) > MAX_PARAMETERS:
        return None
    variables = {symbol: parameter(index) for index, symbol in enumerate(symbols)}

    def form(weights: Weights) -> Form:
        exact = {key: from_sympy(w, variables.__getitem__) for key, w in weights.items()}
        return Form(
            tuple(Product(w, *map(Vector.unit, key)) for key, w in exact.items() if len(key) == 2),
            Vector({key[0]: w for key, w in exact.items() if len(key) == 1}),
            exact.get((), ZERO),
        )

    def names(letter: str, length: int) -> tuple[str, ...]:
        met = (i for weights in every for key in weights if len(key) == length for i in key)
        return tuple(f"{letter}{i}" for i in range(max(met, default=-1) + 1))

    facts = [Fact(form(weights), relation, Origin(ASSUMPTION)) for weights, relation in premises]
    return Problem(
        parameters=tuple(Parameter(s, name(str(s), Sort.SCALAR), s) for s in symbols),
        region=tuple(region),
        vectors=names("e", 2),
        values=names("f", 1),
        facts=(*facts, Fact(form(goal) * -ONE, Relation.POSITIVE, Origin(DENIAL))),
    )
