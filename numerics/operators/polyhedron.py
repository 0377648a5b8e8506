"""A monotone linear map plus the normal cone of an intersection of halfspaces and hyperplanes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from numerics.arithmetic import Arithmetic, Scalar, Vector, rounding
from numerics.equations.roots import NoClosedFormError
from numerics.operators.constrained import LinearOnAffine
from numerics.operators.linear import Linear
from numerics.sets import Affine, Box, EmptySetError, Halfspace, Hyperplane

MAX_ACTIVE = 8
"""The work doubles with each halfspace that the resolvent lies on."""


@dataclass(frozen=True, eq=False)
class LinearOnPolyhedron:
    """L + N_polyhedron, by Seidel's recursion.

    If the resolvent for the earlier halfspaces breaks the next one, then the resolvent for all of
    them lies on that one's boundary.
    """

    linear: Linear
    planes: Sequence[Hyperplane]
    halfspaces: Sequence[Halfspace]

    @property
    def arithmetic(self) -> Arithmetic:
        return self.linear.arithmetic

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        try:
            return self._on(self.planes, len(self.halfspaces), x, step)
        except EmptySetError:
            raise EmptySetError("the sets of the normal cones have no point in common") from None

    def _on(
        self, held: Sequence[Hyperplane | Halfspace], count: int, x: Vector, step: Scalar
    ) -> Vector:
        """The resolvent with equality in `held`, for the first `count` halfspaces."""
        if len(held) > len(self.planes) + MAX_ACTIVE:
            raise NoClosedFormError(
                f"more than {MAX_ACTIVE} halfspaces meet in a point, which is too many for this "
                "solver; numerics.solve_two_polyhedra takes large polyhedra"
            )
        normals, offsets = [each.normal for each in held], [each.offset for each in held]
        flat = Affine(self.arithmetic, normals, offsets)
        u = LinearOnAffine(self.linear, flat).resolvent(x, step)
        for index, halfspace in enumerate(self.halfspaces[:count]):
            if self._breaks(u, halfspace, x):
                u = self._on([*held, halfspace], index, x, step)
        return u

    def _breaks(self, u: Vector, halfspace: Halfspace, x: Vector) -> bool:
        """By more than rounding, which would otherwise empty a polyhedron with no interior."""
        norm, slack = self.arithmetic.norm, 1000 * rounding(self.arithmetic)
        if slack:
            slack *= (norm(u) + norm(x)) * norm(halfspace.normal)
        return bool(self.arithmetic.inner(u, halfspace.normal) - halfspace.offset > slack)


def sides(box: Box) -> Iterator[Halfspace]:
    """The halfspaces whose intersection is the box."""
    for sign, bounds in ((-1, box.lower), (1, box.upper)):
        for place, bound in enumerate(bounds):
            if bound is not None:
                normal = [sign * (i == place) for i in range(len(bounds))]
                yield Halfspace(box.arithmetic, normal, sign * bound)
