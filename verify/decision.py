"""From a claim to its verdict: cheap attempts on both sides first, then dearer ones."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

# SymPy would import these late, and so again in every fork.
import sympy.assumptions.wrapper
import sympy.sets.setexpr
import sympy.tensor.tensor  # noqa: F401

from verify.algebra.satisfiability import Effort
from verify.estimation import deciding as estimation
from verify.isolation import if_stopped
from verify.language.claim import Claim
from verify.outcome import TABLE, Outcome, Verdict
from verify.provers.discharge import QUICK, THOROUGH, Failure
from verify.provers.explanation import explain
from verify.provers.plans import Plan, plans
from verify.provers.setting import is_coordinate_free
from verify.provers.vacuity import is_vacuous
from verify.refutation.search import Search
from verify.semantics.errors import Unsupported
from verify.semantics.pointwise import pointwise

# Z3's efforts for each goal, then the work of the search for a counterexample.
_ROUNDS = ((QUICK, 2000), (THOROUGH, 5000))
_WORK_FOR_A_FORMULA = 16
_FEW_DIMENSIONS = 8
_AT_THE_ASSUMPTIONS = (
    " while looking for values that meet the assumptions. It may help to raise the timeout, "
    "or to replace an assumed equation by a 'let'."
)


def decide(claim: Claim) -> Outcome:
    """Prove or refute a claim. There is no overall limit here; `verify.check` sets one."""
    if claim.obstacle:
        refuted = (o for o in map(decide, claim.instances) if o.verdict is Verdict.REFUTED)
        reason = f"The claim is beyond the provers: {claim.obstacle}."
        return next(refuted, _undecided(claim, reason))
    try:
        return _in_rows(claim, _decide(claim))
    except Unsupported as refusal:
        return _undecided(claim, f"The claim is beyond the provers: {refusal}.")


def _decide(claim: Claim) -> Outcome:
    if estimation.is_needed(claim):
        return estimation.decide(claim)
    given, claim = claim, pointwise(claim)
    search = Search(claim)
    is_early = estimation.has_many_points(given)
    if is_early and (estimated := _estimated(given, search.try_simplest)):
        return estimated
    with if_stopped(_AT_THE_ASSUMPTIONS):
        is_admissible = search.has_admissible_values()
        has_no_values = not is_admissible and is_vacuous(claim)
    if has_no_values:
        reason = "No value meets the assumptions."
        return Outcome(name=claim.name, verdict=Verdict.VACUOUS, method="Z3", reason=reason)
    if is_admissible and (claim.dim or 0) > _FEW_DIMENSIONS and is_coordinate_free(claim):
        # Each sample in many dimensions costs more than a proof for all of them.
        general = decide(replace(given, dim=None))
        if general.verdict is Verdict.PROVED:
            return general
    with if_stopped(_doing("trying the simplest values", claim)):
        if refutation := search.try_simplest():
            return refutation
    has_operators = bool(claim.monotone or claim.skew)
    if has_operators and not is_early and (refutation := estimation.refute_at_once(given)):
        return _simplest(refutation, partial(search.try_further, _WORK_FOR_A_FORMULA))
    candidates = list(plans(claim))
    for efforts, work in _ROUNDS:
        proof = _proof(claim, candidates, efforts)
        if proof is not None and not is_admissible:
            return _undecided(
                claim, "It holds if the assumptions can be met; no values were found."
            )
        if proof is not None:
            with if_stopped(" while writing out a proof that was found. Raise the timeout."):
                steps = explain(claim, proof)
            return Outcome(
                name=claim.name, verdict=Verdict.PROVED, method=proof.method, explanation=steps
            )
        is_due = efforts is QUICK and has_operators and not is_early
        if is_due and (estimated := _estimated(given, search.try_simplest)):
            return estimated
        with if_stopped(_doing("looking for a counterexample", claim, candidates)):
            if refutation := search.try_further(work):
                return refutation
    return _undecided(claim, f"No counterexample was found, and no proof: {_obstacle(candidates)}.")


def _estimated(claim: Claim, formula: Callable[[], Outcome | None]) -> Outcome | None:
    """The verdict of performance estimation, if it has one."""
    outcome = estimation.decide(claim)
    if outcome.verdict is Verdict.REFUTED:
        return _simplest(outcome, formula)
    return None if outcome.verdict is Verdict.UNDECIDED else outcome


def _simplest(refutation: Outcome, formula: Callable[[], Outcome | None]) -> Outcome:
    """A counterexample by `formula` replaces one that needs a table."""
    if not any(value.startswith(TABLE) for value in (refutation.counterexample or {}).values()):
        return refutation
    with if_stopped(" while simplifying a counterexample that was found. Raise the timeout."):
        return formula() or refutation


def _proof(claim: Claim, candidates: Sequence[Plan], efforts: Sequence[Effort]) -> Plan | None:
    for plan in candidates:
        with if_stopped(_doing(f"trying a proof by {plan.method}", claim, candidates)):
            if plan.attempt(efforts):
                return plan
    return None


def _doing(activity: str, claim: Claim, attempts: Sequence[Plan] = ()) -> str:
    """What a limit that is reached now interrupts, and what would make the claim easier."""
    remedies = ["raise the timeout"]
    if claim.scalars:
        remedies.append(f"give a value to {' or '.join(claim.scalars)}")
    if claim.dim != 1:
        remedies.append("try a small fixed 'dim'" if claim.dim is None else "try a smaller 'dim'")
    so_far = f" So far, {_obstacle(attempts)}." if any(plan.stuck for plan in attempts) else ""
    return f" while {activity}.{so_far} It may help to {', or to '.join(remedies)}."


def _in_rows(claim: Claim, outcome: Outcome) -> Outcome:
    if claim.space is None or not outcome.counterexample:
        return outcome
    values = dict(outcome.counterexample)
    values |= {s: claim.space.in_rows(values[s]) for s in claim.all_vectors if s in values}
    return replace(outcome, counterexample=values)


def _undecided(claim: Claim, reason: str) -> Outcome:
    return Outcome(name=claim.name, verdict=Verdict.UNDECIDED, method="none", reason=reason)


def _obstacle(attempts: Sequence[Plan]) -> str:
    stuck = [plan.stuck for plan in attempts if plan.stuck is not None]
    _, obligation, goal, failure = min(stuck, key=lambda found: found.part.title != "")
    if obligation.unsupported:
        return obligation.unsupported
    if goal.is_impossible:
        return f"a case could not be ruled out in which {goal.description}"
    if failure is Failure.TIMEOUT:
        return f"Z3 gave up on the sign of {goal.description}"
    return f"the sign of {goal.description} does not follow from the facts known to the prover"
