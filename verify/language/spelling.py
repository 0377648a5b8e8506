"""How names and numbers may be spelt."""

import re
import unicodedata
from collections.abc import Container
from fractions import Fraction

from verify.language.limits import MAX_DIGITS, too_many_digits

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ",
    "eta": "η", "theta": "θ", "iota": "ι", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν",
    "xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "upsilon": "υ", "phi": "φ",
    "chi": "χ", "psi": "ψ", "omega": "ω", "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ",
    "Lambda": "Λ", "Xi": "Ξ", "Pi": "Π", "Sigma": "Σ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω",
}  # fmt: skip
_SYNONYMS = GREEK | {letter: word for word, letter in GREEK.items()} | {"∞": "inf"}
_PARTS = re.compile(r"[Α-ω][0-9]*|[^Α-ω]+")


def plain(text: str) -> str:
    """Undo typography: 𝑥 is x, x₁ is x1, ⁻² is -2."""
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("⁄", "/")


def known_spelling(word: str, known: Container[str]) -> str | None:
    """The known name that a word stands for; λ and lambda stand for each other."""
    return next((name for name in (word, _SYNONYMS.get(word, word)) if name in known), None)


def split_at_greek(word: str) -> list[str]:
    """Cut a word such as αId or λμ into what may be a product."""
    return _PARTS.findall(word)


def is_raised_or_lowered(character: str) -> bool:
    return unicodedata.decomposition(character).startswith(("<super>", "<sub>"))


def exact_number(text: str) -> Fraction:
    """Read a literal, refusing one that would take long to expand."""
    digits, _, exponent = plain(text).lower().partition("e")
    if len(text) > MAX_DIGITS or len(digits) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise too_many_digits()
    return Fraction(plain(text))
