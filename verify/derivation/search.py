"""From a function or an operator to its resolvent: propose formulas until one is proved."""

from dataclasses import replace

from numerics.errors import InputError
from verify.decision import decide
from verify.derivation.candidates import candidates
from verify.derivation.errors import NoClosedForm
from verify.derivation.output.claim_file import table
from verify.derivation.output.naming import with_resolvent
from verify.derivation.result import Derivation
from verify.derivation.symbolic.writing import to_term
from verify.language import reading
from verify.language.claim import Claim
from verify.outcome import Verdict
from verify.provers.vacuity import is_vacuous
from verify.semantics.errors import Undefined, Unsupported, require_declarations


def derive_resolvent(claim: Claim) -> Derivation:
    """Find and prove the resolvent. There is no overall limit here; `verify.derive` sets one."""
    claim = replace(claim, resolvent=None)
    reasons = []
    try:
        if claim.obstacle or (claim.space and not claim.space.is_plain):
            raise Unsupported(claim.obstacle or "formulas are derived for real vectors only")
        require_declarations(claim, "scalars", "vectors", "skew", "monotone")
        if is_vacuous(claim):
            reason = "No value meets the assumptions."
            return Derivation(claim=claim, verdict=Verdict.VACUOUS, method="Z3", reason=reason)
        for candidate in candidates(claim):
            attempt = _attempt(with_resolvent(claim, to_term(candidate, claim)))
            if isinstance(attempt, Derivation):
                return attempt
            reasons.append(attempt)
    except (NoClosedForm, Undefined, Unsupported) as failure:
        reasons.append(f"No closed form was found: {failure}.")
    return Derivation(claim=claim, verdict=Verdict.UNDECIDED, reason=reasons[0])


def _attempt(proposed: Claim) -> Derivation | str:
    """Prove the formula as it will be printed, or say why that failed."""
    try:
        outcome = decide(reading.claim(**table(proposed)))
    except InputError:
        return "A formula was found, but it is beyond the limits of the claim language."
    if outcome.verdict is Verdict.PROVED:
        return Derivation(claim=proposed, verdict=Verdict.PROVED, method=outcome.method)
    if outcome.counterexample:
        place = ", ".join(f"{name} = {value}" for name, value in outcome.counterexample.items())
        return (
            f"The formula that was found fails at {place}. "
            "An assumption may be missing, or the problem may not be convex or monotone."
        )
    return f"A formula was found, but not proved. {outcome.reason}"
