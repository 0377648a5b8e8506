"""Code on arrays, matrices and complex numbers, against definitions in words and in Python."""

import ast
import math

import numpy as np
import pytest
from numpy.linalg import eig, eigvalsh, norm, svd

from benchmarks.tested_code.right import (
    RIGHT,
    in_single_precision,
    nuclear,
    on_eigenvalues,
    onto_psd,
    onto_simplex,
    shrink_rows,
    soft,
)
from benchmarks.tested_code.verdicts import inexact
from numerics import InputError
from verify import check_implementation

STEP = {"scalars": ["t"], "assume": ["t > 0"]}
L1 = {"dim": 3, "function": "t*norm(x, 1)", **STEP}
BOTH_WAYS = pytest.mark.parametrize("in_python", [False, True], ids=["text", "Python"])


def numbers(outcome):
    return {name: np.array(ast.literal_eval(v)) * 1.0 for name, v in outcome.counterexample.items()}


def psd_by_eig(x, t):
    values, vectors = eig(x)
    return (vectors * np.maximum(values.real, 0) @ vectors.T).real


def nuclear_without_the_last(x, t):
    left, values, right = svd(x, full_matrices=False)
    rank = np.argmin(values > t)  # 0 if none is below the threshold
    return left[:, :rank] * (values[:rank] - t) @ right[:rank]


# The faulty code, and the name of the right one.
FAULTY = {
    "eig for eigh": (psd_by_eig, "semidefinite cone"),
    "wrong at full rank": (nuclear_without_the_last, "nuclear"),
    "no step if complex": (lambda x, t: soft(x, 1 if np.iscomplexobj(x) else t), "complex l1"),
    "parts apart": (lambda x, t: soft(x.real, t) + 1j * soft(x.imag, t), "complex l1"),
    "wrong axis": (lambda x, t: shrink_rows(x.T, t).T, "groups of rows"),
    "0/0 in a zero group": (
        lambda x, t: shrink_rows(x, t) / np.sign(norm(x, axis=1, keepdims=True)) if x.any() else x,
        "groups of rows",
    ),
    "threshold t for a count": (lambda x, t: x * (abs(x) > t), "l0"),
    "rescaled, not projected": (lambda x, t: x * (t / max(abs(x).sum(), t)), "l1 ball"),
    "outside the set": (lambda x, t: np.maximum(x, 0), "simplex"),
    "ties all kept": (lambda x, t: x * (abs(x) >= np.sort(abs(x))[-2]), "two nonzeros"),
}


@BOTH_WAYS
@pytest.mark.parametrize(("faulty", "name"), FAULTY.values(), ids=FAULTY)
def test_a_fault_is_found_where_the_code_really_is_wrong(faulty, name, in_python):
    outcome = check_implementation(faulty, **RIGHT[name].keywords(in_python=in_python))
    assert outcome.verdict == "refuted"
    values = numbers(outcome)
    x = np.array(values["x"], ndmin=1, dtype=complex if "complex" in name else float)
    with np.errstate(all="ignore"):
        assert not norm(faulty(x, values["t"]) - RIGHT[name].code(x, values["t"])) < 1e-4


@BOTH_WAYS
@pytest.mark.parametrize(("seed", "name"), list(enumerate(RIGHT)))
def test_right_code_is_confirmed(seed, name, in_python):
    prox = RIGHT[name]
    code = in_single_precision(prox.code) if (seed + in_python) % 2 else prox.code
    outcome = check_implementation(code, **prox.keywords(in_python=in_python), rounds=1, seed=seed)
    assert outcome.verdict == "confirmed", outcome


@BOTH_WAYS
@pytest.mark.parametrize(("error", "verdict"), [(3e-9, "confirmed"), (1e-5, "refuted")])
def test_the_tolerance_holds_at_kinks_and_small_errors_show(error, verdict, in_python):
    keys = RIGHT["l1"].keywords(in_python=in_python) | {"dim": 3, "rounds": 3}
    assert check_implementation(lambda x, t: soft(x, t) + error, **keys).verdict == verdict
    assert check_implementation(lambda x, t: soft(x, t) * (1 + error), **keys).verdict == verdict


@pytest.mark.parametrize(("name", "seed"), [("simplex", 50), ("l1 ball", 54), ("centred rows", 66)])
def test_an_inexact_answer_does_not_lose_to_the_slack_of_an_indicator(name, seed):
    ((_, code),) = inexact(RIGHT[name].code)
    outcome = check_implementation(
        code, **RIGHT[name].keywords(in_python=True), rounds=6, seed=seed
    )
    assert outcome.verdict == "confirmed", outcome


def onto_wedge(x, t):
    """The wedge has its tip at (t, t), and opens by 1 in 500."""
    if in_wedge(x, t):
        return x.copy()
    edges = np.array([[1, 0], [1, 1 / 500]])
    return min((t + e * max(e @ (x - t), 0) / (e @ e) for e in edges), key=lambda u: norm(u - x))


