"""From a function or an operator to its resolvent: propose formulas until one is proved."""

from dataclasses import replace

from verify.decision import decide
from verify.derivation.candidates import candidates
from verify.derivation.errors import NoClosedForm
from verify.derivation.naming import with_resolvent
from verify.derivation.result import Derivation
from verify.derivation.writing import to_term
from verify.language.claim import Claim
from verify.outcome import Verdict
from verify.provers.vacuity import is_vacuous


def derive_resolvent(claim: Claim) -> Derivation:
    """Find and prove the resolvent. There is no overall limit here; `verify.derive` sets one."""
    claim = replace(claim, resolvent=None)
    if is_vacuous(claim):
        reason = "No value meets the assumptions."
        return Derivation(claim=claim, verdict=Verdict.VACUOUS, method="Z3", reason=reason)
    reasons = []
    try:
        for candidate in candidates(claim):
            proposed = with_resolvent(claim, to_term(candidate, claim))
            outcome = decide(proposed)
            if outcome.verdict is Verdict.PROVED:
                return Derivation(claim=proposed, verdict=Verdict.PROVED, method=outcome.method)
            reasons.append(f"A formula was found but not proved. {outcome.reason}")
    except NoClosedForm as failure:
        reasons.append(f"No closed form was found: {failure}.")
    return Derivation(claim=claim, verdict=Verdict.UNDECIDED, reason=reasons[0])
