"""The one way to a `Proof`: the search proposes certificates, and the checker accepts them."""

from verify.semidefinite.checker import certifies
from verify.semidefinite.problem import Problem, Proof
from verify.semidefinite.search.certificates import proposed_certificates


def find_proof(problem: Problem) -> Proof | None:
    """That the problem has no solution. None means only that no proof was found."""
    found = proposed_certificates(problem)
    if found is None or not certifies(found, problem):
        return None
    return Proof(problem, tuple(found))
