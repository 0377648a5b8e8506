"""Run code once for each way its comparisons can come out, and join the runs into one formula."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from numerics.arithmetic import Scalar, Vector
from numerics.equations.roots import NoClosedFormError
from numerics.errors import InputError
from verify.language import nodes
from verify.language.claim import Claim
from verify.language.reading import claim
from verify.language.terms import Sort, Term, subterms
from verify.language.vocabulary import ARGUMENT
from verify.tracing.recorder import Recorder, UntraceableError

MAX_RUNS = 2000


def claim_from_code(code: Callable[..., Vector], /, **table: Any) -> Claim:
    """The claim that `code` computes the resolvent, for `check` to prove or refute.

    The keys are those of `claim`, with a `function` or an `operator` and no `resolvent`. The code
    is called as ``code(arithmetic, x, **declared_names)``, several times, and must depend on
    nothing else. A `skew` name is a function on vectors, and a `monotone` name an `Operator`.
    Where the code raises a ValueError or an ArithmeticError, the formula is undefined.

    >>> claim_from_code(
    ...     lambda arithmetic, x, c, r: numerics.Ball(arithmetic, c, r).project(x),
    ...     dim="any", vectors=["c"], scalars=["r"], assume=["r >= 0"], operator="N(ball(c, r))")
    """
    stated = claim(**table)
    if stated.statement is not None or stated.resolvent is not None:
        raise InputError("give a 'function' or an 'operator'; the code stands for the 'resolvent'")
    return replace(stated, resolvent=_Trace(code, stated).formula(()))


@dataclass(frozen=True)
class _Arbitrary:
    """A declared monotone name, as an `Operator`."""

    arithmetic: Recorder
    name: Term

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        recorder = self.arithmetic
        scaled = recorder.make("mul", Sort.OPERATOR, recorder.term(step, Sort.SCALAR), self.name)
        return _applied(recorder, recorder.make("resolvent", Sort.OPERATOR, scaled))(x)


def _applied(recorder: Recorder, operator: Term) -> Callable[[Vector], Vector]:
    return lambda x: recorder.traced("apply", Sort.VECTOR, operator, recorder.term(x, Sort.VECTOR))


class _Trace:
    def __init__(self, code: Callable[..., Vector], stated: Claim) -> None:
        self._code, self._runs = code, count(1)
        self._recorder = recorder = Recorder(stated.dim)

        def operator(spelling: str) -> Term:
            return recorder.make("name", Sort.OPERATOR, value=spelling)

        self._x = recorder.traced("name", Sort.VECTOR, value=ARGUMENT)
        self._values: dict[str, Any] = {
            **{s: recorder.traced("name", Sort.SCALAR, value=s) for s in stated.scalars},
            **{s: recorder.traced("name", Sort.VECTOR, value=s) for s in stated.vectors},
            **{s: _applied(recorder, operator(s)) for s in stated.skew},
            **{s: _Arbitrary(recorder, operator(s)) for s in stated.monotone},
        }
        self._undefined = (self._x / 0).term
        self._tried: set[Term] = set()

    def formula(self, script: tuple[bool, ...], asked: tuple[Term, ...] = ()) -> Term:
        """The result, given that the conditions `asked` come out as in the script."""
        result = self._run(script)
        conditions = tuple(self._recorder.decisions)
        if conditions[: len(script)] != asked:
            raise UntraceableError("the code does not do the same each time that it is called")
        self._refuse_handlers(script)
        for place in reversed(range(len(script), len(conditions))):
            turned = (*script, *[True] * (place - len(script)), False)
            otherwise = self.formula(turned, conditions[: place + 1])
            result = nodes.vector("cases", conditions[place], result, otherwise)
        return result

    def _refuse_handlers(self, script: tuple[bool, ...]) -> None:
        """A traced division never raises, so a branch that catches its error would be missed."""
        for term in set(self._recorder.partial) - self._tried:
            self._tried.add(term)
            self._recorder.restart(script, failing=term)
            try:
                self._code(self._recorder, self._x, **self._values)
            except (ValueError, ArithmeticError):
                continue
            raise UntraceableError("the code catches an arithmetic error; compare first instead")

    def _run(self, script: tuple[bool, ...]) -> Term:
        if next(self._runs) > MAX_RUNS:
            raise UntraceableError(f"the code has more than {MAX_RUNS:,} branches")
        recorder = self._recorder
        recorder.restart(script)
        try:
            result = recorder.term(self._code(recorder, self._x, **self._values), Sort.VECTOR)
        except (UntraceableError, NoClosedFormError):
            raise
        except (ValueError, ArithmeticError):
            return self._undefined
        # A division by zero stops the code even if its value is never used.
        used = set(subterms(result, *recorder.decisions))
        for term in dict.fromkeys(recorder.partial):
            if term not in used:
                is_defined = nodes.condition("eq", term, term)
                result = nodes.vector("cases", is_defined, result, self._undefined)
        return result
