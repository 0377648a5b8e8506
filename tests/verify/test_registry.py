"""Every stage has a rule for every built-in, or refuses it; none guesses."""

import ast
import dataclasses
import itertools
import math
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
from scipy import special

import verify
from numerics.arithmetic import Coordinates, Float64, Multiprecision
from numerics.sets import EmptySetError
from verify.decision import decide
from verify.derivation.output.numpy_expressions import Printer
from verify.derivation.search import derive_resolvent
from verify.derivation.symbolic.reading import Reader
from verify.formal.statement.theorem import theorem
from verify.implementation.floats.intervals import OF_ONE_NUMBER, Interval
from verify.implementation.jets import Jets
from verify.language import arrays, registry
from verify.language.claim import Claim
from verify.language.expressions import parse_term
from verify.language.printing import to_latex, to_text
from verify.language.registry import BUILT_INS, DECLARATIONS, FUNCTIONS, HEADS, SETS
from verify.language.terms import Sort, Term, name, number
from verify.provers.derivatives import derivative
from verify.semantics.errors import Unsupported
from verify.semantics.evaluation import Evaluator
from verify.semantics.exact import Exact
from verify.semantics.operators import is_affine
from verify.semantics.sets import contains
from verify.tracing.ndarrays.entries import UFUNCS

X, T = name("x", Sort.VECTOR), name("t", Sort.SCALAR)
SAMPLES = {
    Sort.SCALAR: "t",
    Sort.VECTOR: "2*x",
    Sort.OPERATOR: "2*Id",
    Sort.SET: "ball(0, 3)",
}
REGULAR = [
    known
    for known in BUILT_INS.values()
    if known.parameters and set(known.parameters.values()) <= SAMPLES.keys()
]
SMOOTH = [head for head, function in FUNCTIONS.items() if function.derivative]


def call(head):
    return Term(head, Sort.SCALAR, (T,))


def exact():
    return Evaluator(Exact(), 2, {"t": Fraction(1, 3), "x": Coordinates(map(Fraction, (1, 2)))})


@pytest.mark.parametrize("known", REGULAR, ids=lambda known: known.name)
def test_a_built_in_is_read_in_each_spelling_and_printed(known):
    arguments = ", ".join(SAMPLES[sort] for sort in known.parameters.values())
    for word in (known.name, *known.synonyms):
        term = parse_term(f"{word}({arguments})", None, dim=2, names={"x": X, "t": T})
        assert to_text(term) == f"{known.name}({arguments})"
        assert "…" not in to_latex(term)


@pytest.mark.parametrize("head", FUNCTIONS)
def test_a_function_has_one_value_in_every_arithmetic_and_output(head):
    expected, third = float(getattr(mpmath, head.replace("abs", "fabs"))(1 / 3)), Fraction(1, 3)
    values = [
        Evaluator(arithmetic, 1, {"t": arithmetic.number(third)}).value(call(head))
        for arithmetic in (Float64(), Multiprecision(30), Exact(), Jets())
    ]
    values[-1] = values[-1].value
    values.append(Reader(1, {"t": third}, {}).value(call(head)))
    (line,) = Printer({"t": "t"}).returning(call(head))
    scope = {"np": np, "special": special, "t": 1 / 3, "_lambertw": mpmath.lambertw}
    values.append(eval(line.removeprefix("return "), scope))
    assert [float(value) for value in values] == pytest.approx([expected] * 6, rel=1e-14)


@pytest.mark.parametrize("head", SMOOTH)
def test_a_derivative_agrees_with_numerical_differentiation(head):
    expected = float(mpmath.diff(getattr(mpmath, head), 0.25))
    jets = Jets()
    (t,) = jets.variables(jets.exactly([0.25]))
    assert Evaluator(jets, 1, {"t": t}).value(call(head)).gradient[0] == pytest.approx(expected)
    x = name("x", Sort.SCALAR)
    rate = derivative(Term(head, Sort.SCALAR, (x,)), number(1))
    assert Evaluator(Float64(), 1, {"x": 0.25}).value(rate) == pytest.approx(expected)


@pytest.mark.parametrize("head", SMOOTH)
def test_a_domain_is_where_mpmath_has_a_real_value(head):
    function = FUNCTIONS[head]
    for t in (-2, -1, -0.37, -0.36, 0, 1, 1.01):
        value = getattr(mpmath, head)(t)
        is_real = isinstance(value, mpmath.mpf) and math.isfinite(value)
        assert (not function.domain or function.domain.contains(Float64(), t)) == is_real
        if not is_real and head in UFUNCS:  # The tracer counts on this.
            is_pole = t in (function.domain.low, function.domain.high)
            with np.errstate(all="ignore"):
                assert (np.isinf if is_pole else np.isnan)(UFUNCS[head](t))
    if function.rational_point:
        assert getattr(mpmath, head)(function.rational_point[0]) == function.rational_point[1]


