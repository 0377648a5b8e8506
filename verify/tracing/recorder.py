"""An arithmetic whose values are terms, and whose comparisons come out as a script says."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn

from numerics.arithmetic import Elementary, Scalar, Vector
from numerics.errors import InputError
from verify.language.terms import Sort, Term

MAX_COMPARISONS = 60
MAX_OPERATIONS = 20_000
_PARTIAL_HEADS = ("div", "sqrt", "log", "lambertw", "pow")


class UntraceableError(InputError):
    """The code does something that no formula expresses."""


class Recorder:
    """The `Arithmetic` of a trace. Constants stay fractions, so they need no branches."""

    def __init__(self, dim: int | None) -> None:
        self.dim = dim
        self._terms: dict[tuple[object, ...], Term] = {}
        self.restart(())

    def restart(self, script: Sequence[bool], failing: Term | None = None) -> None:
        """Begin a run whose first comparisons come out like this, and the later ones true.

        The operation `failing` raises what it would raise outside its domain.
        """
        self._script, self._failing = script, failing
        self._operations = 0
        self.decisions: dict[Term, bool] = {}
        self.partial: list[Term] = []

    def make(self, head: str, sort: Sort, *args: Term, value: Any = None) -> Term:
        """Equal terms are one node, so a question that is asked twice gets one answer."""
        self._operations += 1
        if self._operations > MAX_OPERATIONS:
            raise UntraceableError(f"the code takes more than {MAX_OPERATIONS:,} operations")
        term = self._terms.setdefault((head, sort, args, value), Term(head, sort, args, value))
        if term is self._failing:
            raise ZeroDivisionError if head in ("div", "pow") else ValueError
        if head in _PARTIAL_HEADS:
            self.partial.append(term)
        return term

    def decide(self, condition: Term) -> bool:
        if condition not in self.decisions:
            asked = len(self.decisions)
            if asked == MAX_COMPARISONS:
                raise UntraceableError("the code compares without end; it is no closed form")
            self.decisions[condition] = self._script[asked] if asked < len(self._script) else True
        return self.decisions[condition]

    def term(self, value: Scalar | Vector, sort: Sort) -> Term:
        if isinstance(value, Traced) and value.term.sort is sort:
            return value.term
        if isinstance(value, float):
            raise UntraceableError(f"the code uses the float {value}; write Fraction('{value}')")
        if sort is not Sort.SCALAR or not isinstance(value, int | Fraction):
            found = value.term.sort if isinstance(value, Traced) else type(value).__name__
            raise UntraceableError(f"the code has a {found} in the place of a {sort}")
        if value < 0:
            return self.make("neg", sort, self.term(-value, sort))
        if value.denominator > 1:
            return self.make("div", sort, *(self.term(n, sort) for n in value.as_integer_ratio()))
        return self.make("number", sort, value=Fraction(value))

    def traced(self, head: str, sort: Sort, *args: Term, value: Any = None) -> "Traced":
        kind = TracedScalar if sort is Sort.SCALAR else TracedVector
        return kind(self, self.make(head, sort, *args, value=value))

    def number(self, value: int | Fraction) -> Scalar:
        self.term(value, Sort.SCALAR)  # Refuses a float.
        return value if isinstance(value, Traced) else Fraction(value)

    def pi(self) -> Scalar:
        return self.traced("pi", Sort.SCALAR)

    def sqrt(self, value: Scalar) -> Scalar:
        return self.traced("sqrt", Sort.SCALAR, self.term(value, Sort.SCALAR))

    def elementary(self, function: Elementary, value: Scalar) -> Scalar:
        return self.traced(function, Sort.SCALAR, self.term(value, Sort.SCALAR))

    def vector(self, entries: Sequence[Scalar]) -> Vector:
        if len(entries) != self._fixed_dim():
            raise UntraceableError(f"the code makes {len(entries)} entries in dimension {self.dim}")
        return self.traced("vector", Sort.VECTOR, *(self.term(e, Sort.SCALAR) for e in entries))

    def entries(self, vector: Vector) -> Sequence[Scalar]:
        term = self.term(vector, Sort.VECTOR)
        if term.head == "vector":
            return [TracedScalar(self, entry) for entry in term.args]
        return [self.traced("entry", Sort.SCALAR, term, value=i) for i in range(self._fixed_dim())]

    def inner(self, left: Vector, right: Vector) -> Scalar:
        return self.traced(
            "inner", Sort.SCALAR, *(self.term(v, Sort.VECTOR) for v in (left, right))
        )

    def norm(self, vector: Vector) -> Scalar:
        return self.traced("norm", Sort.SCALAR, self.term(vector, Sort.VECTOR))

    def _fixed_dim(self) -> int:
        if self.dim is None:
            raise UntraceableError("the code uses coordinates, so 'dim' must be a number")
        return self.dim


@dataclass(frozen=True, eq=False)
class Traced:
    """What numbers and vectors share."""

    recorder: Recorder
    term: Term

    def __add__(self, other: object) -> "Traced":
        return self._joined("add", self.term, self._like(other))

    def __radd__(self, other: object) -> "Traced":
        return self._joined("add", self._like(other), self.term)

    def __sub__(self, other: object) -> "Traced":
        return self._joined("sub", self.term, self._like(other))

    def __rsub__(self, other: object) -> "Traced":
        return self._joined("sub", self._like(other), self.term)

    def __neg__(self) -> "Traced":
        return self._joined("neg", self.term)

    def __rmul__(self, factor: object) -> "Traced":
        return self._joined("mul", self.recorder.term(factor, Sort.SCALAR), self.term)

    def __truediv__(self, divisor: object) -> "Traced":
        return self._joined("div", self.term, self.recorder.term(divisor, Sort.SCALAR))

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise UntraceableError(
            "the code looks inside a value; only + − * /, comparisons of numbers and the "
            "arithmetic's methods can be traced"
        )

    __float__ = __int__ = __array__ = __iter__ = __getitem__ = _refuse
    __bool__: Callable[..., bool] = _refuse
    __eq__: Callable[..., bool] = _refuse

    def _like(self, other: object) -> Term:
        return self.recorder.term(other, self.term.sort)

    def _joined(self, head: str, *args: Term) -> "Traced":
        return self.recorder.traced(head, self.term.sort, *args)


class TracedVector(Traced):
    """No parent of `TracedScalar`, or Python would try the number's method first in x / t."""


def _comparison(head: str) -> Callable[["TracedScalar", object], bool]:
    def compare(self: "TracedScalar", other: object) -> bool:
        recorder = self.recorder
        return recorder.decide(recorder.make(head, Sort.CONDITION, self.term, self._like(other)))

    return compare


class TracedScalar(Traced):
    __lt__, __le__, __eq__, __ge__, __gt__ = map(_comparison, ("lt", "le", "eq", "ge", "gt"))

    def __bool__(self) -> bool:
        return self != 0

    def __mul__(self, other: object) -> Traced:
        if isinstance(other, Traced):
            return other.__rmul__(self)
        return self._joined("mul", self.term, self._like(other))

    def __rtruediv__(self, other: object) -> Traced:
        return self._joined("div", self._like(other), self.term)

    def __pow__(self, exponent: object) -> Traced:
        if not isinstance(exponent, int):
            raise UntraceableError("only integer powers can be traced; use the arithmetic's sqrt")
        return self._joined("pow", self.term, self._like(exponent))

    def __abs__(self) -> Traced:
        return self._joined("abs", self.term)
