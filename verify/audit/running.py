"""Run the checks of a ledger, several at a time."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from verify.audit.checks import Computation, compute, undecided
from verify.audit.findings import Finding, weakest
from verify.audit.ledger import (
    Check,
    Citation,
    Confirmation,
    CoqTheorem,
    Ledger,
    Part,
    Proof,
    Reliance,
    Statement,
    with_all_used,
)
from verify.audit.prose import plain
from verify.isolation import Limits, Stopped, Task, Unsendable, as_completed, isolated, preload
from verify.outcome import Outcome, Verdict

DEFAULT_SECONDS = 120.0

_Job = Check | CoqTheorem


def run_audit(
    ledger: Ledger,
    only: Sequence[str] = (),
    *,
    timeout: float = DEFAULT_SECONDS,
    explain: bool = False,
    formal: Path | str | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Finding]:
    """Check the statements and variants of a ledger, each check in a process of its own.

    Parameters
    ----------
    ledger : Ledger
        From `read_ledger`.
    only : sequence of str
        Check only the statements that these name, as in `Ledger.select`, and what they use.
    timeout : float
        A check that passes this many seconds or 2 GB, or that crashes, is undecided.
    explain : bool
        Whether each proved claim is to have its proof in full, as in `check`, and not an outline.
    formal : path, optional
        A folder for proofs that Coq has accepted. Each proved claim gets one if it can. So does
        each statement that the ledger has in Coq, which then counts as proved.
    progress : callable
        Is called with the number of checks done and their total.

    Returns
    -------
    list of Finding
        One for each chosen statement in the ledger's order, then for each chosen variant.

    Raises
    ------
    numerics.InputError
        If an entry of `only` names nothing, or `timeout` is not positive.

    Examples
    --------
    >>> import proofs_checks, verify
    >>> for finding in verify.run_audit(proofs_checks.read_paper(), ["Lemma 3.3(i)"]):
    ...     print(finding.statement.id, finding.verdict, finding.checked)
    Lemma 3.3(i) proved whole
    """
    chosen = ledger.select([only] if isinstance(only, str) else only)
    corrected = (each for entry in chosen for each in entry.with_correction())
    needed, limits = with_all_used(corrected), Limits(timeout)
    tasks: dict[_Job, Task[Outcome]] = {
        part.check: _computing(part.check, limits)
        for statement in needed
        for part in statement.parts
        if isinstance(part.check, Computation)
    }
    paths = {} if formal is None else _add_coq(tasks, needed, formal, limits)
    if explain or paths:
        from verify.explaining.task import writing_out

        for proof in [job for job in tasks if isinstance(job, Proof)]:
            tasks[proof] = writing_out(proof.claim, tasks[proof], limits, explain, paths.get(proof))
    outcomes = _run_all(tasks, progress)
    judge = _Judge(outcomes, None if formal is None else _Judge(outcomes, None))
    return [judge.finding(entry) for entry in chosen]


def _add_coq(
    tasks: dict[_Job, Task[Outcome]],
    statements: Iterable[Statement],
    directory: Path | str,
    limits: Limits,
) -> dict[Proof, Path]:
    """Add the ledger's own theorems to the tasks, and return the file for each proof."""
    from verify.audit.formal import replaying
    from verify.formal.proving import Folder

    folder, paths = Folder(directory), dict[Proof, Path]()
    for statement in statements:
        if (theorem := statement.theorem) is not None and theorem not in tasks:
            tasks[theorem] = replaying(theorem, folder.file_for(theorem.name), limits)
        for number, check in enumerate((part.check for part in statement.parts), 1):
            if isinstance(check, Proof) and check not in paths:
                paths[check] = folder.file_for(f"{statement.id} part {number}")
    return paths


def _run_all(
    tasks: Mapping[_Job, Task[Outcome]], progress: Callable[[int, int], None]
) -> dict[_Job, Outcome]:
    # The long runs start first, so that no core is idle at the end.
    queue = sorted(tasks, key=lambda job: isinstance(job, Confirmation | CoqTheorem))[::-1]
    outcomes: dict[_Job, Outcome] = {}
    preload(compute.__module__, "scipy.linalg")
    with closing(as_completed(tasks[job] for job in queue)) as arriving:
        for place, outcome in arriving:
            outcomes[queue[place]] = outcome
            progress(len(outcomes), len(queue))
    return outcomes


def _computing(check: Computation, limits: Limits) -> Task[Outcome]:
    started = time.monotonic()
    try:
        outcome = yield from isolated(partial(compute, check), limits)
    except Unsendable:
        outcome = _compute_here(check)
    except Stopped as stop:
        outcome = undecided(str(stop))
    read_as = {} if isinstance(check, Confirmation) else check.claim.read_as
    return replace(outcome, seconds=time.monotonic() - started, read_as=read_as)


def _compute_here(check: Computation) -> Outcome:
    """A measure that cannot leave its caller's process runs there, without limits."""
    try:
        return compute(check)
    except Exception as error:
        return undecided(f"The measure failed: {type(error).__name__}: {error}")


class _Judge:
    """In a formal audit, `ordinary` is a second judge, who takes no notice of Coq."""

    def __init__(self, computed: Mapping[_Job, Outcome], ordinary: "_Judge | None") -> None:
        self._computed, self._ordinary = computed, ordinary
        self._known: dict[Statement, tuple[Outcome, ...]] = {}

    def finding(self, statement: Statement) -> Finding:
        correction = self.finding(statement.correction) if statement.correction else None
        return replace(self._uncorrected(statement), correction=correction)

    def _uncorrected(self, statement: Statement) -> Finding:
        if self._ordinary is None:
            return Finding(statement, self._parts(statement))
        return Finding(
            statement,
            self._parts(statement),
            theorem=self._computed[statement.theorem] if statement.theorem else None,
            without_coq=self._ordinary._uncorrected(statement).verdict,
        )

    def _parts(self, statement: Statement) -> tuple[Outcome, ...]:
        if statement not in self._known:
            self._known[statement] = tuple(
                replace(self._outcome(part), name=plain(part.text)) for part in statement.parts
            )
        return self._known[statement]

    def _outcome(self, part: Part) -> Outcome:
        match part.check:
            case Citation(theorem):
                return Outcome(name="", verdict=Verdict.CITED, method=theorem)
            case Reliance(statements):
                return self._inherited(statements)
        return self._computed[part.check]

    def _inherited(self, statements: Sequence[Statement]) -> Outcome:
        """What rests on a false statement is left open, not refuted."""
        findings = [self._uncorrected(statement) for statement in statements]
        verdict = weakest(finding.verdict for finding in findings)
        deciding = [finding for finding in findings if finding.verdict is verdict]
        method = "by " + ", ".join(finding.statement.id for finding in deciding)
        if verdict is Verdict.CITED:
            method += ": " + "; ".join(dict.fromkeys(f.outcome.method for f in deciding))
        if verdict in (Verdict.REFUTED, Verdict.VACUOUS):
            return undecided(f"It rests on {deciding[0].statement.id}, which is {verdict}.")
        return Outcome(name="", verdict=verdict, method=method)
