"""Proofs of a question: a checked certificate for each way in which it could fail."""

from typing import NamedTuple

from verify.estimation.model.translation import Question, problems
from verify.semantics.errors import Unsupported
from verify.semidefinite.checker import certifies
from verify.semidefinite.problem import Problem, Proof
from verify.semidefinite.search.symbolic.covering import Uncovered, cover
from verify.semidefinite.search.vanishing import vanishing_vector
from verify.semidefinite.splitting import by_vector, inside, outside

_SPLITS = 3


class Lemma(NamedTuple):
    """One part of an argument. `title` is empty if it is the whole."""

    title: str
    question: Question
    proofs: tuple[Proof, ...]


class Stuck(Exception):
    """No proof was found. The message says where."""


def prove(question: Question, title: str = "") -> Lemma:
    """Raises `Stuck`."""
    cases = problems(question)
    if refusal := next((case for case in cases if isinstance(case, Unsupported)), None):
        raise Stuck(str(refusal))
    needed = (case for case in cases if isinstance(case, Problem) and not case.is_optional)
    return Lemma(title, question, tuple(proof for problem in needed for proof in _proofs(problem)))


def prove_problem(problem: Problem) -> Proof:
    """Without splitting it. Raises `Stuck`."""
    return _proofs(problem, splits=0)[0]


def _proofs(problem: Problem, splits: int = _SPLITS) -> list[Proof]:
    try:
        certificates = cover(problem)
    except Uncovered as gap:
        vector = vanishing_vector(problem, gap.point) if splits and gap.point is not None else None
        if vector and (halves := by_vector(inside(problem, gap.conditions), vector)):
            parts = (*outside(problem, gap.conditions), *halves)
            return [proof for part in parts for proof in _proofs(part, splits - 1)]
        if problem.failure:
            raise Stuck(f"a case could not be ruled out in which {problem.failure}") from None
        raise Stuck("no multipliers were found for the interpolation inequalities") from None
    if not certifies(certificates, problem):
        raise Stuck("multipliers were found, but the check of their signs did not succeed")
    return [Proof(problem, tuple(certificates))]