@pytest.mark.parametrize("head", SMOOTH)
def test_the_bounds_on_an_interval_hold_every_value_that_mpmath_has_there(head):
    grid = [-3, -1, -0.5, -0.25, 0, 0.125, 0.75, 1, 1.5, 4]
    values = {t: getattr(mpmath, head)(t) for t in grid}
    real = {t: y for t, y in values.items() if isinstance(y, mpmath.mpf) and math.isfinite(y)}
    for ends in itertools.combinations_with_replacement(grid, 2):
        low, high = OF_ONE_NUMBER[head](Interval(*np.array(ends, float)[:, None]))
        inside = [float(y) for t, y in real.items() if ends[0] <= t <= ends[1]]
        assert all(low[0] <= y <= high[0] for y in inside)
        if ends[0] == ends[1]:
            assert high[0] - low[0] < 1e-12 if inside else np.isnan(low[0])


@pytest.mark.parametrize("head", [head for head, known in SETS.items() if known.condition])
def test_the_condition_the_constraints_and_the_projection_describe_one_set(head):
    known, scope = SETS[head], exact()
    samples = {Sort.SCALAR: ["-1", "0", "1"], Sort.VECTOR: ["0", "[1, 0]", "[1, -2]", "[0, 1/2]"]}
    terms = {sort: [parse_term(text, sort, dim=2) for text in samples[sort]] for sort in samples}
    for data in itertools.product(*(terms[sort] for sort in known.parameters.values())):
        region = Term(head, Sort.SET, data)
        is_nonempty = not known.nonempty or scope.value(known.written(known.nonempty, data, 2))
        for x in terms[Sort.VECTOR]:
            is_inside, point = (
                scope.value(known.written(known.condition, (x, *data), 2)),
                scope.value(x),
            )
            assert contains(scope, region, point) == is_inside
            if is_nonempty:
                assert scope.is_zero(scope.value(region).project(point) - point) == is_inside
            else:
                with pytest.raises(EmptySetError):
                    scope.value(region)


def test_a_theorem_owes_nothing_to_the_facts_of_the_provers_or_to_the_projections(monkeypatch):
    values = " + ".join(f"{head}(t)" for head, known in FUNCTIONS.items() if known.coq)
    statement = f"P(ball(x, {values}))(x) = P(halfspace(x, t))(P(hyperplane(x, t))(x))"
    claim = verify.claim(dim="any", scalars=["t"], vectors=["x"], statement=statement)
    before = theorem(claim)
    for table, fields in (
        (FUNCTIONS, ("value", "derivative", "rational_point", "closed_form", "facts")),
        (SETS, ("region", "constraints", "squared_distance", "support")),
    ):
        for head, known in table.items():
            monkeypatch.setitem(table, head, dataclasses.replace(known, **dict.fromkeys(fields)))
    assert theorem(claim) is before


@pytest.mark.parametrize("sort", [Sort.SCALAR, Sort.VECTOR, Sort.SET, Sort.CONDITION])
def test_an_unknown_head_is_refused(sort):
    stranger = Term("stranger", sort, (X, T))
    for stage in (
        exact().value,
        Reader(2, {}, {}).value,
        lambda term: derivative(term, X),
        lambda term: list(Printer({"x": "x", "t": "t"}).returning(term)),
    ):
        with pytest.raises(Unsupported):
            stage(stranger)


def test_an_unknown_set_or_operator_is_not_taken_for_a_known_one():
    region, operator = Term("stranger", Sort.SET, (X, T)), Term("stranger", Sort.OPERATOR)
    assert not is_affine(exact(), operator)
    with pytest.raises(Unsupported):
        exact().value(Term("apply", Sort.VECTOR, (operator, X)))
    for stage in (exact().value, Reader(2, {}, {}).value):
        with pytest.raises(Unsupported):
            stage(Term("indicator", Sort.SCALAR, (region, X)))


def test_an_unknown_kind_of_declaration_leaves_a_claim_undecided(monkeypatch):
    claim = verify.claim(dim=1, function="x^2/2", resolvent="x/2")
    method = verify.claim(dim="any", convex=["f"], vectors=["x"], statement="f(x) <= f(x) + 1")
    monkeypatch.setitem(registry.DECLARATIONS, "strangers", DECLARATIONS["monotone"])
    monkeypatch.setattr(Claim, "strangers", ("B",), raising=False)
    for outcome in (decide(claim), derive_resolvent(claim), decide(method)):
        assert outcome.verdict == "undecided"
        assert "'strangers'" in outcome.reason


def test_each_kind_of_declaration_is_a_field_of_a_claim():
    assert DECLARATIONS.keys() <= {field.name for field in dataclasses.fields(Claim)}


def _heads_compared(tree):
    """The strings that stand in a comparison with, or a match on, some `term.head`."""

    def is_head(node):
        first = node.elts[0] if isinstance(node, ast.Tuple) else node
        return isinstance(first, ast.Attribute) and first.attr == "head"

    for node in ast.walk(tree):
        places = []
        if isinstance(node, ast.Compare) and is_head(node.left):
            places = [part for side in node.comparators for part in getattr(side, "elts", [side])]
        elif isinstance(node, ast.Match) and is_head(node.subject):
            places = [part for case in node.cases for part in ast.walk(case.pattern)]
        for place in places:
            if isinstance(place, ast.Constant) and isinstance(place.value, str):
                yield place.value


def test_the_source_dispatches_only_on_registered_heads():
    sources = [path.read_text("utf-8") for path in Path(verify.__file__).parent.rglob("*.py")]
    used = {
        head for text in sources if ".head" in text for head in _heads_compared(ast.parse(text))
    }
    assert len(used) > 30
    assert used <= HEADS | arrays.HEADS
