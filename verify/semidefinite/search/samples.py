"""Values for the free parameters of a problem, and the problem at such values."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any

import sympy
from flint import fmpq, fmpq_poly
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from verify.algebra.satisfiability import Effort, find_model
from verify.semantics.errors import Unsupported
from verify.semantics.exact import Exact, Number
from verify.semidefinite.coefficients import (
    Coefficient,
    Quotient,
    evaluate,
    fraction,
    from_sympy,
    parameter,
    parameters_in,
    rational,
)
from verify.semidefinite.problem import Bound, Parameter, Problem, Sector
from verify.semidefinite.search.exact import simplest_near
from verify.semidefinite.search.precision import exact
from verify.semidefinite.signs import compares

Point = Mapping[int, fmpq]  # by the numbers of the parameters

_PLAIN_SHARES = [fmpq(1, 2)] * 3 + [fmpq(1, 3), fmpq(2, 3)]
_GENERIC_SHARES = [fmpq(k, n) for n in (5, 7, 8) for k in range(2, n - 1) if 2 * k != n]
_EXTREME_SHARES = [share for n in (5, 10, 100, 1000) for share in (fmpq(1, n), 1 - fmpq(1, n))]
_TRIES, _FEW = 40, 8
_DIGITS, _LONG = 60, 10**45


def free_parameters(problem: Problem) -> list[int]:
    return [i for i, p in enumerate(problem.parameters) if p.value is None and p.square is None]


def conditions(problem: Problem) -> list[tuple[Coefficient, str]]:
    """The region, as coefficients and how each compares with 0."""
    places = {symbol: parameter(index) for index, symbol in enumerate(problem.symbols)}
    return [
        (from_sympy(fact.lhs - fact.rhs, places.__getitem__), fact.rel_op)
        for fact in problem.region
        if isinstance(fact, Relational)
    ]


def coefficients_of(problem: Problem) -> list[Quotient]:
    """Those that are not constant."""
    found = [c for fact in problem.facts for c in fact.form.coefficients()]
    for bound in problem.bounds:
        found += bound.sector[1:]
        found += [c for pair in bound.pairs for vector in pair for c in vector.weights.values()]
    return list(dict.fromkeys(c for c in found if isinstance(c, Quotient)))


def points(problem: Problem, *, generic: bool = False) -> Iterator[Point]:
    """Rational points of the region: simple ones, then some at and near its edges.

    Points that are `generic` keep away from both.
    """
    rng, region, misses = random.Random(0), conditions(problem), 0
    # A quotient has the sign of this product, and its zeros and poles are the product's roots.
    signed = [(Quotient(c.top * c.bottom), op) for c, op in region if isinstance(c, Quotient)]
    poles = [] if generic else coefficients_of(problem)[:_TRIES]
    factors = (f for c in poles for part in (c.top, c.bottom) for f, _ in part.factor()[1])
    singular = [(factor, "") for factor in dict.fromkeys(map(Quotient, factors))]
    seen: set[tuple[tuple[int, fmpq], ...]] = set()
    while misses < _TRIES:
        order = free_parameters(problem)
        point: dict[int, fmpq] = {}
        if misses or seen:
            rng.shuffle(order)
        shares = _PLAIN_SHARES if len(seen) + misses < 3 else _GENERIC_SHARES + _EXTREME_SHARES
        for index in order:
            edges = not generic and (len(seen) > 0 or misses > 0) and rng.random() < 0.3
            point[index] = _value(
                signed + singular * edges,
                point,
                index,
                _GENERIC_SHARES if generic else shares,
                edges,
                rng,
            )
        key = tuple(sorted(point.items()))
        misses += 1
        if key not in seen and is_inside(problem, point, region):
            seen.add(key)
            misses = 0
            yield point
    if len(seen) < _FEW and (len(region) > 1 or not seen):
        yield from (p for p in _models(problem, rng) if tuple(sorted(p.items())) not in seen)


def model(problem: Problem, *facts: Boolean) -> Point | None:
    """A point of the region with these facts, from Z3. Irrational entries are rounded."""
    found = find_model([*problem.region, *facts], Effort(300))
    if found is None:
        return None
    values = {i: found.get(problem.symbols[i], sympy.S.One) for i in free_parameters(problem)}
    near = {i: v if v.is_Rational else sympy.Rational(v.evalf(_DIGITS)) for i, v in values.items()}
    point = {index: fmpq(value.p, value.q) for index, value in near.items()}
    return point if any(map(is_rounded, point.values())) or is_inside(problem, point) else None


def is_rounded(value: fmpq) -> bool:
    """Whether it seems to stand for an irrational number, which a thin region may force."""
    return min(abs(value.p), value.q) > _LONG


def _models(problem: Problem, rng: random.Random) -> Iterator[Point]:
    """For a region too thin to hit: each parameter in turn gets a value if Z3 allows it."""
    seen, order = [], free_parameters(problem)
    for _ in range(_FEW if order and (point := model(problem)) else 0):
        chosen: list[Boolean] = []
        for index in rng.sample(order, len(order)):
            value = sympy.Rational(rng.randint(1, 9), rng.choice((4, 5, 7, 11)))
            if better := model(problem, *chosen, wish := sympy.Eq(problem.symbols[index], value)):
                point, chosen = better, [*chosen, wish]
        if point is None or point in seen:
            return
        seen.append(point)
        yield point


def numbers_at(problem: Problem, point: Point) -> list[Number]:
    """The exact value of every parameter."""
    return [number_of(problem.parameters, i, point) for i in range(len(problem.parameters))]


def number_of(parameters: Sequence[Parameter], index: int, point: Point) -> Number:
    """Raises KeyError if the point lacks a value that is needed."""
    known = parameters[index]
    if index in point or (known.value is None and known.square is None):
        return fraction(point[index])
    if known.value is not None:
        return known.value
    numbers = {i: number_of(parameters, i, point) for i in parameters_in(known.square)}
    return Exact().sqrt(evaluate(known.square, numbers, fraction))


def at_point(problem: Problem, point: Point) -> Problem:
    numbers = numbers_at(problem, point)
    values = {i: rational(n) for i, n in enumerate(numbers) if isinstance(n, Fraction)}
    parameters = (replace(p, value=n) for p, n in zip(problem.parameters, numbers, strict=True))
    return replace(substituted(problem, values), parameters=tuple(parameters), region=())


def substitution(value: Coefficient, values: Mapping[int, Coefficient]) -> Coefficient:
    used = parameters_in(value)
    if used.isdisjoint(values):
        return value
    return evaluate(value, [values.get(i, parameter(i)) for i in range(max(used) + 1)], fmpq)


def substituted(problem: Problem, values: Mapping[int, Coefficient]) -> Problem:
    """The facts and bounds, with coefficients in place of some parameters."""
    remembered = cache(lambda value: substitution(value, values))

    def change(value: Coefficient) -> Coefficient:
        return remembered(value) if isinstance(value, Quotient) else value

    def bound(old: Bound) -> Bound:
        pairs = tuple((x.mapped(change), u.mapped(change)) for x, u in old.pairs)
        return Bound(Sector(old.sector.name, *map(change, old.sector[1:])), pairs, old.origin)

    facts = tuple(replace(fact, form=fact.form.mapped(change)) for fact in problem.facts)
    return replace(problem, facts=facts, bounds=tuple(map(bound, problem.bounds)))


def _value(
    region: Sequence[tuple[Coefficient, str]],
    point: Point,
    index: int,
    shares: Sequence[fmpq],
    edges: bool,
    rng: random.Random,
) -> fmpq:
    """A value that meets the conditions whose other parameters have values already.

    A condition without a relation only adds edges.
    """
    line: dict[int, Any] = {**point, index: fmpq_poly([0, 1])}
    tests = []
    roots: set[fmpq] = set()
    for value, relation in region:
        if index in (used := parameters_in(value)) and used <= {index, *point}:
            polynomial = evaluate(value, line, fmpq)
            tests += [(polynomial, relation)] * bool(relation)
            roots.update(_real_roots(polynomial))
    ends, share = sorted(roots) or [fmpq(0)], rng.choice(shares)
    cells = [low + (high - low) * share for low, high in pairwise(ends)]
    cells += [ends[-1] + share / (1 - share), ends[0] - share / (1 - share)]
    for candidates in (ends, cells) if edges else (cells, ends):
        good = [c for c in candidates if all(compares(p(c), relation) for p, relation in tests)]
        if good:
            return rng.choice(good)
    return cells[-2]


def _real_roots(polynomial: fmpq_poly) -> Iterator[fmpq]:
    """Exact if they are rational, and to four digits otherwise."""
    for factor, _ in polynomial.factor()[1] if polynomial else ():
        if factor.degree() == 1:
            yield -factor[0] / factor[1]
            continue
        reals = (exact(root.real) for root, _ in factor.complex_roots() if root.imag == 0)
        yield from (simplest_near(root, 1e-4 * abs(float(root))) for root in reals)


def is_inside(
    problem: Problem, point: Point, region: Sequence[tuple[Coefficient, str]] = ()
) -> bool:
    """`region` may be given to save reading the problem's conditions again."""
    region = region or conditions(problem)
    try:
        numbers = numbers_at(problem, point)
        return all(compares(evaluate(c, numbers, fraction), relation) for c, relation in region)
    except (ArithmeticError, ValueError, Unsupported):
        return False