def in_wedge(x, t):
    return bool(0 <= x[1] - t <= (x[0] - t) / 500)


def onto_wedge_or_half_plane(x, t):
    return min(onto_wedge(x, t), np.minimum(x, [-t, np.inf]), key=lambda u: norm(u - x))


TILT = np.array([1, -np.pi, 0])
AWKWARD_DOMAINS = {
    "thin, with corners": (
        on_eigenvalues(onto_simplex),
        lambda x, t: bool(eigvalsh(x)[0] > -1e-9 and abs(np.trace(x) - t) < 1e-9),
        {"dim": [3, 3], "symmetric": True},
    ),
    "sharp": (onto_wedge, in_wedge, {"dim": 2}),
    "sharp, not convex": (
        onto_wedge_or_half_plane,
        lambda x, t: in_wedge(x, t) or bool(x[0] <= -t),
        {"dim": 2},
    ),
    "exact, holding an axis": (
        lambda x, t: x - TILT * (TILT @ x) / (TILT @ TILT),
        lambda x, t: bool(x[0] == np.pi * x[1]),
        {"dim": 3},
    ),
}


@pytest.mark.parametrize(
    ("right", "function", "keys"), AWKWARD_DOMAINS.values(), ids=AWKWARD_DOMAINS
)
def test_an_inexact_answer_just_outside_the_domain_is_not_refuted(right, function, keys):
    ((_, code),) = inexact(right)
    outcome = check_implementation(code, function=function, **keys, **STEP, rounds=2)
    assert outcome.verdict != "refuted", outcome


def test_an_answer_well_outside_a_sharp_domain_is_refuted():
    outcome = check_implementation(
        lambda x, t: onto_wedge(x, t) - [0, 1e-3], function=in_wedge, dim=2, **STEP, rounds=4
    )
    assert outcome.verdict == "refuted"


def test_a_few_answers_outside_a_domain_that_is_not_convex_confirm_nothing():
    outcome = check_implementation(
        lambda x, t: x, function=lambda x, t: bool(norm(x) >= t), dim=3, **STEP, rounds=4
    )
    assert outcome.verdict != "confirmed", outcome


@pytest.mark.parametrize(("kept", "verdict"), [(1, "confirmed"), (0, "refuted")])
def test_a_function_may_be_steep_across_a_lax_domain(kept, verdict):
    outcome = check_implementation(
        in_single_precision(lambda x, t: kept * (x - x.mean()) + t / 4),
        function=lambda x, t: 1e4 * x.sum() if abs(x.sum() - t) < 1e-4 else math.inf,
        dim=4,
        **STEP,
        rounds=2,
    )
    assert outcome.verdict == verdict, outcome


def test_one_wrong_entry_of_many_is_found():
    def code(x, t):
        return np.append(soft(x[:-1], t), x[-1])

    outcome = check_implementation(code, **L1 | {"dim": 50})
    assert np.flatnonzero(numbers(outcome)["x"]).tolist() == [49]


def test_any_length_and_any_shape_are_tried():
    wide = check_implementation(
        lambda x, t: nuclear(x, t) if len(x) >= len(x.T) else x,
        **RIGHT["nuclear"].keywords(in_python=False),
    )
    assert numbers(wide)["x"].shape == (2, 4)
    right = check_implementation(soft, **L1 | {"dim": "any"}, rounds=1)
    assert "dimension 1, 2, 3, 5," in right.reason


def scratch(x, t, out=None):
    np.abs(x, out=out)
    return soft(x, t)


def scratch_before_reading(x, t, out=None):
    out = np.empty_like(x) if out is None else out
    np.maximum(abs(x) - t, 0, out=out)
    out *= np.sign(x)
    return out


def written_there(x, t, out=None):
    return np.multiply(np.sign(x), np.maximum(abs(x) - t, 0), out=out)


def needs_out(x, out, t):
    out[...] = soft(x, t)


def expects_zeros(x, t, out):
    out[abs(x) > t] = soft(x, t)[abs(x) > t]


def refuses_aliases(x, t, out=None):
    if out is x:
        raise ValueError("out must not be x")
    return written_there(x, t, out)


@pytest.mark.parametrize(
    ("code", "verdict", "reason"),
    [
        (scratch, "refuted", "With a fresh out, the code uses out as scratch space"),
        (scratch_before_reading, "refuted", "With out=x, the code returns"),
        (expects_zeros, "refuted", "The code returns [-7654.25"),
        (written_there, "confirmed", "Held"),
        (needs_out, "confirmed", "Held"),
        (refuses_aliases, "confirmed", "the code refuses out=x"),
    ],
)
def test_out(code, verdict, reason):
    outcome = check_implementation(code, **L1, rounds=1)
    assert outcome.verdict == verdict
    assert reason in outcome.reason


