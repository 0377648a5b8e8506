"""The checkers refuse what is a little wrong."""

from dataclasses import replace

import pytest
import sympy
from flint import fmpq

from verify.estimation import deciding
from verify.estimation.induction import directly
from verify.estimation.model.classes import factors, sector_of
from verify.estimation.refuting import cases
from verify.language.registry import PROPERTIES
from verify.semidefinite.checker import certifies
from verify.semidefinite.coefficients import ONE, parameter
from verify.semidefinite.examples import realises
from verify.semidefinite.forms import Vector
from verify.semidefinite.problem import Example, Row, Square


@pytest.fixture(scope="module")
def proof(claim):
    descent = "f(x - t*grad(f)(x)) <= f(x) - t/2*norm(grad(f)(x))^2"
    (lemma,) = deciding.argue(claim(descent, "0 < t < 1", "smooth(f, 1)")).lemmas
    return lemma.proofs[0]


def test_every_weight_of_a_certificate_matters(proof):
    problem, (good,) = proof.problem, proof.certificates
    assert certifies([good], problem)
    for index, weight in good.multipliers.items():
        changed = {**good.multipliers, index: weight + fmpq(1, 10**30)}
        assert not certifies([replace(good, multipliers=changed)], problem)
    assert not certifies([replace(good, squares=good.squares[1:])], problem)
    assert not certifies([replace(good, multipliers={}, squares=())], problem)


def test_signs_poles_and_coverage_are_checked(proof):
    problem, (good,) = proof.problem, proof.certificates
    t, vector, (symbol,) = parameter(0), Vector.unit(0), problem.symbols
    cancelling = (Square(ONE, vector), Square(-ONE, vector))
    assert not certifies([replace(good, squares=(*good.squares, *cancelling))], problem)
    pole = Square(0 * ONE, vector / (2 * t - 1))
    assert not certifies([replace(good, squares=(*good.squares, pole))], problem)
    halves = [replace(good, condition=c) for c in (2 * symbol < 1, 2 * symbol > 1)]
    assert not certifies(halves, problem)
    assert certifies([*halves, replace(good, condition=sympy.Eq(2 * symbol, 1))], problem)
    assert not certifies([good], replace(problem, region=(symbol > 0,)))


def example(problem, **points):
    vectors = {
        problem.vectors.index(word): Vector(dict(enumerate(map(fmpq, entries))))
        for word, entries in points.items()
    }
    return Example((ONE, ONE), vectors, {})


def test_a_map_has_one_value_at_a_point(claim):
    (problem,) = cases(directly(claim("T(x) = T(y)")))
    assert realises(example(problem, x=[1], u1=[1]), problem)
    assert not realises(example(problem, u1=[1]), problem)


def test_a_linear_map_is_linear_and_bounded_on_every_combination(claim):
    (free,) = cases(directly(claim("K(x) = K(y)")))
    assert realises(example(free, x=[1], y=[2], u1=[1], u2=[2]), free)
    assert not realises(example(free, x=[1], y=[2], u1=[1], u2=[3]), free)
    (bounded,) = cases(directly(claim("inner(K(x), K(y)) <= 0", "lipschitz(K, 2)")))
    assert realises(example(bounded, x=[1], y=[0, 1], u1=[1], u2=[1]), bounded)
    assert not realises(example(bounded, x=[1], y=[0, 1], u1=[2], u2=[2]), bounded)


def test_a_linear_map_is_linear_for_every_value_of_a_parameter(claim):
    (problem,) = cases(directly(claim("K(t*x) = 0")))
    (table,) = (table for table in problem.tables if table.name == "K")
    x, t = Vector.unit(0), parameter(0)

    def accepts(*rows):
        bare = replace(problem, facts=(), choices=(), tables=(replace(table, rows=rows),))
        return realises(Example((ONE,), {0: x}, {}), bare)

    assert accepts(Row(x, x))
    assert not accepts(Row(x, x), Row(x * t, Vector()))


def test_three_rows_of_a_mixed_class_refute_nothing(claim):
    statement = "inner(A(x) - A(y), A(z) - A(y)) <= 0"
    points = {"x": [1], "z": [2], "u1": [1], "u3": [1]}
    for assumption, is_enough in (("cocoercive(A, 1)", True), ("lipschitz(A, 1)", False)):
        (problem,) = cases(directly(claim(statement, assumption)))
        assert realises(example(problem, **points), problem) is is_enough


@pytest.mark.parametrize("head", [head for head in PROPERTIES if PROPERTIES[head].factors])
def test_the_factors_of_a_property_multiply_to_its_definition(head):
    c, dx, du = sympy.symbols("c dx du")
    for value in (fmpq(1, 3), fmpq(5, 2)):
        _, *weights = sector_of(head, *factors(head, value))
        form = sum(
            sympy.Rational(str(w)) * m
            for w, m in zip(weights, (dx**2, dx * du, du**2), strict=True)
        )
        margin = PROPERTIES[head].margin(lambda a, b: a * b, c, dx, du)
        assert sympy.expand(form - margin.subs(c, sympy.Rational(str(value)))) == 0
