"""A monotone linear map plus the normal cone of a set."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from numerics.arithmetic import Arithmetic, Scalar, Vector
from numerics.equations.linear import Rows, dot, solve_in
from numerics.operators.base import NormalCone, Operator
from numerics.operators.calculus import PlusIdentity
from numerics.operators.linear import Linear, Matrix, ScaledIdentity, ScaledRotation, matrix_of
from numerics.operators.sums import PlusBall, PlusMap
from numerics.sets import Affine, Ball, Box, ConvexSet, Halfspace, Hyperplane

Map = TypeVar("Map", bound=Linear)
Set = TypeVar("Set", bound=ConvexSet)


def constrained(linear: Linear, domain: ConvexSet) -> Operator:
    """The operator L + N_C, for a monotone linear map L and a closed convex set C.

    Its resolvent has a closed form or comes from finite pivoting, except for a matrix on a ball,
    where one multiplier is found numerically.

    Parameters
    ----------
    linear : ScaledIdentity, ScaledRotation or Matrix
        L.
    domain : Ball, Halfspace, Hyperplane, Box or Affine
        C, in the same arithmetic.

    Returns
    -------
    Operator
        The sum.

    Examples
    --------
    >>> import numerics
    >>> arithmetic = numerics.Float64()
    >>> turn = numerics.Matrix(arithmetic, [[0, -1], [1, 0]])
    >>> operator = numerics.constrained(turn, numerics.orthant(arithmetic, 2))
    >>> operator.resolvent(arithmetic.vector([2, 0]))
    array([2., 0.])
    """
    if isinstance(linear, ScaledIdentity):
        return PlusIdentity(NormalCone(domain), linear.alpha)
    match domain:
        case Ball():
            if isinstance(linear, ScaledRotation):
                return RotationOnBall(linear, domain)
            return NormalCone(domain) if domain.radius == 0 else PlusBall(linear, domain)
        case Halfspace():
            return LinearOnHalfspace(linear, domain)
        case Hyperplane():
            return constrained(linear, Affine(domain.arithmetic, [domain.normal], [domain.offset]))
        case Affine():
            return LinearOnAffine(linear, domain)
        case Box():
            if isinstance(linear, ScaledRotation):
                rows = matrix_of(domain.arithmetic, linear.apply, len(domain.lower))
                linear = Matrix(domain.arithmetic, rows)
            return MatrixOnBox(linear, domain)
    return PlusMap(NormalCone(domain), linear.apply)  # It needs only the projection.


@dataclass(frozen=True, eq=False)
class _Constrained(Generic[Map, Set]):
    linear: Map
    set: Set

    @property
    def arithmetic(self) -> Arithmetic:
        return self.set.arithmetic


class RotationOnBall(_Constrained[ScaledRotation, Ball]):
    """α·Id + β·S + N_ball: Proposition 2.10, for any centre and radius."""

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        linear, centre, radius = self.linear, self.set.centre, self.set.radius
        y = x - centre - step * linear.apply(centre)
        square = self.arithmetic.inner(y, y)
        stretch, turn = radius * (1 + step * linear.alpha), radius * step * linear.beta
        if square <= stretch * stretch + turn * turn * linear.gamma:
            return centre + linear.resolvent(y, step)
        root = self.arithmetic.sqrt(square - turn * turn * linear.gamma)
        return centre + (radius / square) * (root * y - turn * linear.skew(y))


class LinearOnHalfspace(_Constrained[Linear, Halfspace]):
    """L + N_halfspace: u = J_L(x − μ·normal), for the least μ ≥ 0 that brings u into the set."""

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        inner, normal = self.arithmetic.inner, self.set.normal
        free = self.linear.resolvent(x, step)
        excess = inner(free, normal) - self.set.offset
        if excess <= 0:
            return free
        push = self.linear.resolvent(normal, step)
        return free - (excess / inner(push, normal)) * push


class LinearOnAffine(_Constrained[Linear, Affine]):
    """L + N_affine: u = J_L(x − Σ μᵢ·normalᵢ), for the μ that meets the equations."""

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        inner, planes = self.arithmetic.inner, self.set.planes
        u = self.linear.resolvent(x, step)
        pushes = [self.linear.resolvent(plane.normal, step) for plane in planes]
        effects = [[inner(push, plane.normal) for push in pushes] for plane in planes]
        excesses = [inner(u, plane.normal) - plane.offset for plane in planes]
        for weight, push in zip(solve_in(self.arithmetic, effects, excesses), pushes, strict=True):
            u = u - weight * push
        return u


Face = tuple[int, ...]
"""For each entry: −1 at the lower bound, +1 at the upper bound, 0 free."""


class MatrixOnBox(_Constrained[Matrix, Box]):
    """M + N_box, by Murty's least-index pivoting, which ends since Id + M is a P-matrix."""

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        system, target = self.linear.system(step), self.arithmetic.entries(x)
        face: Face = (0,) * len(target)
        # Only rounding brings a face back, and then its point is right up to rounding.
        seen: set[Face] = set()
        while face not in seen:
            seen.add(face)
            u = self._point_on(face, system, list(target))
            face = self._next_face(face, u, system, list(target))
        return self.arithmetic.vector(u)

    def _point_on(self, face: Face, system: Rows, target: list[Scalar]) -> list[Scalar]:
        bounds = {-1: self.set.lower, 1: self.set.upper}
        u: dict[int, Scalar] = {i: bounds[side][i] for i, side in enumerate(face) if side}
        free = [i for i, side in enumerate(face) if not side]
        rows = [[system[i][j] for j in free] for i in free]
        rhs = [target[i] - sum(system[i][j] * bound for j, bound in u.items()) for i in free]
        u.update(zip(free, solve_in(self.arithmetic, rows, rhs), strict=True))
        return [u[i] for i in range(len(face))]

    def _next_face(self, face: Face, u: list[Scalar], system: Rows, target: list[Scalar]) -> Face:
        """Mend the first entry that breaks a bound or has a multiplier of the wrong sign."""
        for i, (low, high) in enumerate(zip(self.set.lower, self.set.upper, strict=True)):
            if face[i]:
                side = 0 if face[i] * (target[i] - dot(system[i], u)) < 0 else face[i]
            elif low is not None and u[i] < low:
                side = -1
            else:
                side = 1 if high is not None and u[i] > high else 0
            if side != face[i]:
                return (*face[:i], side, *face[i + 1 :])
        return face
