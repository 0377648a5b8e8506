"""u ↦ ‖u‖·u, the gradient of ‖u‖³/3: uniformly monotone, but not strongly."""

from dataclasses import dataclass

from numerics.arithmetic import Arithmetic, Scalar, Vector
from numerics.equations.roots import floating, increasing_root
from numerics.sets import ConvexSet


@dataclass(frozen=True, eq=False)
class CubedNorm:
    """The gradient of ‖u‖³/3."""

    arithmetic: Arithmetic

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        return 2 * x / (1 + self.arithmetic.sqrt(1 + 4 * step * self.arithmetic.norm(x)))


@dataclass(frozen=True, eq=False)
class ConstrainedCubedNorm:
    """The gradient of ‖u‖³/3 plus N_C: u = P_C(x/s), with s = 1 + ‖u‖ found numerically."""

    set: ConvexSet

    @property
    def arithmetic(self) -> Arithmetic:
        return self.set.arithmetic

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        arithmetic = floating(self.arithmetic, "the gradient of ‖u‖³/3 plus a normal cone")

        def excess(shrink: Scalar) -> Scalar:
            return shrink - 1 - step * arithmetic.norm(self.set.project(x / shrink))

        # ‖P_C(x/s)‖ does not grow with s, so its value at 1 bounds the root.
        one = arithmetic.number(1)
        return self.set.project(x / increasing_root(arithmetic, excess, one, one - excess(one)))
