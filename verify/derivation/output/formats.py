"""The formats in which proved resolvents are exported."""

from collections.abc import Sequence

from numerics.errors import InputError
from verify.derivation.output.claim_file import claim_file
from verify.derivation.output.equations import latex_fragment
from verify.derivation.output.numpy_module import numpy_module
from verify.language.claim import Claim


def exported(claims: Sequence[Claim], format: str, *, is_only_claim: bool) -> str:
    match format:
        case "toml":
            return claim_file(claims)
        case "latex":
            return latex_fragment(claims)
        case "numpy":
            return numpy_module(claims, is_only_claim=is_only_claim)
    raise InputError(f"format: expected 'toml', 'latex' or 'numpy', not {format!r}")
