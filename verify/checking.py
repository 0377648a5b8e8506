"""Check claims, each in a process of its own and within its limits."""

import time
from collections.abc import Callable, Generator, Iterable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any

from numerics.errors import InputError
from verify.isolation import DEFAULT_SECONDS, POLL_SECONDS, Limits, Stopped, Worker, usable_cores
from verify.language.claim import Claim
from verify.language.claims import require_resolvent
from verify.outcome import Formula, Outcome, Verdict

_DERIVATION_SECONDS = 5.0


def check(claim: Claim, *, timeout: float = DEFAULT_SECONDS) -> Outcome:
    """Prove or refute a claim.

    Past `timeout` seconds or 2 GB of memory the verdict is undecided. If a resolvent is refuted,
    up to five of the remaining seconds go to deriving the right one, for `Outcome.derived`.
    """
    (outcome,) = check_all([claim], timeout=timeout)
    return outcome


def check_all(
    claims: Iterable[Claim], *, timeout: float = DEFAULT_SECONDS, workers: int | None = None
) -> Generator[Outcome, None, None]:
    """Check several claims at a time, and yield their outcomes in the order of the claims."""
    limits = Limits(timeout)
    waiting = [*enumerate(map(_checkable, claims))][::-1]
    total, workers = len(waiting), workers or usable_cores()
    running: dict[int, _Check] = {}
    done: dict[int, Outcome] = {}
    try:
        for position in range(total):
            while position not in done:
                while waiting and len(running) < workers:
                    index, claim = waiting.pop()
                    running[index] = _Check(claim, limits)
                time.sleep(POLL_SECONDS)
                for index in list(running):
                    if outcome := running[index].poll():
                        done[index] = outcome
                        del running[index]
            yield done.pop(position)
    finally:
        for unfinished in running.values():
            unfinished.close()


class _Check:
    """One claim under way: its decision and then, if that refutes a resolvent, a derivation."""

    def __init__(self, claim: Claim, limits: Limits) -> None:
        self._claim, self._limits = claim, limits
        self._decided: Outcome | None = None
        self._start(_decide, "verify.decision", limits)

    def poll(self) -> Outcome | None:
        if not self._worker.finished():
            return None
        with closing(self._worker):
            if self._decided is not None:
                return self._with_derivation(self._decided)
            self._decided = outcome = self._decision()
        seconds = min(_DERIVATION_SECONDS, self._limits.seconds - outcome.seconds)
        if outcome.verdict is not Verdict.REFUTED or self._claim.resolvent is None or seconds <= 0:
            return outcome
        self._start(_derive, "verify.derivation.search", replace(self._limits, seconds=seconds))
        return None

    def close(self) -> None:
        self._worker.close()

    def _start(self, stage: Callable[[Claim], object], module: str, limits: Limits) -> None:
        # Imported once here, not in every fork. If that fails, the worker will say why.
        with suppress(ImportError):
            import_module(module)
            import_module("sympy.tensor.tensor")  # SymPy loads it for its first sum, in 0.1 s.
        self._worker: Worker[Any] = Worker(partial(stage, self._claim), limits)

    def _decision(self) -> Outcome:
        try:
            outcome: Outcome = self._worker.result()
        except Stopped as stop:
            outcome = Outcome(
                name=self._claim.name, verdict=Verdict.UNDECIDED, method="stopped", reason=str(stop)
            )
        return replace(outcome, seconds=self._worker.seconds)

    def _with_derivation(self, outcome: Outcome) -> Outcome:
        with suppress(Stopped):  # The verdict stands without the right formula.
            outcome = replace(outcome, derived=self._worker.result())
        return replace(outcome, seconds=outcome.seconds + self._worker.seconds)


def _decide(claim: Claim) -> Outcome:
    from verify.decision import decide

    return decide(claim)


def _derive(claim: Claim) -> Formula | None:
    from verify.derivation.search import derive_resolvent

    return derive_resolvent(claim).formula


def _checkable(claim: Claim) -> Claim:
    if not isinstance(claim, Claim):
        raise InputError(
            f"expected a claim from 'verify.claim' or 'verify.read_claims', "
            f"not a {type(claim).__name__}"
        )
    require_resolvent(claim)
    return claim
