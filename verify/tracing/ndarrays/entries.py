"""Float64 without rounding: a finite entry is a term, and ±∞ and NaN follow IEEE 754.

Each operation first decides whether it is in its domain. So a term is defined on the whole branch
on which it was made, and a value that the code discards costs nothing.
"""

import math
import operator
from contextvars import ContextVar
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from verify.language.registry import FUNCTIONS
from verify.language.terms import Sort, Term
from verify.semantics.elementary import rational_value
from verify.tracing.recorder import Recorder
from verify.tracing.symbols import Symbols

Entry: TypeAlias = Any
"""A term, a plain number, or `UNSET`."""

UNSET = object()
"""What `numpy.empty` fills an array with."""

RECORDER: ContextVar[Recorder] = ContextVar("recorder")

MAX_EXPONENT = 64
_LARGEST_DENOMINATOR = 10_000
_DECIMAL_DIGITS = 12
UFUNCS = {head: function.ufunc for head, function in FUNCTIONS.items() if function.ufunc}
"""The functions of one number that NumPy shares with the claim language."""

_ON_FLOATS = UFUNCS | {
    "add": np.add, "sub": np.subtract, "mul": np.multiply, "div": np.divide, "neg": np.negative,
}  # fmt: skip


def meant(value: float) -> Fraction:
    """The number that a float stands for: 1/3 and 0.1 as written, any other one as it is."""
    exact = Fraction(value)
    candidates = exact.limit_denominator(_LARGEST_DENOMINATOR), f"{value:.{_DECIMAL_DIGITS}g}"
    return next((Fraction(simple) for simple in candidates if float(simple) == value), exact)


def is_finite(entry: Entry) -> bool:
    if entry is UNSET:
        RECORDER.get().refuse("the code reads an entry that it has not set")
    if not isinstance(entry, Term | int | float | np.integer | np.bool_):
        RECORDER.get().refuse(f"the code computes with a {type(entry).__name__}")
    return isinstance(entry, Term) or math.isfinite(entry)


def is_nan(entry: Entry) -> bool:
    return not is_finite(entry) and math.isnan(entry)


def term(entry: Entry) -> Term:
    """A finite entry as a term."""
    recorder = RECORDER.get()
    if isinstance(entry, Term):
        return entry
    if abs(entry) == math.pi:
        return recorder.scalar("pi") if entry > 0 else recorder.scalar("neg", term(-entry))
    return recorder.constant(meant(float(entry)) if isinstance(entry, float) else int(entry))


def compare(head: str, left: Entry, right: Entry) -> bool:
    if is_finite(left) & is_finite(right):
        return RECORDER.get().compare(head, term(left), term(right))
    return bool(getattr(operator, head)(*(0 if is_finite(e) else e for e in (left, right))))


def total(head: str, *entries: Entry) -> Entry:
    """An operation that is defined for all real numbers."""
    if all(list(map(is_finite, entries))):
        return RECORDER.get().scalar(head, *map(term, entries))
    needs_signs = head == "mul" and not any(map(is_nan, entries))
    return _on_floats(head, *(_sign(e) if needs_signs else _or_one(e) for e in entries))


def extreme(head: str, left: Entry, right: Entry) -> Entry:
    """`max` or `min`, which pass on a NaN."""
    if is_finite(left) & is_finite(right):
        return total(head, left, right)
    if is_nan(left) or is_nan(right):
        return math.nan
    return left if compare("gt" if head == "max" else "lt", left, right) else right


def divide(left: Entry, right: Entry) -> Entry:
    if is_nan(left) | is_nan(right):
        return math.nan
    if not compare("eq", right, 0):
        if is_finite(left) and is_finite(right):
            return total("div", left, right)
        return 0 if is_finite(left) else _on_floats("div", left, _sign(right))
    if compare("eq", left, 0):
        return math.nan
    is_positive = _lacks_a_sign_bit(right) or RECORDER.get().choose()  # 1/−0.0 is −∞.
    return _on_floats("div", _sign(left), 0.0 if is_positive else -0.0)


def copysign(size: Entry, signed: Entry) -> Entry:
    """A zero or a NaN may have either sign."""
    is_positive = compare("gt", signed, 0) or (
        not compare("lt", signed, 0) and RECORDER.get().choose()
    )
    return total("abs", size) if is_positive else total("neg", total("abs", size))


def elementary(head: str, entry: Entry) -> Entry:
    """One of `UFUNCS`, which is NaN outside its domain, but has its limit at an open end."""
    recorder = RECORDER.get()
    if is_finite(entry):
        if not Symbols(recorder, None).breach(head, term(entry)):
            return total(head, entry)
        return _beyond_the_domain(head, entry)
    limit = total(head, entry)
    if math.isfinite(limit) and not limit.is_integer():
        recorder.refuse(f"the code takes {head} of an infinity")  # The float is not the limit.
    return limit


def _beyond_the_domain(head: str, entry: Entry) -> float:
    domain = FUNCTIONS[head].domain
    for end in (domain.low, domain.high) if domain and domain.is_open else ():
        if isinstance(end, int) and compare("eq", entry, end):
            return _on_floats(head, end)
    return math.nan


def sqrt(entry: Entry) -> Entry:
    return elementary("sqrt", entry)


def power(base: Entry, exponent: Entry) -> Entry:
    recorder = RECORDER.get()
    fixed = rational_value(term(exponent)) if is_finite(exponent) else None
    if fixed is None or abs(fixed) > MAX_EXPONENT:
        if not (is_finite(base) and is_finite(exponent) and compare("gt", base, 0)):
            recorder.refuse("a base that may not be positive has a large or variable exponent")
        return total("exp", total("mul", exponent, total("log", base)))
    if fixed == 0:
        return 1
    if not is_finite(base):
        if fixed.denominator > 1 and base < 0:  # NumPy's answer depends on the shortcut it takes.
            recorder.refuse("the code takes a fractional power of −∞")
        return float(base) ** float(fixed)
    if fixed < 0:
        return divide(1, power(base, recorder.constant(-fixed)))
    if fixed.denominator > 1 and compare("lt", base, 0):
        return math.nan
    if fixed % 2 == 0 and term(base).head == "abs":
        (base,) = base.args
    return recorder.make("pow", Sort.SCALAR, term(base), recorder.constant(fixed))


def _sign(entry: Entry) -> float:
    if not is_finite(entry):
        return float(entry)
    return 1.0 if compare("gt", entry, 0) else -1.0 if compare("lt", entry, 0) else 0.0


def _or_one(entry: Entry) -> float:
    return 1.0 if is_finite(entry) else entry


def _on_floats(head: str, *values: float) -> float:
    with np.errstate(all="ignore"):
        return float(_ON_FLOATS[head](*values))


def _lacks_a_sign_bit(entry: Entry) -> bool:
    """Whether the float cannot be −0.0, by the way in which it was made."""
    if not isinstance(entry, Term):
        return False
    if entry.head == "pow" and (rational_value(entry.args[1]) or 1) % 2 == 0:
        return True
    if entry.head in ("add", "sqrt"):
        return all(map(_lacks_a_sign_bit, entry.args))
    return entry.head == "abs"
