"""A claim made concrete: a dimension, and a family of operators for each abstract one."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from numerics.arithmetic import Coordinates, Scalar
from verify.language import nodes
from verify.language.claim import Claim, rewritten
from verify.language.nodes import condition, operator, scalar, vector
from verify.language.terms import Sort, Term, name, number, substitute
from verify.provers.setting import is_coordinate_free
from verify.semantics.errors import require_declarations

_DIMENSIONS_FOR_ANY: tuple[int, ...] = (1, 2, 3)
_MOST_MIXTURES = 24


class Slot(NamedTuple):
    """One real unknown: a scalar, or an entry of a vector."""

    name: str
    entry: int | None = None


Point: TypeAlias = Mapping[Slot, Scalar]


@dataclass(frozen=True, eq=False)
class Instance:
    """`claim` has a dimension and no operator names; `operators` says what stands for each."""

    original: Claim
    claim: Claim
    dim: int
    operators: Mapping[str, Term]

    @cached_property
    def slots(self) -> list[Slot]:
        entries = (Slot(v, index) for v in self.claim.all_vectors for index in range(self.dim))
        return [*map(Slot, self.claim.scalars), *entries]

    @property
    def whole(self) -> "Instance":
        """Itself, or for one of the `subspaces` the instance that has all the coordinates."""
        dim = self.original.dim or self.dim
        return self if dim == self.dim else _instance(self.original, dim, ())

    def values(self, point: Point) -> dict[str, Scalar | Coordinates]:
        vectors = {
            spelling: Coordinates(point[Slot(spelling, index)] for index in range(self.dim))
            for spelling in self.claim.all_vectors
        }
        return {**{s: point[Slot(s)] for s in self.claim.scalars}, **vectors}


class _Unknowns:
    """The new scalars of an instance. Their names have a space, which no declared name has."""

    def __init__(self, dim: int) -> None:
        self.dim = dim
        self.names: list[str] = []
        self.assumptions: list[Term] = []

    def real(self) -> Term:
        self.names.append(f"unknown {len(self.names)}")
        return name(self.names[-1], Sort.SCALAR)

    def nonnegative(self) -> Term:
        unknown = self.real()
        self.assumptions.append(condition("ge", unknown, number(0)))
        return unknown

    def vector(self) -> Term:
        return nodes.vector("vector", *(self.real() for _ in range(self.dim)))

    def matrix(self, diagonal: Term) -> Term:
        """A multiple of the identity plus any skew matrix."""
        rows = [[diagonal] * self.dim for _ in range(self.dim)]
        for i, j in itertools.combinations(range(self.dim), 2):
            rows[j][i] = self.real()
            rows[i][j] = scalar("neg", rows[j][i])
        return operator("matrix", *(nodes.vector("vector", *row) for row in rows))


def _linear(unknowns: _Unknowns) -> Term:
    if unknowns.dim == 2:
        return unknowns.matrix(unknowns.nonnegative())
    return operator("mul", unknowns.nonnegative(), operator("identity"))


def _affine(unknowns: _Unknowns) -> Term:
    return operator("add", _linear(unknowns), operator("constant", unknowns.vector()))


def _cone_of_a_point(unknowns: _Unknowns) -> Term:
    return operator("normal_cone", Term("ball", Sort.SET, (unknowns.vector(), number(0))))


def _cone_of_a_halfspace(unknowns: _Unknowns) -> Term:
    scaling = operator("mul", unknowns.nonnegative(), operator("identity"))
    normal = unknowns.vector()
    # With a zero normal the set may be empty, and its cone no maximally monotone operator.
    unknowns.assumptions.append(condition("ne", normal, vector("zero")))
    region = Term("halfspace", Sort.SET, (normal, unknowns.real()))
    return operator("add", scaling, operator("normal_cone", region))


Family: TypeAlias = Callable[[_Unknowns], Term]

# Linear maps of the plane, with their limit the cone of a point, attain every inequality between
# two points. The others break claims that hold only for linear operators.
_FAMILIES: tuple[Family, ...] = (_linear, _cone_of_a_point, _affine, _cone_of_a_halfspace)


def instances(claim: Claim) -> Iterator[Instance]:
    """The simplest first."""
    require_declarations(claim, "scalars", "vectors", "skew", "monotone")
    dims = _DIMENSIONS_FOR_ANY if claim.dim is None else (claim.dim,)
    if claim.dim is None and claim.skew:
        dims = (2, *dims[::2], 4)
    mixtures = itertools.product(_FAMILIES, repeat=len(claim.monotone))
    for place, families in enumerate(sorted(itertools.islice(mixtures, 256), key=_rank)):
        for dim in dims[:2] if place else dims:
            if place < _MOST_MIXTURES:
                yield _instance(claim, dim, families)


def subspaces(claim: Claim) -> Iterator[Instance]:
    """The claim in its first few coordinates, where a search costs far less than in many."""
    has_operators = claim.skew or claim.monotone
    is_large = (claim.dim or 0) > max(_DIMENSIONS_FOR_ANY)
    if is_large and not has_operators and is_coordinate_free(claim):
        yield from (_instance(claim, dim, ()) for dim in _DIMENSIONS_FOR_ANY)


def _rank(families: Sequence[Family]) -> int:
    return sum(map(_FAMILIES.index, families))


def _instance(claim: Claim, dim: int, families: Sequence[Family]) -> Instance:
    unknowns = _Unknowns(dim)
    operators = {spelling: unknowns.matrix(number(0)) for spelling in claim.skew}
    operators |= {s: family(unknowns) for s, family in zip(claim.monotone, families, strict=True)}
    concrete = rewritten(claim, lambda term: substitute(term, operators), skew=(), monotone=())
    concrete = replace(
        concrete,
        dim=dim,
        scalars=(*claim.scalars, *unknowns.names),
        assumptions=(*unknowns.assumptions, *concrete.assumptions),
    )
    return Instance(claim, concrete, dim, operators)
