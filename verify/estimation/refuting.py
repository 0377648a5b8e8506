"""Checked examples of a question, at values of its parameters."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import islice, zip_longest
from typing import NamedTuple

from verify.algebra.satisfiability import satisfiable
from verify.estimation.model.classes import Narrowing
from verify.estimation.model.translation import Question, problems
from verify.language.terms import subterms
from verify.semidefinite.coefficients import ONE, fraction
from verify.semidefinite.examples import realises
from verify.semidefinite.problem import Example, Problem
from verify.semidefinite.search.best_constant import extreme_example
from verify.semidefinite.search.program import Program
from verify.semidefinite.search.samples import points
from verify.semidefinite.search.worst_cases import find_example

_FEW_VECTORS = 14
_BRIEF = 160  # characters of an example that is not worth simplifying
ORIGIN = Example((ONE,), {}, {})  # every vector and value is zero


class Counterexample(NamedTuple):
    """The question has values for its parameters, and the example realises its problem."""

    question: Question
    problem: Problem
    example: Example


def cases(question: Question) -> list[Problem]:
    return [case for case in problems(question) if isinstance(case, Problem)]


def attempts(question: Question, *, tidy: bool = True) -> Iterator[Counterexample | None]:
    """One answer for each choice of parameters. With free ones it may never end."""
    general = cases(question)
    if all(problem.is_numeric for problem in general):
        yield _example(question, general, tidy)
        return
    seen = []
    for group in zip_longest(*(_values(problem) for problem in general)):
        for values in group:
            if values is not None and values not in seen:
                seen.append(values)
                special = replace(question, fixed={**question.fixed, **values})
                yield _example(special, cases(special), tidy)


def has_example(question: Question, tries: int) -> bool:
    for problem in cases(question):
        is_exact = all(p.value is None or p.square is not None for p in problem.parameters)
        if is_exact and realises(ORIGIN, problem) and satisfiable(problem.region):
            return True
    return any(islice(attempts(question, tidy=False), tries))


def fits(example: Example, problem: Problem, dim: int | None) -> bool:
    """Two rows of a mixed class may need a rotation, and so an even dimension."""
    needs_plane = any(not table.theorem and table.most_rows == 2 for table in problem.tables)
    return dim is None or (example.dim <= dim and not (needs_plane and example.dim > 1 and dim % 2))


def lacks_theorem(problem: Problem) -> bool:
    return any(
        not t.theorem and len(t.rows) + len(t.adjoint_rows) > t.most_rows for t in problem.tables
    )


def _values(problem: Problem) -> Iterator[Mapping[Hashable, Fraction]]:
    for point in points(problem):
        yield {problem.parameters[index].key: fraction(value) for index, value in point.items()}


def _example(question: Question, found: list[Problem], tidy: bool) -> Counterexample | None:
    dim, seen_table = question.claim.dim, False
    for problem in (p for p in found if p.is_numeric and not p.inexact):

        def accepts(example: Example, problem: Problem = problem) -> bool:
            nonlocal seen_table
            seen_table = True
            return fits(example, problem, dim) and realises(example, problem)

        if realises(ORIGIN, problem):
            return Counterexample(question, problem, ORIGIN)
        if example := find_example(Program(problem), accepts, tidy=tidy):
            if tidy and len(problem.vectors) <= _FEW_VECTORS and len(repr(example)) > _BRIEF:
                extreme = extreme_example(problem, accepts) or example
                example = min(example, extreme, key=lambda found: len(repr(found)))
            return Counterexample(question, problem, example)
    if question.narrowing is not None:
        return None
    narrowings = list(Narrowing) if seen_table and any(map(lacks_theorem, found)) else []
    if not narrowings and _may_be_a_sum(question, found):
        narrowings = [Narrowing.SMOOTH]
    narrower = (replace(question, narrowing=narrowing) for narrowing in narrowings)
    return next(filter(None, (_example(q, cases(q), tidy) for q in narrower)), None)


def _may_be_a_sum(question: Question, found: list[Problem]) -> bool:
    """Whether a case may have been lost to an inclusion in a sum of sets."""
    has_inclusion = any(term.head == "member" for term in subterms(*question.terms[-1:]))
    return has_inclusion and (not found or any(problem.inexact for problem in found))
