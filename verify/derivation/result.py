"""A derived resolvent with its verdict."""

from dataclasses import dataclass

from verify.derivation.naming import written_out
from verify.language.claim import Claim
from verify.language.printing import formula
from verify.outcome import Formula, Verdict


@dataclass(frozen=True, kw_only=True)
class Derivation:
    """What became of the search for one resolvent.

    If the verdict is proved, `claim` has the derived resolvent. Otherwise it has none, and
    `reason` says why.
    """

    claim: Claim
    verdict: Verdict
    method: str = "none"
    seconds: float = 0.0
    reason: str = ""

    @property
    def formula(self) -> Formula | None:
        """The proved resolvent as one expression in `x` and the declared names."""
        resolvent = self.claim.resolvent
        return None if resolvent is None else formula(written_out(resolvent))
