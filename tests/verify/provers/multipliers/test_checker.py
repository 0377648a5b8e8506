"""The checker accepts a proof written by hand, and nothing that is a little less than one."""

from dataclasses import replace

import pytest
import sympy
from sympy import Matrix, S

from verify.provers.multipliers.certificate import Certificate, NullTerm, Square
from verify.provers.multipliers.checker import certifies

t = sympy.Symbol("t")

# Over the basis (p, q): ‖p + tq‖² − ‖p‖² = 2t⟨p, q⟩ + t²‖q‖².
MONOTONE = Matrix([[0, S.Half], [S.Half, 0]])
GOAL = Matrix([[0, t], [t, t**2]])
PROOF = Certificate(sympy.true, (2 * t,), (Square(t**2, (S.Zero, S.One)),))


def test_accepts_a_valid_certificate():
    assert certifies([PROOF], GOAL, [MONOTONE], [t >= 0])


@pytest.mark.parametrize(
    ("certificate", "region"),
    [
        (PROOF, [t >= -1]),
        (replace(PROOF, condition=t > 0), [t >= 0]),
        (replace(PROOF, multipliers=(2 * t + S(10) ** -40,)), [t >= 0]),
        (replace(PROOF, multipliers=(2.0 * t,)), [t >= 0]),
        (replace(PROOF, multipliers=()), [t >= 0]),
        (replace(PROOF, squares=()), [t >= 0]),
        (replace(PROOF, squares=(Square(t**4, (S.Zero, 1 / t)),)), [t >= 0]),
    ],
    ids=["sign", "cover", "residual", "float", "length", "square", "pole"],
)
def test_rejects_a_flawed_certificate(certificate, region):
    assert not certifies([certificate], GOAL, [MONOTONE], region)


def test_a_null_term_needs_a_proof_that_its_vector_vanishes():
    p, q = (S.One, S.Zero), (S.Zero, S.One)
    p_vanishes = Matrix([[-1, 0], [0, 0]])

    def with_null(vector, partner):
        term = NullTerm(vector, partner, Certificate(sympy.true, (S.One,), ()))
        return [Certificate(sympy.true, (S.Zero,), (), (term,))]

    assert certifies(with_null(p, q), MONOTONE, [p_vanishes], [])
    assert not certifies(with_null(q, p), MONOTONE, [p_vanishes], [])
