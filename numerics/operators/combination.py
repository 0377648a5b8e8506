"""An affine map plus multiples of nonlinear operators, and the best way to its resolvent."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

from numerics.arithmetic import Scalar, Vector, converted, rounding
from numerics.equations.roots import NoClosedFormError
from numerics.operators.base import NormalCone, NotMonotoneError, Operator
from numerics.operators.calculus import Inverse, Mirrored, PlusIdentity, Scaled, Shifted, Tilted
from numerics.operators.constrained import constrained
from numerics.operators.linear import Linear, ScaledIdentity
from numerics.operators.linear_algebra import LinearMap
from numerics.operators.polyhedron import MAX_ACTIVE, LinearOnPolyhedron, sides
from numerics.operators.sums import PlusBall, PlusMap, PlusPlane, domains_apart
from numerics.sets import Affine, Ball, Box, ConvexSet, Halfspace, Hyperplane

MAX_SEARCHES = 2
"""Searches for a multiplier run inside one another, and each makes a resolvent 20 times dearer."""


@dataclass(frozen=True, eq=False)
class NonlinearTerm:
    """weight·A, or weight·J_A if `resolved`. A projector is the resolvent of a normal cone."""

    weight: Scalar
    operator: Operator
    resolved: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "weight", converted(self.operator.arithmetic, self.weight))

    def as_operator(self) -> Operator:
        one = self.operator.arithmetic.number(1)
        inner = Inverse(PlusIdentity(self.operator, one)) if self.resolved else self.operator
        return Scaled(inner, self.weight)

    def apply(self, x: Vector) -> Vector:
        return self.weight * self.operator.resolvent(x)


@dataclass(frozen=True, eq=False)
class Combination:
    """linear + constant + Σ parts. Only the finished sum has to be monotone, as in Id − P_C."""

    linear: LinearMap
    constant: Vector | None = None
    parts: tuple[NonlinearTerm, ...] = ()

    def plus(self, other: "Combination") -> "Combination":
        constant = _add(self.constant, other.constant)
        return Combination(self.linear.plus(other.linear), constant, self.parts + other.parts)

    def scaled(self, factor: Scalar) -> "Combination":
        constant = None if self.constant is None else factor * self.constant
        parts = tuple(replace(part, weight=factor * part.weight) for part in self.parts)
        return Combination(self.linear.scaled(factor), constant, parts)

    def after(self, inner: "Combination") -> "Combination":
        """The composition: of affine maps, or of anything with a multiple of Id and a shift."""
        moved = None if inner.constant is None else self.linear.apply(inner.constant)
        affine = Combination(self.linear.after(inner.linear), _add(moved, self.constant))
        if not self.parts and (not inner.parts or self.linear.is_scalar):
            return replace(
                affine, parts=inner.scaled(self.linear.alpha).parts if inner.parts else ()
            )
        if not inner.parts and inner.linear.is_scalar and inner.linear.alpha != 0:
            return replace(affine, parts=tuple(_precomposed(part, inner) for part in self.parts))
        raise NoClosedFormError("this composition has no known resolvent, and need not be monotone")

    def inverse(self) -> "Combination":
        return self._affine_inverse() or self._only(self.operator(), resolved=False)

    def resolvent(self) -> "Combination":
        """J_A as an operator in its own right."""
        affine = self.plus(self._identity(1))._affine_inverse()
        return affine or self._only(self.operator(), resolved=True)

    def operator(self) -> Operator:
        """The sum as an operator, with a closed-form resolvent where one is known."""
        linear, parts = self.linear, []
        for part in self.parts:
            if part.weight > 0:
                parts.append(part)
            elif not part.resolved:
                raise NotMonotoneError("a set-valued operator needs a positive factor")
            elif part.weight < 0:  # −J_A = J_{A⁻¹} − Id
                linear = linear.plus(self._identity(1).linear.scaled(part.weight))
                parts.append(NonlinearTerm(-part.weight, Inverse(part.operator), resolved=True))
        total = _sum(linear.monotone(), parts)
        return total if self.constant is None else Tilted(total, self.constant)

    def _affine_inverse(self) -> "Combination | None":
        inverse = None if self.parts else self.linear.inverse()
        if inverse is None:
            return None
        return Combination(
            inverse, None if self.constant is None else -inverse.apply(self.constant)
        )

    def _identity(self, factor: int) -> "Combination":
        arithmetic = self.linear.arithmetic
        return Combination(LinearMap(arithmetic, self.linear.dim, arithmetic.number(factor)))

    def _only(self, operator: Operator, *, resolved: bool) -> "Combination":
        one = self.linear.arithmetic.number(1)
        part = NonlinearTerm(one, operator if resolved else Inverse(operator), resolved)
        return replace(self._identity(0), parts=(part,))


@dataclass(frozen=True, eq=False)
class _SumOfMaps:
    terms: tuple[NonlinearTerm | Linear, ...]

    def __call__(self, x: Vector) -> Vector:
        return reduce(_add, (term.apply(x) for term in self.terms))


def _add(left: Vector | None, right: Vector | None) -> Vector | None:
    return right if left is None else left if right is None else left + right


def _precomposed(part: NonlinearTerm, inner: Combination) -> NonlinearTerm:
    """The part taken at c·u + k, for c ≠ 0. The inverse of A(c·) is A⁻¹/c."""
    operator, weight = replace(part, weight=1).as_operator(), part.weight
    factor = inner.linear.alpha
    if inner.constant is not None:
        operator = Shifted(operator, -inner.constant)
    if factor < 0:
        operator, weight, factor = Mirrored(operator), -weight, -factor
    return NonlinearTerm(weight, Inverse(Scaled(Inverse(operator), 1 / factor)))


def _sum(linear: Linear, parts: Sequence[NonlinearTerm]) -> Operator:
    if len(parts) == 1 and isinstance(linear, ScaledIdentity):
        return PlusIdentity(parts[0].as_operator(), linear.alpha)
    maps: list[NonlinearTerm | Linear] = [part for part in parts if part.resolved]
    multivalued = [part for part in parts if not part.resolved]
    others = [part for part in multivalued if not isinstance(part.operator, NormalCone)]
    sets = _merged(
        [part.operator.set for part in multivalued if isinstance(part.operator, NormalCone)]
    )
    if len(others) > 1:
        raise NoClosedFormError("a sum of two inverses or general operators has no known resolvent")
    if len(sets) > 1 and not others:
        for each in sets:
            if isinstance(each, Ball) and each.radius == 0:
                return _cone_at(each, sets)
    total: Operator
    if not others:
        total, sets = _closed_form(linear, sets)
    elif isinstance(linear, ScaledIdentity):
        total = PlusIdentity(others[0].as_operator(), linear.alpha)
    else:
        total, maps = others[0].as_operator(), [*maps, linear]
    if sum(len(each.planes) if isinstance(each, Affine) else 1 for each in sets) > MAX_SEARCHES:
        raise NoClosedFormError(
            f"no resolvent is known for this sum: at most {MAX_SEARCHES} of its normal cones "
            "can be added numerically"
        )
    total = reduce(_restricted, sets, total)
    return PlusMap(total, _SumOfMaps(tuple(maps))) if maps else total


def _cone_at(point: Ball, sets: Sequence[ConvexSet]) -> Operator:
    """At one point the normal cone is the whole space, which absorbs every other term."""
    arithmetic, centre = point.arithmetic, point.centre
    for each in sets:
        miss = arithmetic.norm(each.project(centre) - centre)
        if miss > 64 * rounding(arithmetic) * arithmetic.norm(centre):
            raise domains_apart()
    return NormalCone(point)


def _closed_form(linear: Linear, sets: list[ConvexSet]) -> tuple[Operator, list[ConvexSet]]:
    """The linear map with as many normal cones as have a closed form, and the sets left over."""
    flat = [each for each in sets if isinstance(each, Halfspace | Affine | Box)]
    halfspaces = [each for each in flat if isinstance(each, Halfspace)]
    planes = [plane for each in flat if isinstance(each, Affine) for plane in each.planes]
    boxes = [each for each in flat if isinstance(each, Box)]
    is_large = any(len(box.lower) >= MAX_ACTIVE for box in boxes)
    if is_large or len(flat) < 2 or len(halfspaces) + len(planes) < 2:
        return (constrained(linear, sets[0]) if sets else linear), sets[1:]
    halfspaces += [side for box in boxes for side in sides(box)]
    others = [each for each in sets if each not in flat]
    return LinearOnPolyhedron(linear, planes, halfspaces), others


def _merged(sets: Sequence[ConvexSet]) -> list[ConvexSet]:
    """Intersect the boxes, and the hyperplanes; normal cones of polyhedra add up exactly."""
    boxes = [each for each in sets if isinstance(each, Box)]
    planes = [each for each in sets if isinstance(each, Hyperplane)]
    merged: list[ConvexSet] = [reduce(Box.intersection, boxes)] if boxes else []
    if planes:
        normals, offsets = [each.normal for each in planes], [each.offset for each in planes]
        merged.append(Affine(planes[0].arithmetic, normals, offsets))
    return merged + [each for each in sets if not isinstance(each, Box | Hyperplane)]


def _restricted(operator: Operator, domain: ConvexSet) -> Operator:
    match domain:
        case Ball():
            return PlusBall(operator, domain)
        case Halfspace():
            return PlusPlane(operator, domain)
        case Affine():
            return reduce(PlusPlane, domain.planes, operator)
        case Box():
            sum_of = "an inverse plus the normal cone of a box"
        case _:
            sum_of = f"this sum with the normal cone of a {type(domain).__name__.lower()}"
    raise NoClosedFormError(f"{sum_of} has no known resolvent")
