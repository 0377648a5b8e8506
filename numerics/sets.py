"""Nonempty closed convex sets, each with its projection."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from numerics.arithmetic import Arithmetic, Scalar, Vector, adopt, converted, rounding
from numerics.errors import InputError


class EmptySetError(InputError):
    """The data describe no point."""


class ConvexSet(Protocol):
    """A nonempty closed convex set, known by its projection."""

    @property
    def arithmetic(self) -> Arithmetic: ...

    def project(self, x: Vector) -> Vector: ...


@dataclass(frozen=True, eq=False)
class Ball:
    """The closed ball {x : ‖x − centre‖ ≤ radius}.

    `project(x)` is x inside the ball, and centre + radius·(x − centre)/‖x − centre‖ outside.

    Parameters
    ----------
    arithmetic : Arithmetic
        The numbers in which the projection is computed.
    centre : vector
        A list of numbers, or a vector of the arithmetic.
    radius : number
        At least 0.

    Examples
    --------
    >>> import numerics
    >>> arithmetic = numerics.Float64()
    >>> numerics.Ball(arithmetic, [0, 0], 5).project(arithmetic.vector([6, 8]))
    array([3., 4.])
    """

    arithmetic: Arithmetic
    centre: Vector
    radius: Scalar

    def __post_init__(self) -> None:
        adopt(self, "centre", "radius")
        if self.radius < 0:
            raise EmptySetError("a ball with a negative radius is empty")

    def project(self, x: Vector) -> Vector:
        offset = x - self.centre
        distance = self.arithmetic.norm(offset)
        if distance <= self.radius:
            return x
        return self.centre + (self.radius / distance) * offset


@dataclass(frozen=True, eq=False)
class Halfspace:
    """The halfspace {x : ⟨x, normal⟩ ≤ offset}.

    `project(x)` is x − max(⟨x, normal⟩ − offset, 0)·normal/‖normal‖².

    Parameters
    ----------
    arithmetic : Arithmetic
        The numbers in which the projection is computed.
    normal : vector
        The outward normal, of any length. If it is zero, the set is the whole space.
    offset : number
        At least 0 if the normal is zero.

    Examples
    --------
    >>> import numerics
    >>> arithmetic = numerics.Float64()
    >>> numerics.Halfspace(arithmetic, [1, 1], 0).project(arithmetic.vector([3, 1]))
    array([ 1., -1.])
    """

    arithmetic: Arithmetic
    normal: Vector
    offset: Scalar

    def __post_init__(self) -> None:
        adopt(self, "normal", "offset")
        if self.arithmetic.inner(self.normal, self.normal) == 0 and self.offset < 0:
            raise EmptySetError("a halfspace with a zero normal and a negative offset is empty")

    def project(self, x: Vector) -> Vector:
        inner = self.arithmetic.inner
        excess = inner(x, self.normal) - self.offset
        if excess <= 0:
            return x
        return x - (excess / inner(self.normal, self.normal)) * self.normal


@dataclass(frozen=True, eq=False)
class Hyperplane:
    """The hyperplane {x : ⟨x, normal⟩ = offset}.

    `project(x)` is x − (⟨x, normal⟩ − offset)·normal/‖normal‖².

    Parameters
    ----------
    arithmetic : Arithmetic
        The numbers in which the projection is computed.
    normal : vector
        Of any length. If it is zero, the set is the whole space.
    offset : number
        0 if the normal is zero.

    Examples
    --------
    >>> import numerics
    >>> arithmetic = numerics.Float64()
    >>> numerics.Hyperplane(arithmetic, [1, 1], 2).project(arithmetic.vector([0, 0]))
    array([1., 1.])
    """

    arithmetic: Arithmetic
    normal: Vector
    offset: Scalar

    def __post_init__(self) -> None:
        adopt(self, "normal", "offset")
        if self.is_whole_space and self.offset != 0:
            raise EmptySetError("a hyperplane with a zero normal and a nonzero offset is empty")

    @property
    def is_whole_space(self) -> bool:
        return bool(self.arithmetic.inner(self.normal, self.normal) == 0)

    def project(self, x: Vector) -> Vector:
        if self.is_whole_space:
            return x
        inner = self.arithmetic.inner
        excess = inner(x, self.normal) - self.offset
        return x - (excess / inner(self.normal, self.normal)) * self.normal


@dataclass(frozen=True, eq=False)
class Box:
    """The box {x : lower ≤ x ≤ upper}, entry by entry.

    `project(x)` clips each entry to its bounds.

    Parameters
    ----------
    arithmetic : Arithmetic
        The numbers in which the projection is computed.
    lower, upper : sequence of numbers
        One bound for each entry. An infinite bound is None, or `inf` with its sign.

    Examples
    --------
    >>> import numerics
    >>> arithmetic = numerics.Float64()
    >>> numerics.Box(arithmetic, [0, 0], [1, None]).project(arithmetic.vector([2, 7]))
    array([1., 7.])
    """

    arithmetic: Arithmetic
    lower: Sequence[Scalar | None]
    upper: Sequence[Scalar | None]

    def __post_init__(self) -> None:
        if len(self.lower) != len(self.upper):
            raise InputError(
                f"a box has {len(self.lower)} lower bounds but {len(self.upper)} upper"
            )
        for side, infinity in (("lower", -math.inf), ("upper", math.inf)):
            bounds = tuple(self._bound(bound, infinity) for bound in getattr(self, side))
            object.__setattr__(self, side, bounds)
        for place, (low, high) in enumerate(zip(self.lower, self.upper, strict=True), start=1):
            if low is not None and high is not None and low > high:
                raise EmptySetError(f"the box is empty: lower bound {place} is above the upper one")

    def project(self, x: Vector) -> Vector:
        entries = zip(self.arithmetic.entries(x), self.lower, self.upper, strict=True)
        return self.arithmetic.vector([_clip(*entry) for entry in entries])

    def intersection(self, other: "Box") -> "Box":
        lower = [_tighter(max, *pair) for pair in zip(self.lower, other.lower, strict=True)]
        upper = [_tighter(min, *pair) for pair in zip(self.upper, other.upper, strict=True)]
        return Box(self.arithmetic, lower, upper)

    def _bound(self, bound: Scalar | None, infinity: float) -> Scalar | None:
        if isinstance(bound, float) and bound == -infinity:
            raise EmptySetError("a box with a lower bound of +inf or an upper one of −inf is empty")
        if bound is None or (isinstance(bound, float) and bound == infinity):
            return None
        return converted(self.arithmetic, bound)


def _tighter(choose: Callable[..., Scalar], *bounds: Scalar | None) -> Scalar | None:
    return choose((bound for bound in bounds if bound is not None), default=None)


def _clip(value: Scalar, low: Scalar | None, high: Scalar | None) -> Scalar:
    if low is not None and value < low:
        return low
    if high is not None and value > high:
        return high
    return value


def orthant(arithmetic: Arithmetic, dim: int) -> Box:
    """The nonnegative orthant {x : x ≥ 0}.

    Parameters
    ----------
    arithmetic : Arithmetic
        The numbers in which the projection is computed.
    dim : int
        The number of entries.

    Returns
    -------
    Box
        With lower bounds 0 and no upper bounds.

    Examples
    --------
    >>> import numerics
    >>> arithmetic = numerics.Float64()
    >>> numerics.orthant(arithmetic, 2).project(arithmetic.vector([-1, 2]))
    array([0., 2.])
    """
    return Box(arithmetic, (0,) * dim, (None,) * dim)


@dataclass(frozen=True, eq=False)
class Affine:
    """The affine set {x : ⟨x, normals[i]⟩ = offsets[i] for every i}.

    The equations are made orthogonal by Gram–Schmidt, and `project(x)` projects onto each in turn.

    Parameters
    ----------
    arithmetic : Arithmetic
        The numbers in which the projection is computed.
    normals : sequence of vectors
        They may depend on one another, so long as the equations do not contradict each other.
    offsets : sequence of numbers
        One for each normal.

    Examples
    --------
    >>> import numerics
    >>> arithmetic = numerics.Float64()
    >>> line = numerics.Affine(arithmetic, [[1, 0, 0], [1, 1, 0]], [1, 3])
    >>> line.project(arithmetic.vector([0, 0, 5]))
    array([1., 2., 5.])
    """

    arithmetic: Arithmetic
    normals: Sequence[Vector]
    offsets: Sequence[Scalar]
    planes: tuple[Hyperplane, ...] = field(init=False)
    """The same set, as an intersection of hyperplanes with orthogonal, nonzero normals."""

    def __post_init__(self) -> None:
        if len(self.normals) != len(self.offsets):
            raise InputError(f"{len(self.normals)} normals, but {len(self.offsets)} offsets")
        planes: list[Hyperplane] = []
        for equation in zip(self.normals, self.offsets, strict=True):
            normal, offset = (converted(self.arithmetic, part) for part in equation)
            if (plane := self._orthogonalised(normal, offset, planes)) is not None:
                planes.append(plane)
        object.__setattr__(self, "planes", tuple(planes))

    def project(self, x: Vector) -> Vector:
        for plane in self.planes:
            x = plane.project(x)
        return x

    def _orthogonalised(
        self, normal: Vector, offset: Scalar, planes: Sequence[Hyperplane]
    ) -> Hyperplane | None:
        """What an equation adds to the earlier ones, by Gram–Schmidt; None if it adds nothing."""
        inner = self.arithmetic.inner
        noise = (64 * len(self.normals) * rounding(self.arithmetic)) ** 2
        normal_size, offset_size = inner(normal, normal), offset * offset
        # Under rounding, one pass leaves a trace of the earlier normals and a second removes it.
        for plane in [*planes, *planes] if noise else planes:
            weight = inner(normal, plane.normal) / inner(plane.normal, plane.normal)
            normal, offset = normal - weight * plane.normal, offset - weight * plane.offset
            offset_size = offset_size + (weight * plane.offset) * (weight * plane.offset)
        if inner(normal, normal) > noise * normal_size:
            return Hyperplane(self.arithmetic, normal, offset)
        if offset * offset > noise * offset_size:
            raise EmptySetError("the affine set is empty: its equations contradict each other")
        return None
