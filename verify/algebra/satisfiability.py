"""Polynomial relations over the reals, decided by Z3 within a budget."""

import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import sympy
import z3
from sympy import Expr, Symbol

from verify.algebra.polynomials import as_fraction

Fact: TypeAlias = Any  # a SymPy relation, or And, Or, Not and Implies of them

_COMPARISONS = {
    "==": z3.ArithRef.__eq__,
    "!=": z3.ArithRef.__ne__,
    "<": z3.ArithRef.__lt__,
    "<=": z3.ArithRef.__le__,
    ">": z3.ArithRef.__gt__,
    ">=": z3.ArithRef.__ge__,
}
_CONNECTIVES = {sympy.And: z3.And, sympy.Or: z3.Or, sympy.Not: z3.Not, sympy.Implies: z3.Implies}
_ZERO = z3.RealVal(0)  # This also starts Z3, which would take each fork 10 ms.
_MODEL_DIGITS = 60
# What one unit of work allows.
_STEPS = 4000
_STEPS_WHEN_LINEARISING = 1000
_BACKSTOP_SECONDS = 0.003

_WORK_OF_ASKING = 5
_work_done = 0


@dataclass(frozen=True)
class Effort:
    """How much work Z3 may do, and how.

    Work is counted in Z3's own steps (`rlimit`), so a slow or busy machine gets the same answers.
    A unit typically takes a millisecond. But a step on huge algebraic numbers counts like any
    other, and some questions then run for dozens of times longer. A backstop in processor time
    ends those.

    Cylindrical decomposition is very sensitive to the order of the variables, so short attempts
    with different `shuffle` seeds beat one long attempt. `linearise` picks Z3's other method.
    """

    work: int = 1000
    shuffle: int = 0
    linearise: bool = False


DEFAULT_EFFORT = Effort()


def satisfiable(facts: Iterable[Fact], effort: Effort = DEFAULT_EFFORT) -> bool | None:
    """Say whether real numbers satisfy all the facts; None if Z3 gives up."""
    return _satisfiable(tuple(facts), effort)


def implies(facts: Iterable[Fact], goal: Fact, effort: Effort = DEFAULT_EFFORT) -> bool:
    """Return True only if the goal was shown to follow."""
    return satisfiable([*facts, sympy.Not(goal, evaluate=False)], effort) is False


def find_model(facts: Iterable[Fact], effort: Effort = DEFAULT_EFFORT) -> dict[Symbol, Expr] | None:
    """Return values that satisfy the facts.

    Rationals and quadratic irrationals are exact; other algebraic numbers are rounded.
    """
    facts = [sympy.S(fact) for fact in facts]
    answer, solver = _ask(facts, effort)
    if not answer:
        return None
    model = solver.model()
    symbols = set().union(*(fact.free_symbols for fact in facts))
    return {s: _number(model.eval(_polynomial(s), model_completion=True)) for s in symbols}


def work_done() -> int:
    """The work of all questions so far, in the units of `Effort`."""
    return _work_done


@lru_cache(maxsize=1 << 14)
def _satisfiable(facts: tuple[Fact, ...], effort: Effort) -> bool | None:
    return _ask(facts, effort)[0]


def _ask(facts: Sequence[Fact], effort: Effort) -> tuple[bool | None, z3.Solver]:
    global _work_done
    unit = _STEPS_WHEN_LINEARISING if effort.linearise else _STEPS
    backstop = on_the_clock = effort.work * _BACKSTOP_SECONDS
    while True:
        solver = _solver(facts, effort)
        solver.set(rlimit=unit * effort.work, timeout=round(1000 * on_the_clock))
        started, worked, steps = time.monotonic(), time.thread_time(), _steps_so_far(solver)
        with suppress(z3.Z3Exception):
            if (answer := solver.check()) != z3.unknown:
                _work_done += _WORK_OF_ASKING + max(_steps_so_far(solver) - steps, 0) // unit
                return answer == z3.sat, solver
        elapsed, worked = time.monotonic() - started, time.thread_time() - worked
        if elapsed < 0.9 * on_the_clock or worked > 0.75 * backstop:
            _work_done += effort.work
            return None, solver
        # Z3 knows only the clock, and other programs had the processor for much of that time.
        on_the_clock *= backstop / max(worked, backstop / 8)


def _steps_so_far(solver: z3.Solver) -> int:
    """Z3 keeps one count for all solvers, and leaves it out while it is 0."""
    statistics = solver.statistics()
    with suppress(z3.Z3Exception):
        return int(statistics.get_key_value("rlimit count"))
    return 0


def _solver(facts: Iterable[Fact], effort: Effort) -> z3.Solver:
    solver = z3.SimpleSolver() if effort.linearise else _decomposition(effort.shuffle).solver()
    for fact in facts:
        # Solver.add spends longer on checking its arguments than Z3 on most of our questions.
        z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, _formula(fact).as_ast())
    return solver


@lru_cache
def _decomposition(shuffle: int) -> z3.Tactic:
    search = z3.With("nlsat", shuffle_vars=bool(shuffle), seed=shuffle)
    clauses = z3.Then(z3.With("simplify", elim_and=True), "tseitin-cnf-core")
    return z3.Then("simplify", "factor", clauses, search)


@lru_cache(maxsize=1 << 14)
def _formula(fact: Fact) -> z3.BoolRef:
    if fact in (True, False):
        return z3.BoolVal(bool(fact))
    if fact.func in _CONNECTIVES:
        return _CONNECTIVES[fact.func](*map(_formula, fact.args))
    difference = fact.lhs - fact.rhs
    if not difference.is_polynomial():
        # Where the denominator is not zero, the quotient has the sign of the product.
        difference = sympy.Mul(*as_fraction(difference))
    return _COMPARISONS[fact.rel_op](_polynomial(difference), _ZERO)


@lru_cache(maxsize=1 << 16)
def _polynomial(expr: Expr) -> z3.ArithRef:
    if expr.is_Symbol:
        return z3.Real(sympy.srepr(expr))
    if expr.is_Rational:
        return z3.RealVal(f"{expr.p}/{expr.q}")
    if expr.is_Add:
        return z3.Sum([_polynomial(term) for term in expr.args])
    if expr.is_Mul:
        return z3.Product([_polynomial(factor) for factor in expr.args])
    if expr.is_Pow and expr.exp.is_Integer and expr.exp > 0:
        return z3.Product([_polynomial(expr.base)] * int(expr.exp))
    raise TypeError(f"{expr} is not a polynomial with rational coefficients")


def _number(value: z3.ArithRef) -> Expr:
    if z3.is_rational_value(value):
        return sympy.Rational(value.numerator_as_long(), value.denominator_as_long())
    rounded = _number(value.approx(_MODEL_DIGITS))
    if len(value.poly()) != 3:
        return rounded
    c, b, a = map(_number, value.poly())
    centre = -b / (2 * a)
    return centre + sympy.sign(rounded - centre) * sympy.sqrt(centre**2 - c / a)
