"""The checker accepts a proof written by hand, and nothing that is a little less than one."""

from dataclasses import replace

import pytest
import sympy
from flint import fmpq
from sympy import S

from verify.semidefinite.checker import certifies
from verify.semidefinite.coefficients import ONE, ZERO, parameter
from verify.semidefinite.forms import Vector
from verify.semidefinite.posing import Premise, posed
from verify.semidefinite.problem import Certificate, NullTerm, Square

symbol, t = sympy.Symbol("t"), parameter(0)
p, q = Vector.unit(0), Vector.unit(1)

# If ⟨p, q⟩ ≥ 0, then ‖p + tq‖² − ‖p‖² = 2t⟨p, q⟩ + t²‖q‖² is not negative.
MONOTONE = {(0, 1): S.One}
GOAL = {(0, 1): 2 * symbol, (1, 1): symbol**2}
PROOF = Certificate({0: 2 * t, 1: ONE}, (Square(t**2, q),), ZERO)


def test_accepts_a_valid_certificate():
    assert certifies([PROOF], posed(GOAL, [Premise(MONOTONE)], [symbol >= 0]))


@pytest.mark.parametrize(
    ("certificate", "least"),
    [
        (PROOF, -1),
        (replace(PROOF, condition=symbol > 0), 0),
        (replace(PROOF, multipliers={0: 2 * t + fmpq(1, 10**40), 1: ONE}), 0),
        (replace(PROOF, multipliers={1: ONE}), 0),
        (replace(PROOF, squares=()), 0),
        (replace(PROOF, squares=(Square(t**4, q / t),)), 0),
        (Certificate({0: 2 * t**2, 1: t}, (Square(t**3, q),), ZERO), 0),
    ],
    ids=["sign", "cover", "residual", "multiplier", "square", "pole", "strictness"],
)
def test_rejects_a_flawed_certificate(certificate, least):
    assert not certifies([certificate], posed(GOAL, [Premise(MONOTONE)], [symbol >= least]))


def with_null_term(vector, partner, multiplier):
    proof = Certificate({0: multiplier}, (), ZERO)
    return [Certificate({1: ONE}, (), ZERO, null_terms=(NullTerm(vector, partner, proof),))]


def given_minus_t_times_the_square_of_p(*region):
    return posed(MONOTONE, [Premise({(0, 0): -symbol})], region)


def test_a_null_term_needs_a_proof_that_its_vector_vanishes():
    problem = given_minus_t_times_the_square_of_p(symbol > 0)
    assert certifies(with_null_term(p, q, 1 / t), problem)
    assert not certifies(with_null_term(q, p, 1 / t), problem)
    assert not certifies(with_null_term(p, q, 2 / t), problem)


@pytest.mark.parametrize("region", [symbol >= 0, symbol < 0], ids=["pole", "sign"])
def test_the_proof_of_a_null_term_must_hold_on_the_whole_region(region):
    assert not certifies(with_null_term(p, q, 1 / t), given_minus_t_times_the_square_of_p(region))


def test_a_null_term_has_no_pole():
    """t·p vanishes at t = 0 too, but p need not."""
    problem = given_minus_t_times_the_square_of_p(symbol >= 0)
    assert not certifies(with_null_term(p * t, q / t, t), problem)
    assert certifies(with_null_term(p * t, q / t, t), problem.inside([symbol > 0]))
