"""Rows that floating-point arithmetic made from others, against the problem without them."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import linalg, sparse

from numerics import InputError, check_farkas, check_polyhedral, solve_polyhedral
from numerics.experiments.instances import paper_instance


def with_combinations(seed, mismatch=0.0):
    plain = vars(paper_instance("box", 6, 20, seed))
    mix = np.vstack([np.eye(6), [0.1, 0, 3, 0, 0, 0], np.random.default_rng(seed).normal(size=6)])
    b = mix @ plain["b"]
    b[6] += mismatch
    return plain, plain | {"L": mix @ plain["L"], "b": b}


@pytest.mark.parametrize("seed, stored", [(0, np.asarray), (1, np.asarray), (2, sparse.csr_array)])
@pytest.mark.parametrize("options", [{}, {"digits": 20}, {"certify": True}])
def test_they_are_left_out_and_the_result_says_so(seed, stored, options):
    plain, longer = with_combinations(seed)
    result = solve_polyhedral(**longer | {"L": stored(longer["L"])}, **options)
    assert (result.status, result.certificate) == ("inconsistent", "residual")
    assert result.reason.endswith("to within rounding were left out: 7, 8")
    assert result.gap.astype(float) == pytest.approx(solve_polyhedral(**plain).gap, abs=1e-10)
    if "certify" in options:
        assert check_farkas(longer["L"], longer["b"], 2, 10, y=result.farkas)


def test_a_small_share_in_a_sparse_combination_is_seen():
    draw = np.random.default_rng(0)
    L = draw.normal(size=(6, 40)) * (draw.random((6, 40)) < 0.3)
    L = np.vstack([L, [1, 1e-4, -2, 3e-5, 1, 1] @ L])
    assert "left out" in solve_polyhedral(L, L @ draw.normal(size=40), 0, 1).reason


def test_the_exact_answer_takes_every_bit():
    _, longer = with_combinations(0)
    result = solve_polyhedral(**longer, exact=True)
    fractions = np.vectorize(Fraction)
    assert list(fractions(longer["L"]) @ (result.solution - result.gap)) == list(longer["b"])
    assert check_polyhedral(**longer, solution=result.solution, gap=result.gap).optimal


@pytest.mark.parametrize("mismatch", [1, 1e-10])
def test_a_contradiction_beyond_rounding_is_refused(mismatch):
    with pytest.raises(InputError, match=r"V is empty: rows .* to within rounding"):
        solve_polyhedral(**with_combinations(0, mismatch)[1])


def test_noise_in_b_alone_does_not_empty_v():
    result = solve_polyhedral([[1, 0], [0, 1], [1, 1]], [0.1, 0.2, 0.3])
    assert result.solution == pytest.approx([0.1, 0.2], abs=1e-15)
    with pytest.raises(InputError, match="rows 1, 2, 3 of Lx = b contradict"):
        solve_polyhedral([[1, 0], [0, 1], [1, 1]], [0.1, 0.2, 0.3 + 1e-13])


@pytest.mark.parametrize(
    "L, b",
    [
        (linalg.hilbert(14), np.ones(14)),
        ([[1, 1], [1, 1 + 2.0**-46]], [0.5, 0.5]),
        ([[1, 1e-20], [1, 2e-20]], [0.5, 0.5]),
        ([[1, 1], [1, "1.00000000000000000001"]], [0.5, 1.5]),
        ([[0.1, 0.3], [0.1, 0.3]], [0.7, 0.7]),
    ],
)
def test_rows_that_are_ill_conditioned_or_exact_repeats_lose_nothing(L, b):
    result, truth = solve_polyhedral(L, b), solve_polyhedral(L, b, exact=True).solution
    assert (result.reason, result.certificate != "residual") == ("", True)
    assert result.solution == pytest.approx(truth.astype(float), rel=1e-10)
