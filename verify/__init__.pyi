from .language.claim import Claim as Claim
from .outcome import Outcome as Outcome
from .outcome import Verdict as Verdict
