"""Takes the new function and the new set through the stages. It runs on the extended copy."""

import numpy as np

import numerics
import verify
from verify.decision import decide
from verify.derivation.output.formats import exported
from verify.derivation.search import derive_resolvent
from verify.explaining.proof import explanation
from verify.formal.proving import written
from verify.formal.search.tableau import certificate_of
from verify.language.registry import SETS

NUMBER = {"dim": 1, "scalars": ["a"]}
NORMAL = {"dim": "any", "vectors": ["u"], "assume": ["norm(u) = 1"]}
Slab = SETS["slab"].region


def verdict(**keys):
    return decide(verify.claim(**keys)).verdict


def tested(code, **keys):
    return verify.check_implementation(code, rounds=1, **keys).verdict


def function_in_claims():
    assert verdict(statement="sinh(arsinh(a)) = a", **NUMBER) == "proved"
    assert verdict(statement="asinh(a) <= a", **NUMBER) == "refuted"
    dotted = verify.claim(dim=2, vectors=["x"], statement=r"$\operatorname{asinh}(x) \cdot x = 0$")
    assert dotted.read_as["statement"] == "inner(asinh(x), x) = 0"


def function_in_code():
    for dim, function in ((1, "asinh(a)*x"), (3, "asinh(a)*sum(x)")):  # one for each judge
        keys = {"dim": dim, "scalars": ["a"], "function": function}
        assert tested(lambda x, a: x - np.arcsinh(a), **keys) == "confirmed"
        assert tested(lambda x, a: x - np.arctan(a), **keys) == "refuted"
    shifted = tested(lambda x, a: x - np.arcsinh(a), function="asinh(a)*x", prove=True, **NUMBER)
    assert shifted == "proved"


def function_in_outputs():
    derived = derive_resolvent(verify.claim(function="asinh(a)*x", **NUMBER)).claim
    outputs = {"toml": "x - asinh(a)", "latex": r"x - \operatorname{asinh}(a)"}
    for format, formula in (outputs | {"numpy": "x - np.arcsinh(a)"}).items():
        assert formula in exported([derived], format, is_only_claim=True)
    square = verify.claim(statement="asinh(a)^2 + 1 >= 2*asinh(a)", **NUMBER)
    assert "2 * arcsinh a <= arcsinh a ^ 2 + 1" in written(square)[0]
    assert "asinh(a) - 1" in str(explanation(square, certificate_of(square)))


def set_in_claims():
    assert verdict(dim=1, statement="2 in slab(-1, 2) and not 3 in slab(-1, 2)") == "proved"
    one_sided = "x - max(inner(x, u) - 1, 0)*u"
    assert verdict(operator="N(slab(u, 1))", resolvent=one_sided, **NORMAL) == "refuted"
    derived = derive_resolvent(verify.claim(dim=1, function="indicator(slab(2, 1))"))
    assert derived.formula.text == "min(max(x, -1/2), 1/2)"


def set_in_code():
    traced = verify.claim_from_code(
        lambda m, x, u: Slab(m, u, 1).project(x), operator="N(slab(u, 1))", **NORMAL
    )
    assert decide(traced).verdict == "proved"
    for dim in (2, 30):  # one for each judge
        keys = {"dim": dim, "vectors": ["u"], "function": "indicator(slab(u, 1))"}
        assert tested(lambda x, u: Slab(numerics.Float64(), u, 1).project(x), **keys) == "confirmed"
        assert tested(lambda x, u: x, **keys) == "refuted"


def set_in_coq():
    statement = "P(slab(u, b))(x) in slab(u, b)"
    inside = verify.claim(
        dim="any", scalars=["b"], vectors=["u", "x"], assume=["b >= 0"], statement=statement
    )
    assert "normal_cone (fun (v_0 : X) => Rabs ⟨v_0, u⟩ <= b)" in written(inside)[0]
    assert "halfspace" not in str(explanation(inside, certificate_of(inside)))


if __name__ == "__main__":
    function_in_claims()
    function_in_code()
    function_in_outputs()
    set_in_claims()
    set_in_code()
    set_in_coq()
