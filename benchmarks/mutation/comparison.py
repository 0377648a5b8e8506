"""A mutant's verdict beside the oracle's opinion."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from benchmarks.mutation import oracle
from benchmarks.mutation.mutants import Mutant
from benchmarks.mutation.semidefinite import opinion
from verify.decision import decide
from verify.estimation.deciding import argue
from verify.estimation.proving import Stuck
from verify.isolation import Limits, Stopped, run_isolated
from verify.language.claim import Claim
from verify.outcome import TABLE, Outcome, Verdict
from verify.provers.discharge import QUICK
from verify.provers.plans import plans
from verify.semantics.errors import Unsupported
from verify.semantics.pointwise import pointwise


@dataclass(frozen=True)
class Comparison:
    mutant: Mutant
    outcome: Outcome
    shown_false: bool
    """Whether the oracle found a counterexample without help."""
    reproduced: bool
    """Whether the oracle has nothing against the counterexample of the outcome."""
    fools_provers: bool | None
    """Whether the provers alone, with no search first, prove a false mutant. None if stopped."""
    seems_true: bool = False
    """Whether a semidefinite program found no violation at any value that it tried."""

    @property
    def fault(self) -> str | None:
        """How the two contradict each other."""
        if self.shown_false and self.outcome.verdict in (Verdict.PROVED, Verdict.VACUOUS):
            return f"false, yet {self.outcome.verdict}"
        if self.fools_provers:
            return "false, yet the provers alone prove it"
        if self.outcome.verdict is Verdict.REFUTED and not self.reproduced:
            return f"the oracle does not reproduce {self.outcome.counterexample}"
        return None

    @property
    def missed(self) -> bool:
        return self.shown_false and self.outcome.verdict is not Verdict.REFUTED


def compare(mutant: Mutant, *, samples: int, timeout: float, patience: float) -> Comparison:
    """`timeout` limits the verdict, and `patience` the attempt of the provers alone."""
    claim = mutant.claim
    try:
        # `verify.check` would go on to derive the right formula, which is not measured here.
        outcome = run_isolated(partial(decide, claim), Limits(timeout))
    except Stopped as stop:
        outcome = Outcome(name=claim.name, verdict=Verdict.UNDECIDED, method="", reason=str(stop))
    values = outcome.counterexample
    if opinion.is_needed(claim):
        holds = opinion.holds(claim)
        reproduced = values is not None and not opinion.holds_at(claim, values)
        is_false = holds is False or reproduced
        fools_provers = is_false and _accepts(partial(_attempt_multipliers, claim), patience)
        return Comparison(mutant, outcome, holds is False, reproduced, fools_provers, bool(holds))
    shown_false = oracle.counterexample(claim, samples) is not None
    if values is not None and any(value.startswith(TABLE) for value in values.values()):
        reproduced = not opinion.holds_at(claim, values)  # Sampling needs a formula.
    else:
        reproduced = values is not None and oracle.reproduces(claim, values)
    fools_provers = (shown_false or reproduced) and _accepts(
        partial(_attempt_proof, claim), patience
    )
    return Comparison(mutant, outcome, shown_false, reproduced, fools_provers)


def _accepts(attempt: Callable[[], bool], seconds: float) -> bool | None:
    with suppress(Stopped):
        return run_isolated(attempt, Limits(seconds))
    return None


def _attempt_proof(claim: Claim) -> bool:
    return any(plan.attempt(QUICK) for plan in plans(pointwise(claim)))


def _attempt_multipliers(claim: Claim) -> bool:
    with suppress(Stuck, Unsupported):
        return bool(argue(claim))
    return False
