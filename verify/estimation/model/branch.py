"""One case of a claim while it is read: its parameters, unknowns, equations and facts."""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping
from fractions import Fraction
from typing import Any, TypeVar

import sympy
from flint import arb
from sympy.logic.boolalg import Boolean

from verify.algebra.paths import Path, all_paths
from verify.language.terms import Term
from verify.semantics.errors import Unsupported
from verify.semantics.exact import Irrational, Number, enclosure
from verify.semidefinite.coefficients import (
    MAX_PARAMETERS,
    Coefficient,
    Quotient,
    parameter,
    rational,
    to_sympy,
)
from verify.semidefinite.forms import Form, Vector, combination
from verify.semidefinite.problem import Fact, Origin, Parameter, Relation
from verify.semidefinite.signs import Signs, compares, exact_value

T = TypeVar("T")

_MAX_BRANCHES = 200
_ENCLOSURE = 10**30
_SMALLEST = 1e-300


class Impossible(Exception):
    """No admissible values lie in this case."""


class Unknowns:
    """Named unknowns, of which equations have eliminated some."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.solved: dict[int, Vector] = {}
        self.provisional: set[int] = set()  # made to be solved for

    def new(self, name: str, *, provisional: bool = False) -> Vector:
        self.names.append(name)
        if provisional:
            self.provisional.add(len(self.names) - 1)
        return Vector.unit(len(self.names) - 1)

    def reduced(self, vector: Vector) -> Vector:
        if self.solved.keys().isdisjoint(vector.weights):
            return vector
        kept = Vector({i: c for i, c in vector.weights.items() if i not in self.solved})
        return kept + combination(
            (c, self.solved[i]) for i, c in vector.weights.items() if i in self.solved
        )

    def eliminate(self, index: int, zero: Vector) -> None:
        self.solved[index] = Vector.unit(index) - zero / zero.weights[index]
        self.solved = {i: self.reduced(vector) for i, vector in self.solved.items()}


class Branch:
    """One run of a reading. Where it forks, other runs take the other way."""

    def __init__(self, path: Path, fixed: Mapping[Hashable, Fraction]) -> None:
        self._path, self._fixed = path, fixed
        self._numbers: dict[Hashable, Coefficient] = {}
        self.parameters: list[Parameter] = []
        self.region: list[Boolean] = []
        self.vectors, self.values = Unknowns(), Unknowns()
        self.facts: list[Fact] = []
        self.inexact = ""
        self.is_optional = False
        self.demands_values = False  # whether a value must be shown to exist
        self.doubts_sets = False  # whether an indicator may be met outside its set
        self.infinite: dict[int, str] = {}  # the values that stand for +∞ there, with their sets

    def fork(self) -> bool:
        return self._path.choose("a fork") == 0

    def knows(self, value: Coefficient, relation: str) -> bool:
        """Whether `value relation 0` is shown for the whole region. False says nothing."""
        if exact_value(value, self.parameters) is not None:
            return self.holds(value, relation)
        return self._follows(self._compared(value, relation))

    def holds(self, value: Coefficient, relation: str) -> bool:
        """Whether `value relation 0`, where the case is split if that depends on parameters."""
        number = exact_value(value, self.parameters)
        if number is not None:
            return compares(number, relation)
        condition = self._compared(value, relation)
        sides = {True: condition, False: sympy.Not(condition)}
        for answer, side in sides.items():
            if self._follows(side):
                return answer
        answer = self._path.choose(condition) == 0
        self.region.append(sides[answer])
        return answer

    def require(self, value: Coefficient, relation: str) -> None:
        if not self.holds(value, relation):
            raise Impossible

    def number(self, meaning: Term, key: Hashable | None = None) -> Coefficient:
        """A real number of which nothing is known yet."""
        key = meaning if key is None else key
        if key in self._fixed:
            return rational(self._fixed[key])
        if key not in self._numbers:
            self._numbers[key] = self._parameter(meaning, key)
        return self._numbers[key]

    def constant(self, meaning: Term, value: Number, key: Hashable) -> Coefficient:
        if not isinstance(value, Irrational):
            return rational(value)
        if key not in self._numbers:
            self._numbers[key] = self._parameter(meaning, key, value=value)
            symbol, ball = self.parameters[-1].symbol, enclosure(value)
            if ball.is_finite() and _SMALLEST < abs(ball.mid()) + ball.rad() < 1 / _SMALLEST:
                middle, radius = (_dyadic(part) * _ENCLOSURE for part in (ball.mid(), ball.rad()))
                low, high = math.floor(middle - radius), math.ceil(middle + radius)
                self.region += [symbol * _ENCLOSURE >= low, symbol * _ENCLOSURE <= high]
        return self._numbers[key]

    def root(self, meaning: Term, radicand: Coefficient, value: Number | None) -> Coefficient:
        """The root of a nonnegative number. `value` is given if that is a constant."""
        if isinstance(value, Fraction):
            return rational(value)
        if (key := ("root", radicand)) not in self._numbers:
            self._numbers[key] = self._parameter(meaning, key, value=value, square=radicand)
            symbol = self.parameters[-1].symbol
            self.region += [symbol >= 0, self._compared(self._numbers[key] ** 2 - radicand, "==")]
        return self._numbers[key]

    def state(self, form: Form, relation: Relation, origin: Origin) -> None:
        self.facts.append(Fact(form, relation, origin))

    def equate(self, left: Vector, right: Vector) -> bool:
        """Impose an equation, and say whether it eliminated an unknown."""
        zero = self.vectors.reduced(left - right)
        pivot = self.pivot(zero)
        if pivot is None:
            pivot = next((i for i, c in zero.weights.items() if self.holds(c, "!=")), None)
        if pivot is not None:
            self.vectors.eliminate(pivot, zero)
        return pivot is not None

    def pivot(self, vector: Vector) -> int | None:
        """An unknown to solve for, whose weight is known not to vanish."""

        def merit(index: int) -> tuple[bool, bool, int]:
            is_plain = not isinstance(vector.weights[index], Quotient)
            return index in self.vectors.provisional, is_plain, index

        order = sorted(vector.weights, key=merit, reverse=True)
        return next((i for i in order if self.knows(vector.weights[i], "!=")), None)

    def assumes_value(self, what: str) -> None:
        """A claim speaks only of points where its terms have values; an invariant cannot."""
        if self.demands_values:
            raise Unsupported(f"{what} is not known to have a value wherever it must")

    def _follows(self, condition: Boolean) -> bool:
        """The path keeps Z3's answer, so a rerun that gets another stops, and loses no case."""
        answer = Signs(self.parameters, self.region).follows(condition)
        self._path.choose((condition, answer), 1)
        return answer

    def _compared(self, value: Coefficient, relation: str) -> Boolean:
        return sympy.Rel(to_sympy(value, [p.symbol for p in self.parameters]), 0, relation)

    def _parameter(self, meaning: Term, key: Hashable, **known: Any) -> Quotient:
        count = len(self.parameters)
        if count == MAX_PARAMETERS:
            raise Unsupported(f"it has over {MAX_PARAMETERS} parameters and irrational numbers")
        symbol = sympy.Symbol(meaning.value if meaning.head == "name" else f"number {count}")
        self.parameters.append(Parameter(symbol, meaning, key, **known))
        return parameter(count)


def _dyadic(number: arb) -> Fraction:
    mantissa, exponent = number.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def explore(
    read: Callable[[Branch], T], fixed: Mapping[Hashable, Fraction]
) -> Iterator[T | Unsupported]:
    """The result of each case, or why it has none. Together they cover all admissible values."""
    for count, path in enumerate(all_paths()):
        if count == _MAX_BRANCHES:
            yield Unsupported(f"it splits into over {_MAX_BRANCHES} cases")
            return
        branch = Branch(path, fixed)
        try:
            yield read(branch)
        except Impossible:
            pass
        except Unsupported as refusal:
            if not branch.is_optional:
                yield refusal
