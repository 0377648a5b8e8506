"""Claims with arrays are decided in coordinates, and their near misses are refuted."""

import pytest

import verify
from numerics import InputError
from verify.decision import decide

STEP = {"scalars": ["t"], "assume": ["t > 0"]}
SQUARE = {"dim": 2, "vectors": "v", "arrays": {"A": [2, 2]}}
SOFT = "sign(x)*max(abs(x) - t, 0)"

# The keys, the key that holds the formula, a true one and a false one.
PAIRS = {
    "the 1-norm": (
        {"dim": 2, "function": "t*norm(x, 1)", **STEP},
        "resolvent",
        SOFT,
        "sign(x)*max(abs(x) - 1, 0)",
    ),
    "a matrix": (
        {"dim": [2, 2], "function": "t*sum(x^2)/2", **STEP},
        "resolvent",
        "x/(1 + t)",
        "transpose(x)/(1 + t)",
    ),
    "an array passed to a definition": (
        {"dim": 2, "vectors": "v", "let": "F(w) = sum(w)"},
        "statement",
        "F(abs(v)) >= F(v)",
        "F(abs(v)) > F(v)",
    ),
    "an entry in dimension 1": (
        {"dim": 1, "vectors": "v"},
        "statement",
        "sum(v[1:1]) + v[1] = 2*v",
        "sum(v[1:1]) + v[1] = v",
    ),
    "a condition": (
        {"dim": 2, "function": "indicator(x >= 0)"},
        "resolvent",
        "max(x, 0)",
        "abs(x)",
    ),
    "an equation": (
        {"dim": 2, "function": "indicator(sum(x) = 1)"},
        "resolvent",
        "x + (1 - sum(x))/2",
        "x + (1 - sum(x))/3",
    ),
    "a symmetric matrix": (
        {"dim": [2, 2], "symmetric": True, "function": "x[1, 2]"},
        "resolvent",
        "x - [[0, 1/2], [1/2, 0]]",
        "x - [[0, 1], [0, 0]]",
    ),
    "sorting": (
        {"dim": 3, "vectors": "v"},
        "statement",
        "sort(v)[1] = max(v)",
        "sort(v)[2] = max(v)",
    ),
    "slices": (
        {"dim": 4, "vectors": "v"},
        "statement",
        "sum(v[2:3]) = v[2] + v[3]",
        "sum(v[2:]) = v[2] + v[3]",
    ),
    "rows and columns": (
        {"dim": [2, 3], "vectors": "M"},
        "statement",
        "sum(rows(M))[1] = sum(M[1, :])",
        "sum(columns(M))[1] = sum(M[1, :])",
    ),
    "norms": (
        {"dim": 2, "vectors": "v"},
        "statement",
        "norm(v, inf) <= norm(v, 1)",
        "norm(v, 1) <= norm(v, inf)",
    ),
    "complex entries": (
        {"dim": 1, "complex": True, "vectors": "z"},
        "statement",
        "sum(real(z^2)) <= norm(z)^2",
        "sum(real(z^2)) >= 0",
    ),
    "a matrix parameter": (
        {"dim": 2, "vectors": "v", "arrays": {"A": [1, 2], "b": 1}},
        "statement",
        "inner(A@v, b) = inner(v, transpose(A)@b)",
        "inner(A@v, b) = -inner(v, transpose(A)@b)",
    ),
    "the two products of square matrices": (
        SQUARE,
        "statement",
        "inner(v, transpose(A)@A*v) >= 0 and sum(diag(A*A)) >= 0",
        "inner(v, (A*A)@v) >= 0",
    ),
    "a choice in each entry": (
        {"dim": 2, "function": "sum(indicator(x = 0 or x = 1))"},
        "resolvent",
        "cases(x >= 1/2, 1, 0)",
        "cases(sum(x) >= 1, [1, 1], [0, 0])",
    ),
    "a choice that is one for all entries": (
        {"dim": 2, "vectors": "v"},
        "statement",
        "min(v) < 0 or v >= 0",
        "max(v) < 0 or v >= 0",
    ),
}


@pytest.mark.parametrize(("keys", "key", "true", "false"), PAIRS.values(), ids=PAIRS)
def test_a_claim_is_proved_and_its_near_miss_refuted(keys, key, true, false):
    assert decide(verify.claim(**keys, **{key: true})).verdict == "proved"
    assert decide(verify.claim(**keys, **{key: false})).verdict == "refuted"


@pytest.mark.parametrize(("resolvent", "verdict"), [(SOFT, "undecided"), ("x/(1 + t)", "refuted")])
def test_a_few_lengths_refute_but_do_not_prove_for_any(resolvent, verdict):
    claim = verify.claim(dim="any", function="t*sum(abs(x))", resolvent=resolvent, **STEP)
    assert decide(claim).verdict == verdict


