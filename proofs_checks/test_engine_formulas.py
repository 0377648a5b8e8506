"""The closed forms that the solvers and the provers run, proved against x ∈ u + t·Au.

Each definition is made of linear maps, normal cones and arbitrary monotone operators. None uses
P or a concrete J, which the provers would compute with the very code that is under test.
"""

from dataclasses import fields

import pytest

import numerics as n
import verify

SKEW = ["a >= 0", "g >= 0", "S^2 = -g*Id"]


def formula(build, definition, scalars="", vectors="", assume=(), *, kind="operator", **keys):
    """`build` takes an arithmetic and the declared names, and returns the operator."""
    table = {
        "dim": "any",
        "scalars": [*scalars.split(), "t"],
        "vectors": vectors.split(),
        "assume": [*assume, "t > 0"],
        kind: f"t*({definition})",
    }
    return build, table | keys


def with_skew(kind, first, second, assume):
    """a·Id + b·S on a set that is given by a vector and a number."""

    def build(space, a, b, g, S, **data):
        domain = kind(space, data[first], data[second])
        return n.constrained(n.ScaledRotation(space, a, b, S, g), domain)

    definition = f"a*Id + b*S + N({kind.__name__.lower()}({first}, {second}))"
    return formula(build, definition, f"a b g {second}", first, [*SKEW, assume], skew=["S"])


def with_matrix(rows, domain, cones):
    def build(space):
        return n.constrained(n.Matrix(space, rows), domain(space))

    return formula(build, f"{rows} + {cones}", dim=len(rows))


FORMULAS = {
    "ball": formula(
        lambda space, c, r: n.NormalCone(n.Ball(space, c, r)), "N(ball(c, r))", "r", "c", ["r >= 0"]
    ),
    "halfspace": formula(
        lambda space, w, e: n.NormalCone(n.Halfspace(space, w, e)),
        "N(halfspace(w, e))", "e", "w", ["w != 0 or e >= 0"],
    ),
    "hyperplane": formula(
        lambda space, w, e: n.NormalCone(n.Hyperplane(space, w, e)),
        "N(hyperplane(w, e))", "e", "w", ["w != 0 or e = 0"],
    ),
    "box": formula(
        lambda space, p, q: n.NormalCone(n.Box(space, space.entries(p), space.entries(q))),
        "N(box(p, q))", "", "p q", ["p[1] <= q[1]", "p[2] <= q[2]"], dim=2,
    ),
    "orthant": formula(
        lambda space: n.NormalCone(n.orthant(space, 3)),
        "N(box([0, 0, 0], [inf, inf, inf]))", dim=3,
    ),
    "affine set": formula(
        lambda space, v, w, d, e: n.NormalCone(n.Affine(space, [v, w], [d, e])),
        "N(hyperplane(v, d)) + N(hyperplane(w, e))", "d e", "v w",
        ["inner(v, w)^2 < norm(v)^2*norm(w)^2"],
    ),
    "multiple of Id": formula(
        lambda space, a: n.ScaledIdentity(space, a), "a*Id", "a", "", ["a >= 0"]
    ),
    "skew map": formula(
        lambda space, a, b, g, S: n.ScaledRotation(space, a, b, S, g),
        "a*Id + b*S", "a b g", "", SKEW, skew=["S"],
    ),
    "rotation": formula(n.rotation, "rotation(theta)", "theta", "", ["cos(theta) >= 0"], dim=2),
    "matrix": formula(
        lambda space, a, b, c, d: n.Matrix(space, [[a, b], [c, d]]),
        "[[a, b], [c, d]]", "a b c d", "", ["a >= 0", "d >= 0", "4*a*d >= (b + c)^2"], dim=2,
    ),
    "skew map on a ball": with_skew(n.Ball, "c", "r", "r >= 0"),
    "skew map on a halfspace": with_skew(n.Halfspace, "w", "e", "w != 0"),
    "skew map on a hyperplane": with_skew(n.Hyperplane, "w", "e", "w != 0"),
    "matrix on a halfspace": with_matrix(
        [[1, 3], [-1, 2]], lambda space: n.Halfspace(space, [1, 2], 3), "N(halfspace([1, 2], 3))"
    ),
    "matrix on a box": with_matrix(
        [[1, 3], [-1, 2]], lambda space: n.Box(space, [0, -1], [1, 2]), "N(box([0, -1], [1, 2]))"
    ),
    "matrix on an affine set": with_matrix(
        [[1, 3, 0], [-1, 2, 1], [0, -1, 0]],
        lambda space: n.Affine(space, [[1, 2, 0], [1, 0, -1]], [3, 1]),
        "N(hyperplane([1, 2, 0], 3)) + N(hyperplane([1, 0, -1], 1))",
    ),
    # The inverse of A(· − c) is A⁻¹ + c.
    "shift": formula(lambda _, A, c: n.Shifted(A, c), "inv(inv(A) + c)", "", "c", monotone=["A"]),
    "tilt": formula(lambda _, A, c: n.Tilted(A, c), "A + c", "", "c", monotone=["A"]),
    "scale": formula(lambda _, A, a: n.Scaled(A, a), "a*A", "a", "", ["a > 0"], monotone=["A"]),
    "plus Id": formula(
        lambda _, A, a: n.PlusIdentity(A, a), "a*Id + A", "a", "", ["a >= 0"], monotone=["A"]
    ),
    "inverse": formula(lambda _, A: n.Inverse(A), "inv(A)", monotone=["A"]),
    "mirror": formula(
        lambda space, c, w, e: n.Mirrored(n.Tilted(n.NormalCone(n.Halfspace(space, w, e)), c)),
        "N(halfspace(-w, e)) - c", "e", "c w", ["w != 0"],
    ),
    "cubed norm": formula(n.CubedNorm, "norm(x)^3/3", kind="function"),
}  # fmt: skip


def verdict(build, table):
    def code(arithmetic, x, t, **names):
        return build(arithmetic, **names).resolvent(x, t)

    return verify.check(verify.claim_from_code(code, **table), timeout=300).verdict


@pytest.mark.parametrize("name", FORMULAS)
def test_the_code_that_runs_is_proved(name):
    assert verdict(*FORMULAS[name]) == "proved"


class ForgetsTheCentre(n.Ball):
    def project(self, x):
        return n.Ball(self.arithmetic, 0 * self.centre, self.radius).project(x)


class ForgetsToNormalise(n.Hyperplane):
    def project(self, x):
        return x - (self.arithmetic.inner(x, self.normal) - self.offset) * self.normal


class TurnsTheWrongWay(n.ScaledRotation):
    def resolvent(self, x, step=1):
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        return n.ScaledRotation(**data | {"beta": -self.beta}).resolvent(x, step)


class IgnoresTheStep(n.Tilted):
    def resolvent(self, x, step=1):
        return self.operator.resolvent(x - self.by, step)


NEAR_MISSES = {
    "ball": lambda space, c, r: n.NormalCone(ForgetsTheCentre(space, c, r)),
    "hyperplane": lambda space, w, e: n.NormalCone(ForgetsToNormalise(space, w, e)),
    "skew map": lambda space, a, b, g, S: TurnsTheWrongWay(space, a, b, S, g),
    "skew map on a halfspace": lambda space, a, b, g, S, w, e: n.constrained(
        TurnsTheWrongWay(space, a, b, S, g), n.Halfspace(space, w, e)
    ),
    "tilt": lambda _, A, c: IgnoresTheStep(A, c),
}


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_is_refuted(name):
    assert verdict(NEAR_MISSES[name], FORMULAS[name][1]) == "refuted"
