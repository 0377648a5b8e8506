"""Show a claim false by sampling: search in float64, then repeat the failure in 60 digits."""

import itertools
import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import mpmath
import numpy as np

from benchmarks.mutation.affine import Affine
from benchmarks.mutation.sampling import admissible
from benchmarks.mutation.walk import NoOpinionError, NoValueError, Walk
from numerics.errors import InputError
from verify.language.claim import Claim
from verify.language.expressions import parse_term
from verify.language.terms import Sort, Term, subterms

PRECISE = mpmath.mp.clone()
PRECISE.dps = 60
PRECISE_FUZZ = 1e-45
MARGIN = 1000  # times the fuzz
DIMENSIONS = (1, 2, 3, 4)


def counterexample(claim: Claim, samples: int, seed: int = 0) -> Mapping[str, Any] | None:
    """Return admissible values at which the claim fails, or None if none turns up."""
    for rough in admissible(claim, samples, random.Random(seed)):
        with suppress(NoOpinionError, NoValueError, OverflowError):
            if _fails(claim, rough):
                values = {name: _precise(value) for name, value in rough.values.items()}
                if _is_counterexample(claim, Walk(PRECISE, PRECISE_FUZZ, rough.dim, values)):
                    return rough.values
    return None


def reproduces(claim: Claim, written: Mapping[str, str]) -> bool:
    """Whether values written in the claim language meet the assumptions and break the claim."""
    sorts = (
        dict.fromkeys(claim.scalars, Sort.SCALAR)
        | dict.fromkeys(claim.all_vectors, Sort.VECTOR)
        | dict.fromkeys((*claim.skew, *claim.monotone), Sort.OPERATOR)
    )
    for dim in [claim.dim] if claim.dim else DIMENSIONS:
        with suppress(InputError, NoOpinionError, NoValueError):
            read = Walk(PRECISE, PRECISE_FUZZ, dim, {})
            values = {name: read(parse_term(written[name], sorts[name], dim=dim)) for name in sorts}
            return (
                all(read.is_skew(values[name]) for name in claim.skew)
                and all(
                    values[n].graph.has_property("strongly_monotone", 0) for n in claim.monotone
                )
                and _is_counterexample(claim, Walk(PRECISE, PRECISE_FUZZ, dim, values))
            )
    return False


def _precise(value: Any) -> Any:
    if isinstance(value, Affine):
        return Affine(_precise(value.matrix), _precise(value.offset))
    return np.frompyfunc(PRECISE.mpf, 1, 1)(value)


def _is_counterexample(claim: Claim, walk: Walk) -> bool:
    return all(map(walk, claim.assumptions)) and _fails(claim, walk)


def _fails(claim: Claim, walk: Walk) -> bool:
    try:
        if claim.statement is not None:
            return not walk(claim.statement)
        assert claim.resolvent is not None
        answer = walk(claim.resolvent)
        if claim.function is not None:
            return _is_not_minimiser(claim.function, answer, walk)
        assert claim.operator is not None
        return _is_not_resolvent(claim.operator, answer, walk)
    except NoValueError:
        return True


def _is_not_minimiser(function: Term, answer: np.ndarray, walk: Walk) -> bool:
    x = walk.values["x"]

    def objective(point: np.ndarray) -> Any:
        return walk.at(point)(function) + (point - x) @ (point - x) / 2

    level = objective(answer)
    level -= MARGIN * walk.fuzz * max(1, abs(level))
    sets = [walk(term.args[0]) for term in subterms(function) if term.head == "indicator"]
    for rival in _rivals(answer, x, sets, walk):
        with suppress(NoValueError):
            if objective(rival) < level:
                return True
    return False


def _is_not_resolvent(operator: Term, answer: np.ndarray, walk: Walk) -> bool:
    """Test x − u − M(u) ∈ Σ N(u), where M is the single-valued part, as an inequality."""
    summands = list(_summands(operator))
    sets = [walk(term.args[0]) for term in summands if term.head == "normal_cone"]
    maps = [walk(term) for term in summands if term.head != "normal_cone"]
    normal = walk.values["x"] - answer - sum(mapping(answer) for mapping in maps)

    def feasible(point: np.ndarray) -> bool:
        return not any(walk.sign(walk.norm(project(point) - point)) for project in sets)

    rivals = filter(feasible, _rivals(answer, answer + normal, sets, walk))
    margin = MARGIN * walk.fuzz * max(1, normal @ normal)
    return not feasible(answer) or any(normal @ (rival - answer) > margin for rival in rivals)


def _summands(term: Term) -> Iterator[Term]:
    if term.head in ("add", "let"):
        for arg in term.args:
            yield from _summands(arg)
    else:
        yield term


def _rivals(
    answer: np.ndarray, x: np.ndarray, sets: Sequence[Any], walk: Walk
) -> Iterator[np.ndarray]:
    """Points that might do better than the answer, moved toward the sets."""
    steps = [1, 1 / 16, 1 / 512]
    steepest, stops = 1, 8
    if walk.context is PRECISE:
        steps += [2**-50, 1 / 2, 2, 8, 2**20]
        steepest, stops = 2, 256
    compass = _compass(len(x), steepest)
    nearby = (answer + way * step for step in steps for way in (x - answer, answer - x, *compass))
    segment = (x * 2 * stop / stops for stop in range(stops + 1))
    for point in itertools.chain(segment, [-answer], nearby):
        for project in sets:
            point = project(point)
        yield point


@cache
def _compass(dim: int, steepest: int) -> list[np.ndarray]:
    """Directions of small integers: all of them up to dimension 3, and then those in a plane."""
    ways = itertools.product(range(-steepest, steepest + 1), repeat=dim)
    return [np.array(way) for way in ways if 0 < dim - way.count(0) <= (3 if dim <= 3 else 2)]
