"""Run a claim's formula as float64 code, and test that with `check_implementation`."""

from typing import Any

import mpmath
import numpy as np

from benchmarks.mutation.walk import Walk
from verify import Claim, Outcome, check_implementation
from verify.derivation.output.claim_file import table


def is_program(claim: Claim) -> bool:
    """Whether the claim has a formula whose arguments are all numbers and vectors."""
    return claim.resolvent is not None and not claim.skew and not claim.monotone


def check_as_code(claim: Claim, **settings: Any) -> Outcome:
    def code(**values: Any) -> np.ndarray:
        assert claim.resolvent is not None
        return Walk(mpmath.fp, 0, len(values["x"]), values)(claim.resolvent)

    definition = table(claim)
    del definition["resolvent"]
    return check_implementation(code, **definition, **settings)
