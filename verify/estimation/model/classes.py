"""The classes of functions and operators: their inequalities, and the theorems that extend a table.

Every property of an operator says that ⟨αΔx + βΔu, γΔx + δΔu⟩ ≥ 0 between two points of its graph.
If Δu were a complex multiple of Δx, that would be a disc or a half-plane, and it is known by the
interval of real slopes that it holds.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import combinations, combinations_with_replacement, permutations, product
from typing import NamedTuple

from flint import fmpq

from verify.estimation.model.branch import Branch, Impossible
from verify.language.registry import PROPERTIES
from verify.semantics.errors import Unsupported
from verify.semidefinite.coefficients import ONE, ZERO, Coefficient
from verify.semidefinite.forms import Vector, constant, inner, square
from verify.semidefinite.problem import Bound, Fact, Kind, Origin, Relation, Row, Sector, Table

Factor = tuple[Coefficient, Coefficient]  # the weights of Δx and Δu

_LINEAR = (Kind.LINEAR, Kind.SKEW)
_WIDTH = fmpq(64)  # of the disc that stands in for a half-plane


class Narrowing(Enum):
    """A smaller class that has an extension theorem, to be used where the true one has none."""

    DISC = auto()  # the largest disc inside all the sectors
    ROTATION = auto()  # the least slope times Id, plus a skew map and a constant
    SPIRAL = auto()  # the same with the middle slope
    SMOOTH = auto()  # every function and monotone operator has one value, and so has a sum


class Slopes(NamedTuple):
    """A sector with its interval. None is no bound."""

    sector: Sector
    low: Coefficient
    high: Coefficient


def factors(head: str, bound: Coefficient) -> tuple[Factor, ...]:
    """Those of a property with this constant."""
    if (weights := PROPERTIES[head].factors) is None:
        raise Unsupported(f"no rule is known for `{head}`")
    return tuple((ONE * a, ONE * b) for a, b in weights(bound))


def sector_of(name: str, first: Factor, second: Factor) -> Sector:
    (a, b), (c, d) = first, second
    return Sector(name, a * c, a * d + b * c, b * d)


@dataclass
class Member:
    """A declared name: what is assumed of it, and the points at which it was met.

    `low` and `high` bound its slopes, or are None. For a function they are μ and L. `symmetry`
    is 1 if K* = K and −1 if K* = −K. `limits` bound the norm of each "image" or "point".
    """

    name: str
    kind: Kind
    branch: Branch
    low: Coefficient = None
    high: Coefficient = None
    symmetry: int = 0
    slopes: list[Slopes] = field(default_factory=list)
    exteriors: list[Sector] = field(default_factory=list)  # those that hold no interval
    limits: dict[str, Coefficient] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    adjoint_rows: list[Row] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.symmetry = -1 if self.kind is Kind.SKEW else 0
        if self.kind in (Kind.FUNCTION, Kind.SET, Kind.MONOTONE):
            self.restrict("monotone", *factors("strongly_monotone", ZERO))

    @property
    def is_linear(self) -> bool:
        return self.kind in _LINEAR

    @property
    def is_function(self) -> bool:
        return self.kind in (Kind.FUNCTION, Kind.SET)

    @property
    def is_continuous(self) -> bool:
        return self.is_linear or (self.low is not None and self.high is not None)

    @property
    def is_single_valued(self) -> bool:
        """Whether it has exactly one value at every point."""
        if self.kind is Kind.MONOTONE:
            return any(None not in (s.low, s.high) for s in self.slopes)
        return self.kind is Kind.MAP or self.is_continuous

    @property
    def is_total(self) -> bool:
        return self.is_single_valued or "image" in self.limits

    def restrict(self, name: str, first: Factor, second: Factor) -> None:
        sector, holds = sector_of(name, first, second), self.branch.holds
        # A half-plane bounds the slopes from above only for a map: the cone of a point is in it.
        is_map = self.kind is Kind.MAP or self.is_linear
        if holds(sector.changes, "<"):
            ends = [-a / b for a, b in (first, second)]
            low, high = ends if holds(ends[1] - ends[0], ">=") else ends[::-1]
        elif holds(sector.changes, ">") or holds(sector.mixed, "==" if is_map else "<="):
            self.exteriors.append(sector)
            return
        else:
            end = -sector.steps / sector.mixed
            low, high = (end, None) if holds(sector.mixed, ">") else (None, end)
        self.slopes.append(Slopes(sector, low, high))
        if low is not None and (self.low is None or not holds(self.low - low, ">=")):
            self.low = low
        if high is not None and (self.high is None or not holds(high - self.high, ">=")):
            self.high = high
        if self.low is not None and self.high is not None:
            self.branch.require(self.high - self.low, ">=")

    def limit(self, part: str, bound: Coefficient) -> None:
        self.branch.require(bound, ">=")
        if part not in self.limits or self.branch.holds(self.limits[part] - bound, ">="):
            self.limits[part] = bound

    def smooth(self) -> None:
        if self.kind in (Kind.FUNCTION, Kind.MONOTONE) and not self.is_single_valued:
            self.restrict("made smooth", (-self.low, ONE), (self.low + _WIDTH, -ONE))

    def check(self) -> None:
        """Drop the case if the class is empty, in a space that is not {0}."""
        if self.symmetry < 0:
            self.branch.require(-(self.low or ZERO), ">=")
            self.branch.require(self.high or ZERO, ">=")
        if "image" in self.limits:
            self.branch.require(self.low, "<=")
        if "point" in self.limits and self.is_total:
            raise Impossible

    def is_quadratic(self) -> bool:
        return (
            self.is_function
            and self.high is not None
            and self.branch.holds(self.high - self.low, "<=")
        )


class Interpolation(NamedTuple):
    table: Table
    facts: list[Fact]
    bounds: list[Bound]


def interpolation(member: Member, narrowing: Narrowing | None) -> Interpolation:
    """All that the class says of the rows."""
    if member.is_function:
        return _function(member)
    sectors, theorem = _sectors(member, narrowing)
    name, rows, adjoint = member.name, member.rows, member.adjoint_rows
    discs = [s.sector for s in member.slopes if None not in (s.low, s.high)]
    if member.is_linear:
        facts, bounds, theorem = _linear(member, sectors, theorem)
        pairs = [(row.point, row.image) for row in rows]
    else:
        facts, bounds = list(_between_rows(member, sectors)), []
        pairs = [_difference(row, rows[0]) for row in rows[1:]]
    if narrowing in (Narrowing.ROTATION, Narrowing.SPIRAL) and discs and not theorem:
        slope = member.low if narrowing is Narrowing.ROTATION else (member.low + member.high) / 2
        pairs += [(row.point, row.point * (2 * slope) - row.image) for row in adjoint]
        turns = [Row(step, change - step * slope) for step, change in pairs]
        facts += _adjoint_facts(name, turns, turns, -1)
        bounds = [Bound(disc, tuple(pairs), Origin(disc.name, name)) for disc in discs if pairs]
        theorem = "" if member.exteriors or member.symmetry else _AFFINE
    most_rows = 2 if discs and not adjoint and not member.symmetry else 1
    if member.exteriors:  # One alone holds a multiple of Id, on its edge.
        is_alone = sectors == member.exteriors[:1] and not member.symmetry
        most_rows = int(is_alone and member.branch.knows(sectors[0].changes, ">"))
    known = {"mu": member.low, "L": member.high, "symmetry": fmpq(member.symmetry)}
    constants = {key: value for key, value in known.items() if value is not None}
    table = Table(
        name,
        member.kind,
        tuple(rows),
        tuple(sectors),
        constants,
        tuple(adjoint),
        theorem,
        most_rows,
    )
    return Interpolation(table, facts, bounds)


def _between_rows(member: Member, sectors: Sequence[Sector]) -> Iterator[Fact]:
    for sector, (i, j) in product(sectors, combinations(range(len(member.rows)), 2)):
        form = sector.form(*_difference(member.rows[i], member.rows[j]))
        yield Fact(form, Relation.NONNEGATIVE, Origin(sector.name, member.name, (i, j)))


def _sectors(member: Member, narrowing: Narrowing | None) -> tuple[list[Sector], str]:
    """The sectors that matter, and the theorem that extends a table of a nonlinear operator."""
    low, high, knows = member.low, member.high, member.branch.knows

    def same(one: Coefficient | None, other: Coefficient | None) -> bool:
        return one is other if one is None or other is None else knows(one - other, "==")

    chosen = [s.sector for s in member.slopes if same(s.low, low) and same(s.high, high)][:1]
    if narrowing is Narrowing.DISC and member.is_linear and (low is None) != (high is None):
        low, high, chosen = (high - _WIDTH, high, []) if low is None else (low, low + _WIDTH, [])
    has_real_slopes = member.symmetry > 0 or (narrowing is Narrowing.DISC and not member.symmetry)
    if not chosen and None not in (low, high) and has_real_slopes:
        chosen = [sector_of("slopes between two bounds", (-low, ONE), (high, -ONE))]
    if member.exteriors or (member.slopes and not chosen):
        return [*(chosen or (s.sector for s in member.slopes)), *member.exteriors], ""
    return chosen, _ANY if not chosen else _MINTY if None in (low, high) else _KIRSZBRAUN


def _function(member: Member) -> Interpolation:
    name, rows, mu, smoothness = member.name, member.rows, member.low, member.high
    is_curved = smoothness is not None and not member.is_quadratic()
    words = ["smooth"] * is_curved + ["strongly"] * bool(mu) + ["convex"]
    rule = "normal cone" if member.kind is Kind.SET else " ".join(words)
    facts = []
    for (i, at), (j, base) in permutations(enumerate(rows), 2):
        step, change = _difference(at, base)
        form = at.value - base.value - inner(base.image, step) - square(step) * (mu / 2)
        if is_curved:
            form -= square(change - step * mu) * (ONE / (2 * (smoothness - mu)))
        facts.append(Fact(form, Relation.NONNEGATIVE, Origin(rule, name, (i, j))))
    for (part, bound), (i, row) in product(member.limits.items(), enumerate(rows)):
        form = constant(bound**2) - square(getattr(row, part))
        facts.append(Fact(form, Relation.NONNEGATIVE, Origin(f"bounded {part}", name, (i,))))
    constants = {"mu": mu, "L": smoothness, **member.limits}
    table = Table(
        name,
        member.kind,
        tuple(rows),
        constants={key: value for key, value in constants.items() if value is not None},
        theorem=_HULL if member.kind is Kind.SET else _ENVELOPE if smoothness is None else _SMOOTH,
    )
    return Interpolation(table, facts, [])


def _linear(
    member: Member, sectors: list[Sector], theorem: str
) -> tuple[list[Fact], list[Bound], str]:
    name, rows, adjoint = member.name, member.rows, member.adjoint_rows
    facts = list(_adjoint_facts(name, rows, rows if member.symmetry else adjoint, member.symmetry))
    bounds = [
        Bound(sector, tuple((row.point, row.image) for row in side), Origin(sector.name, subject))
        for subject, side in ((name, rows), (f"adjoint({name})", adjoint))
        # The outside of a disc need not pass to the adjoint.
        for sector in (s for s in sectors if side is rows or s not in member.exteriors)
        if side
    ]
    if member.symmetry < 0 and not member.exteriors:
        theorem = _PARROTT if any(None not in (s.low, s.high) for s in member.slopes) else _BASIS
    elif theorem == _MINTY:
        theorem = "" if adjoint or member.symmetry else _BASIS
    elif theorem:
        theorem = _PARROTT if sectors else _BASIS
    return facts, bounds, theorem


def _adjoint_facts(
    name: str, rows: Sequence[Row], others: Sequence[Row], symmetry: int
) -> Iterator[Fact]:
    """⟨Kx, y⟩ = ⟨x, K*y⟩. With a symmetry, `others` are rows of K again."""
    rule = {0: "adjoint", 1: "symmetric", -1: "skew"}[symmetry]
    indices = range(len(rows))
    pairs = product(indices, range(len(others)))
    for i, j in combinations_with_replacement(indices, 2) if symmetry else pairs:
        mine, other = rows[i], others[j]
        form = inner(mine.image, other.point) - inner(mine.point, other.image) * fmpq(symmetry or 1)
        yield Fact(form, Relation.ZERO, Origin(rule, name, (i, j)))


def _difference(row: Row, other: Row) -> tuple[Vector, Vector]:
    return row.point - other.point, row.image - other.image


_ANY = "any values will do at the other points"
_MINTY = "a finite monotone graph has a maximally monotone extension that is defined everywhere"
_KIRSZBRAUN = "the Kirszbraun–Valentine theorem extends it to the whole space"
_ENVELOPE = "the largest of the lower bounds that the rows give is such a function"
_SMOOTH = "the interpolation theorem of Taylor, Hendrickx and Glineur gives such a function"
_HULL = "the convex hull of the points is such a set"
_BASIS = "a linear map on a subspace extends to the whole space"
_PARROTT = "Parrott's theorem extends it to a linear map with the same bounds"
_AFFINE = "Parrott's theorem extends it to a multiple of Id plus a skew map and a constant"
