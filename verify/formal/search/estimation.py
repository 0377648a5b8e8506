"""Pose a goal with many hypotheses to the search that performance estimation uses."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import sympy

from verify.estimation.proving import Stuck, prove_problem
from verify.language.terms import Sort, name
from verify.provers.multipliers.certificate import Certificate, Square
from verify.semantics.exact import Exact, Number
from verify.semidefinite import coefficients, forms, problem
from verify.semidefinite.search.program import approximator

_MOST_ROUNDS = 4

# The weight of the inner product of two vectors, of one value, and of the number 1.
Weights: TypeAlias = Mapping[tuple[int, ...], sympy.Expr]


def estimate(
    goal: Weights,
    hypotheses: Sequence[tuple[Weights, bool]],
    region: Sequence[sympy.Rel],
    constants: Mapping[sympy.Symbol, sympy.Expr | None],
    sizes: tuple[int, int],
) -> list[Certificate]:
    """A hypothesis comes with whether it is an equation. `sizes` counts vectors and values.

    `constants` has each parameter, with its radicand if it is the square root of a constant.
    """
    symbols = list(constants)
    relation, origin = problem.Relation, problem.Origin(problem.ASSUMPTION)
    facts = [
        problem.Fact(
            _form(weights, symbols), relation.ZERO if is_equation else relation.NONNEGATIVE, origin
        )
        for weights, is_equation in hypotheses
    ]
    denial = problem.Fact(_form(goal, symbols) * -coefficients.ONE, relation.POSITIVE, origin)
    posed = problem.Problem(
        parameters=tuple(_parameters(constants)),
        region=tuple(region),
        vectors=tuple(f"e{place}" for place in range(sizes[0])),
        values=tuple(f"f{place}" for place in range(sizes[1])),
        facts=(*facts, denial),
    )
    try:
        found = prove_problem(posed).certificates
    except Stuck:
        return []
    useful = [each for each in found if each.multipliers.get(len(facts))]
    return [_for_the_goal(_sparser(posed, c) if posed.is_numeric else c, posed) for c in useful]


def _parameters(constants: Mapping[sympy.Symbol, sympy.Expr | None]) -> Iterator[problem.Parameter]:
    symbols, arithmetic, values = list(constants), Exact(), list[Number | None]()
    for symbol, radicand in constants.items():
        value = square = None
        if radicand is not None:
            square = _exact(radicand, symbols)
            value = arithmetic.sqrt(coefficients.evaluate(square, values, coefficients.fraction))
        values.append(value)
        yield problem.Parameter(symbol, name(str(symbol), Sort.SCALAR), symbol, value, square)


def _sparser(posed: problem.Problem, found: problem.Certificate) -> problem.Certificate:
    """The search uses every fact that it can, and each costs Coq some time. Drop the least ones."""
    approximate, share = approximator(posed), 0.5
    for _ in range(_MOST_ROUNDS):
        weights = {k: abs(approximate(w)) for k, w in found.multipliers.items() if w}
        *inequalities, _ = (k for k in sorted(weights) if posed.facts[k].relation != "=")
        if len(inequalities) <= 3 * len(posed.vectors):
            break
        least = sorted(inequalities, key=weights.__getitem__)[: int(share * len(inequalities))]
        kept = [k for k in sorted(weights) if k not in least]
        try:
            proof = prove_problem(replace(posed, facts=tuple(posed.facts[k] for k in kept)))
        except Stuck:
            share /= 2
            continue
        fewer = proof.certificates[0]
        if fewer.multipliers.get(len(kept) - 1):
            found = replace(fewer, multipliers={kept[k]: w for k, w in fewer.multipliers.items()})
    return found


def _exact(weight: sympy.Expr, symbols: Sequence[sympy.Symbol]) -> coefficients.Coefficient:
    return coefficients.from_sympy(weight, lambda s: coefficients.parameter(symbols.index(s)))


def _form(weights: Weights, symbols: Sequence[sympy.Symbol]) -> forms.Form:
    exact = {key: _exact(weight, symbols) for key, weight in weights.items()}
    return forms.Form(
        tuple(forms.Product(w, *map(forms.Vector.unit, k)) for k, w in exact.items() if k[1:]),
        forms.Vector({key[0]: weight for key, weight in exact.items() if len(key) == 1}),
        exact.get((), coefficients.ZERO),
    )


def _for_the_goal(found: problem.Certificate, posed: problem.Problem) -> Certificate:
    """Divide by the multiplier of the goal's denial, which is the last fact."""

    def written(value: coefficients.Coefficient | None) -> sympy.Expr:
        return coefficients.to_sympy(value or coefficients.ZERO, posed.symbols)

    *weights, unit = (written(found.multipliers.get(place)) for place in range(len(posed.facts)))
    places = range(len(posed.vectors))
    squares = tuple(
        Square(written(weight) / unit, tuple(written(vector.weights.get(k)) for k in places))
        for weight, vector in found.squares
    )
    return Certificate(found.condition, tuple(weight / unit for weight in weights), squares)
