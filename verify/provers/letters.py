"""Letters for the resolvent and its competitor that none of the claim's own names has taken."""

import re

from verify.language.claim import Claim
from verify.semantics.pointwise import unused_names

_CHOICES = {"u": ("u", "v"), "y": ("y", "z", "w"), "h": ("h",)}
_USUAL = re.compile(rf"\b[{''.join(_CHOICES)}]\b")


def relettered(claim: Claim, text: str) -> str:
    """Rewrite fixed text in which u is the resolvent, y a competitor and h the step between."""
    return _USUAL.sub(lambda found: next(unused_names(claim, *_CHOICES[found[0]])), text)
