from .checking import check as check
from .implementation.testing import assert_implementation as assert_implementation
from .implementation.testing import check_implementation as check_implementation
from .language.claim import Claim as Claim
from .language.claims import claim as claim
from .language.claims import read_claims as read_claims
from .outcome import Outcome as Outcome
from .outcome import Verdict as Verdict
