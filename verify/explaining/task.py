"""After the verdict, write a proof out for a reader, for Coq or for both, within limits."""

import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from verify.formal.certificate import NoCertificate
from verify.formal.proving import Written, formalising, text_of, withdraw
from verify.isolation import Limits, Stopped, Task, isolated, preload
from verify.language.claim import Claim
from verify.outcome import Outcome, Step, Verdict

_MOST_SECONDS = 10.0
_WRITTEN_OUT = ("induction", "interpolation inequalities")  # These come with their multipliers.
_OUTLINE = Step("No proof by identities alone was found. This is the prover's outline:")


def writing_out(
    claim: Claim, deciding: Task[Outcome], limits: Limits, explain: bool, path: Path | None
) -> Task[Outcome]:
    """The outcome of `deciding`, with the proof in full and with a file at `path`, if asked for.

    Both come from one certificate. The verdict stays.
    """
    if path is not None:
        withdraw(path)
    outcome = yield from deciding
    if outcome.verdict is not Verdict.PROVED:
        return replace(outcome, formal_reason=f"the claim is {outcome.verdict}" if path else "")
    started, steps, found = time.monotonic(), None, None
    if explain and outcome.method not in _WRITTEN_OUT:
        preload(__name__, "verify.explaining.proof")
        shorter = replace(limits, seconds=min(limits.seconds, _MOST_SECONDS))
        with suppress(Stopped):  # The outline stands, and the search for Coq has longer.
            steps, found = yield from isolated(partial(_texts, claim, path is not None), shorter)
        outcome = replace(outcome, explanation=steps or (_OUTLINE, *outcome.explanation))
    if path is not None:
        accepted, reason = yield from formalising(claim, path, limits, found)
        outcome = replace(outcome, formal=accepted, formal_reason=reason)
    return replace(outcome, seconds=outcome.seconds + time.monotonic() - started)


def _texts(claim: Claim, for_coq: bool) -> tuple[tuple[Step, ...] | None, Written | None]:
    from verify.explaining.proof import explanation
    from verify.formal.search.tableau import certificate_of

    try:
        certificate = certificate_of(claim)
    except NoCertificate as refusal:
        return None, (None, str(refusal))
    steps = None
    with suppress(NoCertificate):  # The claim language cannot write all that Coq can.
        steps = explanation(claim, certificate)
    return steps, (text_of(claim, certificate), "") if for_coq else None
