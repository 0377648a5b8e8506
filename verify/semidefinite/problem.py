"""A problem on a Gram matrix and the two kinds of answer to it, as plain data."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

import sympy
from sympy.logic.boolalg import Boolean

from verify.language.terms import Term
from verify.semantics.exact import Number
from verify.semidefinite.coefficients import Coefficient
from verify.semidefinite.forms import Form, Vector, combination, inner, square, total


class Relation(StrEnum):
    """How a form compares with zero."""

    NONNEGATIVE = ">="
    POSITIVE = ">"
    ZERO = "="


class Kind(StrEnum):
    """What a table belongs to. Each is the key that declares such a name."""

    FUNCTION = "convex"
    SET = "sets"
    MONOTONE = "monotone"
    MAP = "maps"
    LINEAR = "linear"
    SKEW = "skew"


@dataclass(frozen=True)
class Origin:
    """Why a fact holds.

    `rule` is ASSUMPTION or DENIAL for a part of the claim, which is then `term`. Otherwise it names
    a class, such as "smooth convex", and `rows` are the rows of table `subject` that it relates.
    """

    rule: str
    subject: str = ""
    rows: tuple[int, ...] = ()
    term: Term | None = None


ASSUMPTION, DENIAL, DEFINITION, CASE = "assumption", "denial", "definition", "case"


@dataclass(frozen=True)
class Fact:
    form: Form
    relation: Relation
    origin: Origin


class Sector(NamedTuple):
    """The inequality steps·‖Δx‖² + mixed·⟨Δx, Δu⟩ + changes·‖Δu‖² ≥ 0 on an operator's graph."""

    name: str
    steps: Coefficient
    mixed: Coefficient
    changes: Coefficient

    def form(self, step: Vector, change: Vector) -> Form:
        parts = square(step) * self.steps, inner(step, change) * self.mixed
        return total([*parts, square(change) * self.changes])


@dataclass(frozen=True)
class Bound:
    """A sector of a linear map: one fact for every linear combination of the pairs (x, Kx)."""

    sector: Sector
    pairs: tuple[tuple[Vector, Vector], ...]
    origin: Origin

    def pair_at(self, weights: Sequence[Coefficient]) -> tuple[Vector, Vector]:
        points, images = zip(*self.pairs, strict=True)
        return (
            combination(zip(weights, points, strict=True)),
            combination(zip(weights, images, strict=True)),
        )

    def at(self, weights: Sequence[Coefficient]) -> Form:
        return self.sector.form(*self.pair_at(weights))


@dataclass(frozen=True)
class Row:
    """A point with an element of the operator, subdifferential or normal cone there.

    A function also has its `value`. If the row `is_limit`, no subgradient need exist: the row
    stands for ε-subgradients, its facts hold as ε → 0, and the claim does not depend on it.
    """

    point: Vector
    image: Vector
    value: Form = field(default_factory=Form)
    is_limit: bool = False


@dataclass(frozen=True)
class Table:
    """What a problem knows of one declared name.

    `theorem` extends rows that satisfy the facts to a member of the class, on the whole space.
    If there is none, that is known only for `most_rows` distinct rows.
    """

    name: str
    kind: Kind
    rows: tuple[Row, ...]
    sectors: tuple[Sector, ...] = ()
    constants: Mapping[str, Coefficient] = field(default_factory=dict)  # of its class
    adjoint_rows: tuple[Row, ...] = ()
    theorem: str = ""
    most_rows: int = 0


