"""Run the code on many inputs, and keep the simplest one on which it fails."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from verify.implementation.calling import IN_PLACE, PLAIN, Callee, Manner, MisbehavedError
from verify.implementation.coordinates import mirrored, symmetrised, written
from verify.implementation.definition import Definition
from verify.implementation.floats.functions import SuspectError
from verify.implementation.inputs import plain_points, points_at_bends
from verify.implementation.parameters import Parameters
from verify.implementation.shrinking import shrink
from verify.language.vocabulary import ARGUMENT
from verify.semantics.errors import Undefined, Unsupported

SMALL_ERRORS = (1e-7, 1e-6, 1e-5, 1e-4)
_REFUSALS = (ValueError, NotImplementedError, AssertionError)


@dataclass(frozen=True, eq=False)
class Fault:
    """A failing input. `describe` may take a search, so it is called for the last fault only."""

    x: np.ndarray
    parameters: Parameters
    describe: Callable[[], str]
    competitors: tuple[np.ndarray, ...] = ()


class Answer(NamedTuple):
    x: np.ndarray
    u: np.ndarray
    manner: Manner


class Trials:
    """The tests of one piece of code in one space."""

    def __init__(
        self,
        code: Callable[..., Any],
        definition: Definition,
        tolerance: float,
        rng: np.random.Generator,
    ) -> None:
        self.definition, self._space = definition, definition.space
        self.callee = Callee(code, definition.names, definition.spaces)
        self.tolerance, self._rng = tolerance, rng
        # The judge draws from a stream of its own, so the inputs do not depend on its searches.
        (self._judge_rng,) = rng.spawn(1)
        self._sampler = definition.sampler(rng)
        self.passed = self.unjudged = 0
        self.is_suspect = False
        self.set_aside: Counter[str] = Counter()

    def against(self, definition: Definition) -> "Trials":
        """The same tests in another space."""
        return Trials(self.callee.signature.code, definition, self.tolerance, self._rng)

    def run(self, rounds: int) -> Fault | None:
        for parameters in self._sampler.choices(rounds):
            if fault := self._first_fault(parameters, self._points(parameters)):
                return self._simplest(fault)
        return None

    def run_at(self, parameters: Parameters, x: np.ndarray) -> Fault | None:
        """Try one input, if it is admissible. Other inputs only supply its competitors."""
        if not self.admits(parameters, x):
            return None
        points = self._points(parameters)
        answers = [u for u in map(self._output(parameters), points) if np.isfinite(u).all()]
        return self._first_fault(parameters, [x], [*points, *answers])

    def admits(self, parameters: Parameters, x: np.ndarray) -> bool:
        return self._sampler.admits(parameters) and x in self.definition.domain(parameters)

    def _output(
        self, parameters: Parameters, failures: list[np.ndarray] | None = None
    ) -> Callable[[np.ndarray], np.ndarray]:
        """The code, with NaN where it fails or may not be called."""
        domain = self.definition.domain(parameters)

        def output(x: np.ndarray) -> np.ndarray:
            try:
                if x in domain:
                    return self.callee(x, parameters)
            except MisbehavedError:
                if failures is not None:
                    failures.append(x)
            return np.full(len(x), math.nan)

        return output

    def _points(self, parameters: Parameters) -> list[np.ndarray]:
        definition, rng = self.definition, self._rng
        domain, is_large = definition.domain(parameters), definition.is_for_floats
        points = plain_points(parameters, definition.spaces, rng, is_structured=is_large)
        base = None
        if not domain.is_everything:
            points = [x for x in (domain.moved_inside(x, rng) for x in points) if x is not None]
            base = points[rng.integers(len(points))] if points else None
        failures: list[np.ndarray] = []
        output, noise = self._output(parameters, failures), self._allowance(parameters)
        bends = points_at_bends(output, parameters, definition.spaces, noise, rng, base, is_large)
        points += [x for x in bends if x in domain]
        points += sorted(failures, key=lambda x: x @ x)[:1]
        return list({x.tobytes(): x for x in points if math.isfinite(x @ x)}.values())

    def _allowance(self, parameters: Parameters, *vectors: np.ndarray) -> float:
        size = _size(*vectors)
        largest = max([size, *(np.abs(value).max() for value in parameters.values())])
        return float(max(self.tolerance * size, self.callee.rounding * largest))

    def _first_fault(
        self,
        parameters: Parameters,
        points: Sequence[np.ndarray],
        competitors: Iterable[np.ndarray] = (),
    ) -> Fault | None:
        answers: list[Answer] = []
        for x in points:
            try:
                answers += self._answers(x, parameters)
            except MisbehavedError as error:
                if not self._overflowed(x, parameters):
                    return Fault(x, parameters, partial(str, error))
        if not answers:
            return None
        try:
            judge = self.definition.judge(parameters, self._output(parameters), self._judge_rng)
        except (Undefined, Unsupported) as error:
            self._leave_unjudged(error, len(answers))
            return None
        judge.survey([*competitors, *points], [answer.u for answer in answers])
        return next(filter(None, (self._judged(judge, parameters, a) for a in answers)), None)

    def _answers(self, x: np.ndarray, parameters: Parameters) -> Iterator[Answer]:
        """The plain answer, and each that differs from it in another manner of calling."""
        first = None
        for manner in PLAIN, *self.callee.other_manners:
            try:
                u = self.callee(x, parameters, manner)
                allowance = self._allowance(parameters, x, u)
                if math.dist(u, nearest := symmetrised(self._space, u)) > allowance:
                    shown = written(u, self._space)
                    raise MisbehavedError(f"returns {shown}, which is not symmetric")
            except MisbehavedError as error:
                if manner.out == IN_PLACE and isinstance(error.__cause__, _REFUSALS):
                    self.set_aside["the code refuses out=x"] += 1
                    continue
                raise MisbehavedError(f"{manner.subject} {error}.") from None
            if first is None or math.dist(u, first) > allowance:
                first = u if first is None else first
                yield Answer(x, nearest, manner)

    def _judged(self, judge: Any, parameters: Parameters, answer: Answer) -> Fault | None:
        x, u, _ = answer
        try:
            objection = judge.objection(x, u, self._allowance(parameters, x, u))
        except (Undefined, Unsupported) as error:
            self._leave_unjudged(error, 1)
            return None
        if objection is None:
            self.passed += 1
        elif not self._overflowed(x, parameters):
            account = partial(self._account, judge, objection, answer)
            return Fault(x, parameters, account, objection.competitors)
        return None

    def _leave_unjudged(self, error: Exception, count: int) -> None:
        self.unjudged += count
        self.is_suspect |= isinstance(error, SuspectError)
        self.set_aside[f"the definition cannot be evaluated ({error})"] += count

    def _overflowed(self, x: np.ndarray, parameters: Parameters) -> bool:
        if overflowed := self.callee.overflows(x, parameters):
            self.set_aside["the code overflows"] += 1
        return overflowed

    def _simplest(self, fault: Fault) -> Fault:
        """A gross fault stays gross, though one at the edge of the tolerance may read simpler."""
        coarse = copy(self)
        coarse.tolerance = max(self.tolerance, SMALL_ERRORS[-1])
        if self.definition.is_for_floats and coarse._again(fault, fault.parameters, fault.x):
            fault = coarse._shrunk(fault)
            return self._again(fault, fault.parameters, fault.x) or fault
        return self._shrunk(fault)

    def _again(self, fault: Fault, parameters: Parameters, x: np.ndarray) -> Fault | None:
        return self._first_fault(parameters, [x], [np.zeros(len(x)), *fault.competitors])

    def _shrunk(self, fault: Fault) -> Fault:
        spaces = self.definition.spaces

        def fails(values: Parameters) -> bool:
            nonlocal fault
            parameters = {
                s: mirrored(spaces[s], v) if s in spaces else v for s, v in values.items()
            }
            x = parameters.pop(ARGUMENT)
            found = self._again(fault, parameters, x) if self.admits(parameters, x) else None
            fault = found or fault
            return found is not None

        shrink({**fault.parameters, ARGUMENT: fault.x}, fails)
        return fault

    def _account(self, judge: Any, objection: object, answer: Answer) -> str:
        """Why the answer is wrong, and whether it is only slightly so, as from an iteration."""
        x, u, manner = answer
        text = f"{manner.subject} returns {written(u, self._space)}, {judge.explain(objection)}."
        with suppress(Undefined, Unsupported):
            for tolerance in (wider for wider in SMALL_ERRORS if wider > self.tolerance):
                if judge.objection(x, u, tolerance * _size(x, u)) is None:
                    return f"{text} This input would pass with tolerance={tolerance:g}."
        return text


def _size(*vectors: np.ndarray) -> float:
    return max([1, *(math.hypot(*vector.tolist()) for vector in vectors)])
