import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.algebra.elimination import eliminated
from verify.algebra.polynomials import Rule, as_fraction, factorise
from verify.algebra.satisfiability import satisfiable

a, b, r = sympy.symbols("a b r")
polynomials = st.recursive(
    st.sampled_from([a, b, r]) | st.integers(-3, 3).map(sympy.S),
    lambda parts: st.builds(sympy.Add, parts, parts) | st.builds(sympy.Mul, parts, parts),
    max_leaves=7,
)
quick = settings(max_examples=60, derandomize=True, deadline=None, database=None)


@quick
@given(polynomials, polynomials)
def test_normal_forms_keep_the_value_where_the_rules_hold(top, bottom):
    rules, point = (Rule(r, r**2 - a**2 - b**2),), {a: -3, b: 4, r: 5}
    expr = top / (1 + bottom**2)
    numerator, denominator = as_fraction(expr, rules)
    assert factorise(expr, rules).expr.subs(point) == expr.subs(point)
    assert (numerator / denominator).subs(point) == expr.subs(point)
    assert sympy.degree(numerator, r) < 2


@quick
@given(polynomials, polynomials, polynomials)
def test_eliminating_a_variable_keeps_satisfiability(slope, rest, other):
    facts = (
        sympy.Eq(slope * a + rest, 0, evaluate=False),
        sympy.Lt(other, 0, evaluate=False),
        sympy.Gt(b, 0, evaluate=False),
    )
    assert satisfiable(eliminated(facts)) == satisfiable(facts)
