"""The checks that compute. Each runs in a process of its own, and may be stopped there."""

from dataclasses import replace

from verify.audit.ledger import Confirmation, Proof, Rederivation, Witness
from verify.decision import decide
from verify.derivation.search import derive_resolvent
from verify.language import nodes
from verify.outcome import Outcome, Step, Verdict

Computation = Proof | Witness | Rederivation | Confirmation


def compute(check: Computation) -> Outcome:
    match check:
        case Proof():
            return decide(check.claim)
        case Witness():
            return _witness(check)
        case Rederivation():
            return _rederive(check)
        case Confirmation():
            return _confirm(check)


def undecided(reason: str) -> Outcome:
    return Outcome(name="", verdict=Verdict.UNDECIDED, method="none", reason=reason)


def _witness(check: Witness) -> Outcome:
    outcome = decide(check.claim)
    if outcome.verdict is not Verdict.PROVED:
        failure = f"The claim about the counterexample is {outcome.verdict}."
        return undecided(f"{failure} {outcome.reason}".strip())
    return Outcome(
        name="",
        verdict=Verdict.REFUTED,
        method="a counterexample, checked exactly",
        counterexample=dict(check.values),
        explanation=(
            Step("It is one because the following is true.", steps=check.claim.describe()),
            Step("Proof:", steps=outcome.explanation),
        ),
    )


def _rederive(check: Rederivation) -> Outcome:
    stated, derivation = check.claim, derive_resolvent(check.claim)
    if derivation.formula is None:
        return undecided(derivation.reason)
    assert stated.resolvent is not None and derivation.claim.resolvent is not None
    agreement = replace(
        stated,
        vectors=stated.all_vectors,
        function=None,
        operator=None,
        resolvent=None,
        statement=nodes.condition("eq", derivation.claim.resolvent, stated.resolvent),
    )
    outcome = decide(agreement)
    steps = (
        Step("Derived from the definition, and proved:", (derivation.formula,)),
        Step("Compared with the stated formula:", steps=outcome.explanation),
    )
    return replace(outcome, method="derivation and comparison", explanation=steps)


def _confirm(check: Confirmation) -> Outcome:
    """A distance that is too large leaves the matter open: floating point refutes nothing."""
    distances = check.measure()
    if not distances:
        return undecided("The measure returned no instance.")
    for instance, distance in distances.items():
        if not abs(distance) * 10**check.digits <= 1:
            return undecided(f"{instance}: off by {float(distance):.1e}, above 1e-{check.digits}.")
    count = "1 run" if len(distances) == 1 else f"{len(distances)} runs"
    lines = tuple(Step(f"{name}: {float(distance):.1g}") for name, distance in distances.items())
    return Outcome(
        name="",
        verdict=Verdict.CONFIRMED,
        method=f"{check.digits} digits in {count}",
        explanation=(Step("Distance from the prediction:", steps=lines),),
    )