@pytest.mark.parametrize("symmetric", [False, True])
def test_a_counterexample_has_matrices_that_read_back(symmetric):
    keys = {"dim": [2, 2], "symmetric": symmetric}
    found = decide(verify.claim(**keys, vectors="M", statement="M[2, 1] <= M[1, 1]^2"))
    facts = "M[2, 1] > M[1, 1]^2" + (" and M = transpose(M)" if symmetric else "")
    back = verify.claim(dim=[2, 2], let=f"M = {found.counterexample['M']}", statement=facts)
    assert decide(back).verdict == "proved"


def test_a_spectral_function_is_undecided_with_the_reason():
    claim = verify.claim(dim=[2, 2], function="sum(singular_values(x))", resolvent="x")
    assert "sum(singular_values(x))" in str(claim)
    for outcome in verify.check(claim), verify.derive(claim):
        assert outcome.verdict == "undecided"
        assert "'singular_values' has no formula in the entries" in outcome.reason


def test_a_declared_name_hides_a_function_of_arrays():
    claim = verify.claim(dim=2, scalars="sum", vectors="v", statement="sum*max(v) = max(v)*sum")
    assert decide(claim).verdict == "proved"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"dim": 3, "function": "abs(x)"}, r"'sum\(...\)' adds up"),
        ({"dim": 3, "function": "sum(x[2:5])"}, "from 1 to 3"),
        ({"dim": 1, "function": "x[1] + x[2]"}, "column 8: .* from 1 to 1"),
        ({"dim": 3, "function": "sum(x[3:2])"}, "empty"),
        ({"dim": 3, "function": "sum(x[1:2] + x)"}, "length 2 does not fit a vector of length 3"),
        ({"dim": 3, "function": "sum(singular_values(x))"}, "expected a matrix"),
        ({"dim": [2, 3], "function": "sum(eigenvalues(x))"}, "square"),
        ({"dim": [2, 3], "symmetric": True, "function": "norm(x)"}, "square"),
        ({"dim": [2, 3, 4], "function": "norm(x)"}, "rows and columns"),
        ({"dim": 2, "complex": "yes", "function": "norm(x)"}, "true or false"),
        ({"dim": 2, "complex": True, "function": "max(x)"}, "this is complex"),
        ({"dim": 2, "function": "sum(x)", "assume": "x >= 0"}, "depends on the argument"),
        ({"dim": 2, "function": "sum(x)", "resolvent": "x*indicator(x > 0)"}, "only be part"),
        ({"dim": 2, "arrays": {"A": "any"}, "function": "sum(x)"}, "fixed shape"),
        ({"dim": 2, "function": "norm(x + 1)"}, "cannot add a vector and a number"),
        ({"dim": "any", "vectors": "v", "statement": "norm(v) = v"}, "cannot compare"),
        ({"dim": "any", "vectors": "v", "statement": "1 + sqrt(v) >= 0"}, "its length is"),
        ({"dim": "any", "vectors": "v, w", "statement": "v <= w"}, "its length is"),
        ({"dim": "any", "vectors": "v", "statement": "sum(v) = v"}, "a number meets a vector"),
        ({"dim": "any", "function": "norm(x)", "resolvent": "x/abs(x)"}, "its length is"),
        ({"dim": 2, "function": "indicator(x = [1, 0] or x = [0, 1])"}, "'or' .* two ways"),
        ({"dim": 2, "function": "indicator(x <= 1 and (x >= 0 or x <= 0))"}, "'or' .* two ways"),
        ({"dim": 2, "function": "indicator(x != 0)"}, "'not' .* two ways"),
        ({**SQUARE, "statement": "v >= 0 or v <= 0"}, "'or' .* two ways"),
        ({**SQUARE, "statement": "inner(v, transpose(A)*A@v) >= 0"}, "write 'A@B'"),
        ({**SQUARE, "statement": "(A + 2*A*A)*v = v"}, "write 'A@B'"),
        ({**SQUARE, "statement": "A^-1*v = v"}, "write 'A@B'"),
        ({**SQUARE, "let": "B = A^2", "statement": "B(v) = v"}, "write 'A@B'"),
        ({**SQUARE, "statement": "exp(A)*v = v"}, "'exp' of a square matrix"),
        ({"dim": [2, 2], "function": "-trace(log(x))"}, "'log' of a square matrix"),
        ({"dim": [2, 2], "function": "trace(x^2)"}, "write 'A@B'"),
        ({"dim": [2, 2], "complex": True, "function": "norm(adjoint(x)*x)"}, "write 'A@B'"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(InputError, match=message):
        verify.claim(**keys)