@dataclass(frozen=True)
class Parameter:
    """A symbol of the coefficients.

    `value` is set if it is an irrational constant, and `square` if it is the root of that.
    """

    symbol: sympy.Symbol
    meaning: Term
    key: Hashable  # under which a reading can be given a value for it
    value: Number | None = None
    square: Coefficient = None


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One way for a claim to fail: all the facts hold, for some parameters in the region.

    `vectors` and `values` name the unknowns, and `meanings` gives terms of the claim in them.
    Each list of `choices` has pairs (argument, result) of a map that must be single-valued.
    If `inexact` gives a reason, the facts may hold although the claim does not fail. A problem
    that `is_optional` is a special case of the others, and only there for its examples.
    """

    parameters: tuple[Parameter, ...] = ()
    region: tuple[Boolean, ...] = ()
    vectors: tuple[str, ...] = ()
    values: tuple[str, ...] = ()
    facts: tuple[Fact, ...] = ()
    bounds: tuple[Bound, ...] = ()
    tables: tuple[Table, ...] = ()
    choices: tuple[tuple[tuple[Vector, Vector], ...], ...] = ()
    meanings: Mapping[Term, Vector | Form] = field(default_factory=dict)
    inexact: str = ""
    is_optional: bool = False
    failure: str = ""  # how the claim fails, if no denied fact says so

    @property
    def symbols(self) -> list[sympy.Symbol]:
        return [parameter.symbol for parameter in self.parameters]

    @property
    def is_numeric(self) -> bool:
        return all(parameter.value is not None for parameter in self.parameters)

    def inside(self, conditions: Sequence[Boolean]) -> Problem:
        return replace(self, region=(*self.region, *conditions))


class Square(NamedTuple):
    """weight · ‖vector‖²."""

    weight: Coefficient
    vector: Vector


class Instance(NamedTuple):
    """multiplier · (bound number `bound` at the combination `weights` of its pairs)."""

    multiplier: Coefficient
    bound: int
    weights: tuple[Coefficient, ...]


class NullTerm(NamedTuple):
    """⟨vector, partner⟩, which is 0 because the terms of `proof` add up to −‖vector‖².

    It is needed where the facts force a vector to zero, as when a Lipschitz constant equals the
    modulus of strong monotonicity. Multipliers alone would have to be infinite there.
    """

    vector: Vector
    partner: Vector
    proof: Certificate


@dataclass(frozen=True)
class Certificate:
    """Where `condition` holds, the weighted facts and all the other terms add up to zero.

    `multipliers` go by the facts' numbers. No term is negative, and the constant or the term of a
    strict fact is positive. So the facts cannot all hold.
    """

    multipliers: Mapping[int, Coefficient]
    squares: tuple[Square, ...]
    constant: Coefficient
    instances: tuple[Instance, ...] = ()
    condition: Boolean = sympy.true
    null_terms: tuple[NullTerm, ...] = ()

    def signed_weights(self, problem: Problem) -> Iterator[Coefficient]:
        """Those that must not be negative."""
        for index, weight in self.multipliers.items():
            if problem.facts[index].relation is not Relation.ZERO:
                yield weight
        yield from (term[0] for term in (*self.squares, *self.instances))
        yield self.constant

    def coefficients(self) -> Iterator[Coefficient]:
        """All but those in the proofs of the null terms."""
        yield from (*self.multipliers.values(), self.constant)
        for weight, vector in self.squares:
            yield from (weight, *vector.weights.values())
        for multiplier, _, weights in self.instances:
            yield from (multiplier, *weights)
        for vector, partner, _ in self.null_terms:
            yield from (*vector.weights.values(), *partner.weights.values())


@dataclass(frozen=True)
class Proof:
    """A problem with certificates, already checked, whose conditions cover its region."""

    problem: Problem
    certificates: tuple[Certificate, ...]


@dataclass(frozen=True)
class Example:
    """Rational values for a problem's unknowns; those left out are zero.

    The vectors are written in an orthogonal basis, whose k-th element has the squared length
    `squared_lengths[k]`. So a rational Gram matrix needs no irrational entry.
    """

    squared_lengths: tuple[Coefficient, ...]
    vectors: Mapping[int, Vector]
    values: Mapping[int, Coefficient]

    @property
    def dim(self) -> int:
        return len(self.squared_lengths)
