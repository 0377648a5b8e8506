"""Certificates whose conditions together cover the region of a problem."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import sympy
from sympy.logic.boolalg import Boolean

from verify.semidefinite.checker import certifies
from verify.semidefinite.coefficients import ONE, Quotient, parameters_in, to_sympy
from verify.semidefinite.problem import Certificate, Problem
from verify.semidefinite.search.multipliers import find_certificate
from verify.semidefinite.search.samples import (
    Point,
    at_point,
    coefficients_of,
    free_parameters,
    is_rounded,
    model,
    points,
)
from verify.semidefinite.search.symbolic.family import Setting
from verify.semidefinite.search.symbolic.field import (
    Field,
    Sample,
    factors_of,
    float_at,
    sample_at,
)
from verify.semidefinite.search.symbolic.pinning import candidates
from verify.semidefinite.search.symbolic.scaling import find_scaling
from verify.semidefinite.signs import Signs

_GENERIC, _OTHERS, _PROBES = 8, 4, 60  # how many samples
_MOST_CANDIDATES = 12
_DEPTH, _SPLITS = 5, 2
_FEW_FACTS = 12
_A_GLANCE, _MOST_SOLVES = 40, 2500  # how many semidefinite programs


class Uncovered(Exception):
    """No certificate was found where the conditions hold. `point` lies there, if one is known."""

    def __init__(self, point: Point | None, conditions: Sequence[Boolean] = ()) -> None:
        self.point, self.conditions = point, conditions


def cover(problem: Problem, depth: int = _DEPTH, splits: int = _SPLITS) -> list[Certificate]:
    """`splits` limits how often the region is cut in two, and `depth` also counts its edges."""
    kept = [k for k, fact in enumerate(problem.facts) if _is_usual(fact.origin.rows)]
    if 0 < 2 * len(kept) <= len(problem.facts):  # Few facts are quicker, and easier to read.
        with suppress(Uncovered):
            return cover_with(problem, kept, depth, 0)
    if problem.is_numeric:
        return _at_numbers(problem, {})
    if scaling := find_scaling(problem):
        try:
            return list(map(scaling.lifted, cover(scaling.reduced(), depth, splits)))
        except Uncovered as gap:
            point = None if gap.point is None else {**gap.point, scaling.unit: ONE}
            raise Uncovered(point, list(map(scaling.lifted_condition, gap.conditions))) from None
    some = [*islice(points(problem, generic=True), _GENERIC), *islice(points(problem), _PROBES)]
    if not some and Signs(problem.parameters, problem.region).follows(sympy.false):
        return []
    if not some or not depth:
        raise Uncovered(next(iter(some), None))
    used = {index for value in coefficients_of(problem) for index in parameters_in(value)}
    varying = {i for i in free_parameters(problem) if len({point[i] for point in some}) > 1}
    roots = {i for i, p in enumerate(problem.parameters) if p.value is None and p.square}
    rounded = {i for i, value in some[0].items() if is_rounded(value)}
    if not (varying or rounded) or used.isdisjoint(varying | rounded | roots):
        return _at_numbers(at_point(problem, some[0]), some[0])
    return _symbolically(problem, some, depth, splits)


def cover_with(
    problem: Problem, kept: Sequence[int], depth: int = _DEPTH, splits: int = _SPLITS
) -> list[Certificate]:
    """Certificates that use only these facts."""
    found = cover(replace(problem, facts=tuple(problem.facts[k] for k in kept)), depth, splits)
    weights = ({kept[k]: c for k, c in one.multipliers.items()} for one in found)
    return [replace(one, multipliers=w) for one, w in zip(found, weights, strict=True)]


def _is_usual(rows: Sequence[int]) -> bool:
    """Most proofs compare a point only with its neighbours and with the first, the solution."""
    return len(rows) < 2 or 0 in rows or abs(rows[0] - rows[1]) <= 1


def _symbolically(
    problem: Problem, some: list[Point], depth: int, splits: int
) -> list[Certificate]:
    probes = [sample_at(problem, point) for point in some]
    field = Field(problem, probes)
    whole = Setting(problem, field, probes[: _GENERIC + _OTHERS], _MOST_SOLVES)
    gaps: list[Uncovered] = []
    for count, certificate in enumerate(islice(candidates(whole), _MOST_CANDIDATES)):
        if count == 1 and _is_near_miss(problem, some[0]):
            raise Uncovered(some[0])
        if _holds_throughout(certificate, whole, probes):
            try:
                return _with_rest(certificate, problem, [], depth, splits)
            except Uncovered as gap:
                if gaps:  # The pole seems to be in the problem, and not in one certificate.
                    raise gaps[0] from None
                gaps.append(gap)
    signs = Signs(problem.parameters, problem.region)
    local = Setting(problem, field, probes[:1], _MOST_SOLVES)
    for certificate in islice(candidates(local), splits):
        weights = [w for w in certificate.signed_weights(problem) if isinstance(w, Quotient)]
        doubtful = (Quotient(w.top * w.bottom) for w in weights if not signs.is_nonnegative(w))
        needs = [to_sympy(value, problem.symbols) >= 0 for value in doubtful]
        try:
            return _with_rest(certificate, problem, needs, depth, splits - 1)
        except Uncovered as gap:
            gaps.append(gap)
    raise gaps[0] if gaps else Uncovered(some[0])


def _is_near_miss(problem: Problem, point: Point) -> bool:
    """Floats miss an error of 1e-20, and would go on guessing. Long floats see it."""
    if len(problem.facts) > _FEW_FACTS or any(map(is_rounded, point.values())):
        return False
    special = at_point(problem, point)
    return not coefficients_of(special) and find_certificate(special) is None


def _at_numbers(problem: Problem, point: Point) -> list[Certificate]:
    # Guessing gives the shorter proofs, but its squares swell among irrational numbers.
    is_rational = not coefficients_of(problem)
    is_small = is_rational and len(problem.facts) <= _FEW_FACTS
    certificate = (_guessed(problem, _A_GLANCE) if is_small else None) or find_certificate(problem)
    if certificate is None and not is_rational:
        # Where a bound is attained at nested roots, no rounding finds its multipliers.
        certificate = _guessed(problem, _MOST_SOLVES)
    if certificate is None:
        raise Uncovered(point)
    return [certificate]


def _guessed(problem: Problem, solves: int) -> Certificate | None:
    samples = [sample_at(problem, {})]
    found = candidates(Setting(problem, Field(problem, samples), samples, solves))
    return next((c for c in islice(found, _MOST_CANDIDATES) if certifies([c], problem)), None)


def _holds_throughout(certificate: Certificate, setting: Setting, probes: list[Sample]) -> bool:
    """If not, add a sample at which it fails."""
    problem = setting.problem
    signs = Signs(problem.parameters, problem.region)
    weights = list(certificate.signed_weights(problem))
    signed = [Quotient(w.top * w.bottom) for w in weights if isinstance(w, Quotient)]
    failing = next((p for p in probes if any(float_at(value, p) < 0 for value in signed)), None)
    if failing is None:
        doubtful = next((weight for weight in weights if not signs.is_nonnegative(weight)), None)
        if doubtful is None:
            return True
        if point := model(problem, to_sympy(doubtful, problem.symbols) < 0):
            failing = sample_at(problem, point)
    if failing is not None and failing not in setting.samples:
        setting.samples.append(failing)
    return False


def _with_rest(
    certificate: Certificate, problem: Problem, needs: list[Boolean], depth: int, splits: int
) -> list[Certificate]:
    """The certificate where it has no pole and its `needs` are met, and others for the rest."""
    divisors = (Quotient(w.bottom) for w in certificate.coefficients() if isinstance(w, Quotient))
    poles = dict.fromkeys(factor for divisor in divisors for factor in factors_of(divisor))
    met: list[Boolean] = []
    others: list[Certificate] = []
    for need in (*(sympy.Ne(to_sympy(pole, problem.symbols), 0) for pole in poles), *needs):
        if Signs(problem.parameters, [*problem.region, *met]).follows(need):
            continue
        part = (*met, sympy.Not(need))
        try:
            found = cover(problem.inside(part), depth - 1, splits)
        except Uncovered as gap:
            raise Uncovered(gap.point, (*part, *gap.conditions)) from None
        others += [replace(other, condition=sympy.And(*part, other.condition)) for other in found]
        met.append(need)
    return [replace(certificate, condition=sympy.And(*met)), *others]