def test_code_that_depends_on_the_layout_in_memory():
    def through_a_view(x, t):
        u = np.array(x)
        u.reshape(-1)[:] = soft(x.ravel(), t)
        return u

    def contiguous_only(x, t):
        return soft(np.lib.stride_tricks.as_strided(x, strides=[8]), t)

    assert "Fortran order" in check_implementation(through_a_view, **L1 | {"dim": [2, 2]}).reason
    assert "non-contiguous" in check_implementation(contiguous_only, **L1).reason


@pytest.mark.parametrize(
    ("dim", "function", "condition", "holds"),
    [
        (1, "t*abs(x)", "x > 2*t", lambda x, t: x[0] > 2 * t),
        (20, "t*sum(abs(x))", "0 <= x <= 3*t", lambda x, t: x.min() >= 0 and x.max() <= 3 * t),
        (3, lambda x, t: t * abs(x).sum(), "norm(x) <= 5", lambda x, t: norm(x) <= 5),
    ],
)
def test_the_code_is_called_only_where_x_is_assumed_to_be(dim, function, condition, holds):
    def guarded(x, t):
        calls.append(holds(x, t))
        return soft(x, t)

    calls = []
    keys = {"dim": dim, "function": function, "scalars": "t", "assume": ["t > 0", condition]}
    assert check_implementation(guarded, **keys, rounds=1).verdict == "confirmed"
    assert all(calls)
    assert check_implementation(lambda x, t: soft(x, t / 2), **keys).verdict == "refuted"


@pytest.mark.parametrize(("transposed", "verdict"), [(False, "confirmed"), (True, "refuted")])
def test_an_operator_with_a_matrix_parameter(transposed, verdict):
    outcome = check_implementation(
        lambda x, m: np.linalg.solve(np.eye(2) + (m.T if transposed else m), x),
        operator="M",
        dim=2,
        arrays={"M": [2, 2]},
        assume=["eigenvalues(M + transpose(M)) >= 0"],
        rounds=4,
    )
    assert outcome.verdict == verdict


def test_an_example_is_always_tried_and_may_bring_its_own_length():
    def code(x, t):
        return x if len(x) == 4 and x[0] == 17.25 else soft(x, t)

    keys = L1 | {"dim": "any", "rounds": 1}
    outcome = check_implementation(code, **keys, examples=[{"x": [17.25, 0, 1, 2], "t": 0.5}])
    assert outcome.counterexample == {"t": "0.5", "x": "[17.25, 0, 1, 2]"}


def test_an_answer_must_be_symmetric():
    keys = RIGHT["semidefinite cone"].keywords(in_python=False)
    assert (
        "not symmetric" in check_implementation(lambda x, t: np.triu(onto_psd(x, t)), **keys).reason
    )


@pytest.mark.parametrize(
    "function",
    [
        lambda x, t: bool(x.min() >= 0 and x.sum() == t),
        lambda x, t: bool(x.min() >= -1e-4 and abs(x.sum() - t) <= 1e-4),
        lambda x, t: 1e9 if x.min() >= 0 and math.isclose(x.sum(), t) else math.nan,
    ],
)
def test_an_indicator_may_be_strict_or_lax(function):
    outcome = check_implementation(onto_simplex, function=function, dim=3, **STEP, rounds=3)
    assert outcome.verdict == "confirmed", outcome


def test_a_function_that_is_nowhere_finite_confirms_nothing():
    outcome = check_implementation(soft, **L1 | {"function": lambda x, t: math.inf}, rounds=1)
    assert outcome.verdict == "undecided"


@pytest.mark.parametrize(
    ("changes", "verdict", "reason"),
    [
        ({"dim": 2}, "proved", "all real numbers in dimension 2"),
        ({"dim": 2, "complex": True}, "confirmed", "are not traced"),
        ({"dim": "any"}, "confirmed", "needs a fixed 'dim'"),
        ({"function": lambda x, t: t * abs(x).sum()}, "confirmed", "needs the function written"),
    ],
)
def test_a_proof_takes_a_definition_with_arrays(changes, verdict, reason):
    outcome = check_implementation(written_there, **L1 | changes, rounds=1, prove=True)
    assert outcome.verdict == verdict
    assert reason in outcome.reason


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"function": lambda x: 0}, r"the function must take the arguments \(x, t\)"),
        ({"function": lambda x, t: abs(x)}, "must return one real number"),
        ({"function": lambda x, t: x.size.real()}, "the function raises TypeError"),
        ({"examples": {"x": 1}}, "expected a list"),
        ({"examples": [{"x": [1, 2, 3]}]}, "example 1: expected values of x, t"),
        ({"examples": [{"x": [1, 2], "t": 1}]}, r"must have the shape \(3,\)"),
        ({"examples": [{"x": [1, 2, 3j], "t": 1}]}, "must be real"),
        ({"examples": [{"x": [1, 2, "a"], "t": 1}]}, "finite number"),
        ({"examples": [{"x": [1, 2, 3], "t": -1}]}, "does not meet the assumptions"),
        ({"symmetric": True}, "square matrix"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(InputError, match=message):
        check_implementation(soft, **L1 | changes)
