"""Proofs of a question: a checked certificate for each way in which it could fail."""

from typing import NamedTuple

from verify.estimation.model.translation import Question, problems
from verify.semantics.errors import Unsupported
from verify.semidefinite.problem import Problem, Proof
from verify.semidefinite.proving import find_proof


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
    return Lemma(title, question, tuple(map(_proof, needed)))


def _proof(problem: Problem) -> Proof:
    if (proof := find_proof(problem)) is not None:
        return proof
    if problem.failure:
        raise Stuck(f"a case could not be ruled out in which {problem.failure}")
    raise Stuck("no multipliers were found for the interpolation inequalities")
