"""Check claims, each in a process of its own and within its limits."""

import time
from collections.abc import Generator, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from verify.attempts import attempt
from verify.isolation import DEFAULT_SECONDS, Limits, Stopped, Task, in_order, isolated, preload
from verify.language.claim import Claim
from verify.language.reading import require_claim, require_resolvent
from verify.outcome import Formula, Outcome, Verdict

_DERIVATION_SECONDS = 5.0


def check(
    claim: Claim,
    *,
    timeout: float = DEFAULT_SECONDS,
    explain: bool = False,
    formal: Path | str | None = None,
) -> Outcome:
    """Prove or refute a claim.

    A statement must hold for all values that meet the assumptions. The resolvent u of an operator
    A must have x ∈ u + A(u), and that of a function f must minimise f(u) + ‖u − x‖²/2, at every x.

    Parameters
    ----------
    claim : Claim
        From `claim` or `read_claims`.
    timeout : float
        Past this many seconds, or 2 GB of memory, the verdict is undecided. If a resolvent is
        refuted, up to five of the remaining seconds go to deriving the right one.
    explain : bool
        Whether `Outcome.explanation` is to be the proof in full, as numbered facts and identities,
        and not the prover's outline. The search for it has up to ten more seconds.
    formal : path, optional
        A folder. A proved claim gets a proof there that Coq has accepted, in `Outcome.formal`.
        The search for it and Coq each have `timeout` again. The verdict does not depend on them.

    Returns
    -------
    Outcome
        Proved with the argument, refuted with a counterexample, vacuous, or undecided with the
        reason.

    Raises
    ------
    numerics.InputError
        If the claim has a function or an operator but no resolvent, or `timeout` is not positive.

    Examples
    --------
    Resolvents of maximally monotone operators are nonexpansive, in every Hilbert space:

    >>> import verify
    >>> nonexpansive = verify.claim(
    ...     dim="any",
    ...     vectors=["x", "y"],
    ...     monotone=["A"],
    ...     statement="norm(J(A)(x) - J(A)(y)) <= norm(x - y)",
    ... )
    >>> print(verify.check(nonexpansive).verdict)
    proved
    """
    (outcome,) = check_all([claim], timeout=timeout, explain=explain, formal=formal)
    return outcome


def check_all(
    claims: Iterable[Claim],
    *,
    timeout: float = DEFAULT_SECONDS,
    workers: int | None = None,
    explain: bool = False,
    formal: Path | str | None = None,
) -> Generator[Outcome, None, None]:
    """Check several claims at a time, and yield their outcomes in the order of the claims."""
    limits = Limits(timeout)
    claims = [_checkable(claim) for claim in claims]
    tasks = [_checking(claim, limits) for claim in claims]
    if explain or formal is not None:
        from verify.explaining.task import writing_out
        from verify.formal.proving import Folder

        folder = None if formal is None else Folder(formal)
        for place, claim in enumerate(claims):
            path = folder.file_for(claim.name) if folder else None
            tasks[place] = writing_out(claim, tasks[place], limits, explain, path)
    yield from in_order(tasks, workers)


def _checking(claim: Claim, limits: Limits) -> Task[Outcome]:
    """Decide a claim and then, if that refutes a resolvent, derive the right one."""
    outcome = yield from _deciding(claim, limits)
    seconds = min(_DERIVATION_SECONDS, limits.seconds - outcome.seconds)
    if outcome.verdict is not Verdict.REFUTED or claim.resolvent is None or seconds <= 0:
        return outcome
    preload("verify.derivation.search")
    started, derived = time.monotonic(), None
    with suppress(Stopped):  # The verdict stands without the right formula.
        derived = yield from isolated(partial(_derive, claim), replace(limits, seconds=seconds))
    return replace(outcome, derived=derived, seconds=outcome.seconds + time.monotonic() - started)


def _deciding(claim: Claim, limits: Limits) -> Task[Outcome]:
    preload(__name__, "verify.decision")
    if claim.monotone or claim.convex or claim.sets or claim.maps or claim.linear:
        preload("scipy.linalg")  # Other claims seldom need it, and it is slow to load.
    return (yield from attempt(_decide, claim, limits, Outcome))


def _decide(claim: Claim) -> Outcome:
    from verify.decision import decide

    return decide(claim)


def _derive(claim: Claim) -> Formula | None:
    from verify.derivation.search import derive_resolvent

    return derive_resolvent(claim).formula


def _checkable(claim: Claim) -> Claim:
    require_claim(claim)
    require_resolvent(claim)
    return claim
