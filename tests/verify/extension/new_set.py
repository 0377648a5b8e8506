"""The slab {x : |⟨x, u⟩| ≤ b}, which `test_extension.py` adds to a copy of the registry."""

from dataclasses import dataclass

from numerics.arithmetic import Arithmetic, Scalar, Vector, adopt
from numerics.sets import EmptySetError, Halfspace
from verify.language.nodes import condition, scalar
from verify.language.registry.sets import Constraint, NamedSet
from verify.language.terms import Sort, number


@dataclass(frozen=True, eq=False)
class Slab:
    arithmetic: Arithmetic
    normal: Vector
    width: Scalar

    def __post_init__(self):
        adopt(self, "normal", "width")
        if self.width < 0:
            raise EmptySetError("a slab with a negative width is empty")

    def project(self, x):
        for normal in (self.normal, -self.normal):
            x = Halfspace(self.arithmetic, normal, self.width).project(x)
        return x


def constraints(m, x, u, b):
    yield Constraint(m.inner(x, u), "le", b, u)
    yield Constraint(m.inner(x, u), "ge", -b, -u)


ENTRY = NamedSet(
    name="slab",
    parameters={"u": Sort.VECTOR, "b": Sort.SCALAR},
    region=Slab,
    condition=lambda x, u, b: condition("le", scalar("abs", scalar("inner", x, u)), b),
    nonempty=lambda u, b: condition("le", number(0), b),
    constraints=constraints,
)
