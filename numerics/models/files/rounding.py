"""The numbers of a model file that do not reach the solver as they are written."""

from decimal import Decimal, InvalidOperation

ROUNDED = "numbers with more digits than float64 holds are rounded"
_FAITHFUL_LENGTH = 15


def is_rounded(text: str) -> bool:
    """Whether a number is neither of the two usual spellings of a float: shortest, or 17 digits."""
    if len(text) <= _FAITHFUL_LENGTH and "e" not in text.lower():
        return False
    value = float(text)
    try:
        return Decimal(text) not in (Decimal(repr(value)), Decimal(f"{value:.17g}"))
    except InvalidOperation:  # an exponent of many digits
        return True
