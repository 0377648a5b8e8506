"""Numbers as people write them, read exactly."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from numerics.errors import InputError
from numerics.reading.keys import quoted

MAX_LENGTH = 100_000
MAX_EXPONENT = 20_000

DECIMAL = r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
_RATIO = re.compile(rf"({DECIMAL})(?:\s*/\s*({DECIMAL}))?")
_INFINITY = re.compile(r"[+-]?(?:inf|infinity|∞)", re.IGNORECASE)


def exact_number(value: int | Decimal | str) -> Fraction | float:
    """An integer, a decimal or a fraction such as "1/7" as a Fraction, and "inf" as ±math.inf."""
    if isinstance(value, int):
        return Fraction(value)
    text = str(value).strip().replace("−", "-").replace("–", "-")
    if len(text) > MAX_LENGTH:
        raise InputError(f"a number is longer than the limit of {MAX_LENGTH:,} characters")
    if _INFINITY.fullmatch(text):
        return -math.inf if text.startswith("-") else math.inf
    ratio = _RATIO.fullmatch(text)
    if not ratio:
        raise InputError(_why_not(text))
    numerator, denominator = _decimal(ratio[1]), _decimal(ratio[2] or "1")
    if not denominator:
        raise InputError(f"{quoted(text)} divides by zero")
    return numerator / denominator


def as_fraction(value: Any) -> Fraction:
    """The exact value of a finite float, rational or mpmath number."""
    if hasattr(value, "_mpf_"):
        negative, mantissa, exponent, _ = value._mpf_
        return int(-mantissa if negative else mantissa) * Fraction(2) ** int(exponent)
    return Fraction(*map(int, value.as_integer_ratio()))


def _decimal(text: str) -> Fraction:
    exponent = text.lower().partition("e")[2]
    if exponent and abs(float(exponent)) > MAX_EXPONENT:
        raise InputError(f"the exponent of {quoted(text)} is beyond the limit of {MAX_EXPONENT:,}")
    return Fraction(Decimal(text))


def _why_not(text: str) -> str:
    if text.lstrip("+-").lower() == "nan":
        return "it is NaN"
    if "," in text:
        return f"{quoted(text)} is not a number; use a decimal point and no thousands separator"
    return f"{quoted(text)} is not a number such as 3, -0.25, 1e-6, 1/7 or inf"
