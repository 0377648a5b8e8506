"""Small rational values that meet a claim's assumptions."""

import random
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from verify.language.terms import Sort, Term, names_in, subterms
from verify.refutation.instances import Instance, Point, Slot
from verify.refutation.judge import Trial
from verify.semantics.errors import Undefined, Unsupported
from verify.semantics.exact import NearlyExact, Number
from verify.semantics.pointwise import conjuncts

SIMPLE_VALUES = tuple(
    sign * Fraction(size)
    for size in (
        "0",
        "1",
        "2",
        "1/2",
        "3",
        "3/2",
        "4",
        "1/4",
        "1/3",
        "5",
        "5/2",
        "3/4",
        "10",
        "1/10",
    )
    for sign in ((1, -1) if size != "0" else (1,))
)

_TWELFTHS_OF_PI = (12, -12, 6, -6, 4, 3, 2, 8, 18, 24)
_REPAIRS = 40


class Sampler:
    """A seeded source of admissible points, which start simple and grow more varied."""

    def __init__(self, instance: Instance, seed: int = 0) -> None:
        self._instance = instance
        self._random = random.Random(seed)
        self._drawn = 0
        names = {part: names_in(part) for part in conjuncts(*instance.claim.assumptions)}
        self._involved = {a: [s for s in instance.slots if s.name in names[a]] for a in names}
        self._answers: dict[tuple[object, ...], bool] = {}
        numbers = (term.value for term in subterms(*instance.claim.terms) if term.head == "number")
        self._constants = sorted({Fraction(1), *numbers})
        turns = (t for t in subterms(*instance.claim.terms) if t.head in ("sin", "cos", "rotation"))
        self._angles = names_in(*turns) & set(instance.claim.scalars)

    def points(self, count: int) -> Iterator[Point]:
        """At most `count` points; fewer if the assumptions are hard to meet."""
        misses = 0
        for found in range(count):
            self._drawn += 1
            point = self._admissible()
            if point is not None:
                yield point
            elif (misses := misses + 1) > 3 + found // 2:
                return

    def _admissible(self) -> Point | None:
        point = {slot: self._value(slot) for slot in self._instance.slots}
        for _ in range(_REPAIRS):
            broken = next((a for a in self._involved if not self._meets(a, point)), None)
            if broken is None:
                return point
            if not self._involved[broken]:
                return None
            slot = self._random.choice(self._involved[broken])
            solved = self._solved(broken, point, slot)
            point[slot] = self._value(slot) if solved is None else solved
        return None

    def _meets(self, assumption: Term, point: Point) -> bool:
        """A repair changes one slot, and simple values recur, so most answers are known."""
        values = [point[slot] for slot in self._involved[assumption]]
        ratios = [value.as_integer_ratio() for value in values if isinstance(value, Fraction)]
        if len(ratios) < len(values):  # An irrational number cannot be a key.
            return Trial(self._instance, point, NearlyExact()).meets(assumption)
        if (key := (assumption, *ratios)) not in self._answers:
            self._answers[key] = Trial(self._instance, point, NearlyExact()).meets(assumption)
        return self._answers[key]

    def _solved(self, equation: Term, point: Point, slot: Slot) -> Number | None:
        """A secant step, which solves an equation that is linear in the slot."""
        if equation.head != "eq" or equation.args[0].sort is Sort.OPERATOR:
            return None
        difference = Term("sub", equation.args[0].sort, equation.args)
        with suppress(Undefined, Unsupported, ZeroDivisionError):
            trials = (
                Trial(self._instance, {**point, slot: Fraction(n)}, NearlyExact())
                for n in (1, 2, 3)
            )
            first, second, third = (trial.evaluator.value(difference) for trial in trials)
            if difference.sort is Sort.VECTOR:
                first, second, third = (v[slot.entry or 0] for v in (first, second, third))
            if third - second == second - first:
                return 1 - first / (second - first)
        return None

    def _value(self, slot: Slot) -> Number:
        draw = self._random
        if slot.name in self._angles and draw.random() < 0.3:
            return Fraction(draw.choice(_TWELFTHS_OF_PI), 12) * NearlyExact().pi()
        kind = draw.random() if self._drawn > 6 else 0
        if kind < 0.6:
            value = draw.choice(SIMPLE_VALUES[: 5 + 2 * self._drawn])
        elif kind < 0.9:
            value = Fraction(draw.randint(-40, 40), draw.choice((5, 8, 10, 16)))
        elif kind < 0.95:
            value = draw.choice((1, -1)) * draw.choice(self._constants)
        else:
            value = draw.choice((1, -1)) * Fraction(10) ** draw.randint(-3, 2)
        return abs(value) if slot.entry is None and draw.random() < 0.6 else value
