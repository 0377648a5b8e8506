"""Run the real code at points of each branch, and compare it with the traced formula.

This shares nothing with the tracers, so it notices when a symbol was not treated like a number.
"""

import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import TypeAlias

from numerics.arithmetic import Coordinates, Float64, Scalar, Vector
from verify.language import nodes
from verify.language.claim import Claim
from verify.language.terms import Term, names_in
from verify.refutation.instances import Instance, Point, instances, subspaces
from verify.refutation.judge import Trial
from verify.refutation.models import admissible_models
from verify.refutation.sampling import Sampler
from verify.semantics.errors import Undefined, Unsupported
from verify.semantics.evaluation import Evaluator
from verify.semantics.exact import NearlyExact
from verify.tracing.branches import Branch
from verify.tracing.recorder import LIGHT, UntraceableError, is_choice, weight

TOLERANCE = 1e-7
_SAMPLES = 2
_INSTANCES = 3
_MODELS = 4

Answer: TypeAlias = Sequence[float] | None
RealRun: TypeAlias = Callable[[Evaluator, Mapping[str, Term]], Answer]
"""The code's answer, if it has one, at an evaluator's floats and with these concrete operators."""


class Floats(Float64):
    """Python floats in vectors too, so that each division by zero raises."""

    def vector(self, entries: Sequence[Scalar]) -> Vector:
        return Coordinates(map(float, entries))

    def entries(self, vector: Vector) -> Sequence[float]:
        return list(vector)

    def inner(self, left: Vector, right: Vector) -> float:
        return sum(a * b for a, b in zip(left, right, strict=True))

    def norm(self, vector: Vector) -> float:
        return math.hypot(*vector)


def replay(claim: Claim, branches: Sequence[Branch], run: RealRun, seconds: float) -> int:
    """The number of branches on which a point was found. Refuses the code if it differs at one."""
    reached, deadline = 0, time.thread_time() + seconds
    for branch in branches:
        if time.thread_time() > deadline:
            raise UntraceableError(f"the code has more branches than fit in {seconds:g} s")
        conditions = _without_choices(branch)
        rivals = branches if len(conditions) < len(branch.conditions) else ()
        restricted = replace(
            claim,
            assumptions=(*claim.assumptions, *conditions),
            resolvent=branch.result or nodes.vector("zero"),
        )
        witnesses = list(_witnesses(restricted, len(claim.assumptions)))
        reached += bool(witnesses)
        for exact, rounded in witnesses:
            answer = run(rounded, exact.instance.operators)
            result = branch.result and exact.instance.claim.resolvent
            others = (other.result for other in rivals if _holds(exact.evaluator, other))
            if not any(_agrees(exact.evaluator, term, answer) for term in chain([result], others)):
                raise UntraceableError(_difference(claim, rounded, answer))
    return reached


def _without_choices(branch: Branch) -> list[Term]:
    return [term for term in branch.conditions if not any(map(is_choice, names_in(term)))]


def _holds(evaluator: Evaluator, branch: Branch) -> bool:
    return _all_hold(evaluator, _without_choices(branch))


def _all_hold(evaluator: Evaluator, conditions: Sequence[Term]) -> bool:
    try:
        return all(map(evaluator.value, conditions))
    except (ArithmeticError, ValueError, Unsupported):
        return False


def _witnesses(claim: Claim, assumed: int) -> Iterator[tuple[Trial, Evaluator]]:
    """Points that stay on the branch when they are rounded. Z3 finds those on thin branches."""
    spaces = list(islice(chain(subspaces(claim), instances(claim)), _INSTANCES))
    conditions = len(claim.assumptions) - assumed

    def usable(instance: Instance, points: Iterator[Point]) -> Iterator[tuple[Trial, Evaluator]]:
        on_branch = instance.claim.assumptions[len(instance.claim.assumptions) - conditions :]
        for point in points:
            exact = Trial(instance, point, NearlyExact())
            floats = instance.values({slot: float(value) for slot, value in point.items()})
            rounded = Evaluator(Floats(), instance.dim, floats)
            if exact.is_admissible() and _all_hold(rounded, on_branch):
                yield exact, rounded

    def solved(instance: Instance) -> Iterator[Point]:
        is_light = all(weight(term) <= LIGHT for term in claim.assumptions)
        models = islice(admissible_models(instance), _MODELS if is_light else 0)
        return (found.point for found in models if found)

    sampled = (usable(space, Sampler(space).points(_SAMPLES)) for space in spaces[::-1][:2])
    for found in chain(sampled, (islice(usable(space, solved(space)), 1) for space in spaces)):
        if witnesses := list(found):
            yield from witnesses
            return


def _agrees(evaluator: Evaluator, result: Term | None, answer: Answer) -> bool:
    try:
        expected = None if result is None else [float(entry) for entry in evaluator.value(result)]
    except Undefined:
        expected = None
    except (Unsupported, OverflowError):
        return True  # There is nothing to compare with.
    if expected is None or answer is None:
        return expected is None and answer is None
    allowance = TOLERANCE * max(1, *map(abs, expected))
    return len(answer) == len(expected) and math.dist(answer, expected) <= allowance


def _difference(claim: Claim, evaluator: Evaluator, answer: Answer) -> str:
    names = (*claim.scalars, *claim.all_vectors)
    point = ", ".join(f"{name} = {evaluator.values[name]}" for name in names)
    does = "has no answer" if answer is None else f"returns {list(answer)}"
    return f"the code treats numbers otherwise than symbols: at {point} it {does}, unlike its trace"
