"""Certificates for a problem without free parameters."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from verify.semidefinite.coefficients import ONE, ZERO, Coefficient, Quotient
from verify.semidefinite.forms import Form, Vector, combination, square, total
from verify.semidefinite.problem import Certificate, Instance, Problem, Relation, Square
from verify.semidefinite.search import precision
from verify.semidefinite.search.exact import completed_squares, simplest_near, symmetric
from verify.semidefinite.search.faces import interior
from verify.semidefinite.search.program import Program


@precision.long_floats()
def find_certificate(problem: Problem) -> Certificate | None:
    program = Program(problem)
    face = interior(program.dual())
    variables = face and face.rounded(face.centre)
    return certificate_from(program, variables) if variables else None


def certificate_from(program: Program, variables: Sequence[Coefficient]) -> Certificate:
    """The certificate at a point of the dual cone, with multiplier 1 for its last strict fact."""
    problem = program.problem
    found = {k: factor * variables[k] for k, (factor, _) in enumerate(program.rows) if variables[k]}
    strict = [c for k, c in found.items() if problem.facts[k].relation is Relation.POSITIVE]
    unit = strict[-1] if strict and isinstance(strict[-1], fmpq) else ONE
    multipliers = {index: multiplier / unit for index, multiplier in found.items()}

    def is_zero(value: Coefficient) -> bool:
        return abs(float(program.approximate(value))) < 1e-90

    instances, rest = [], iter(variables[len(problem.facts) :])
    for number, (factor, block) in enumerate(program.blocks):
        matrix = {place: next(rest) * factor / unit for place in block.entries}
        for weight, vector in completed_squares(matrix, block.kept, is_zero):
            weights = tuple(vector.weights.get(k, ZERO) for k in block.kept)
            instances.append(Instance(weight, number, weights))
    slack = total(
        [
            *(problem.facts[index].form * -weight for index, weight in multipliers.items()),
            *(problem.bounds[number].at(at) * -weight for weight, number, at in instances),
        ]
    )
    squares = None
    if sum(isinstance(entry, Quotient) for entry in slack.entries.values()) > 3:
        squares = _rational_squares(program, slack)
    if squares is None:
        order = range(len(problem.vectors))[::-1]
        squares = [Square(*s) for s in completed_squares(symmetric(slack.entries), order, is_zero)]
    return Certificate(multipliers, tuple(squares), slack.constant, tuple(instances))


def _rational_squares(program: Program, slack: Form) -> list[Square] | None:
    """Squares of rational vectors, since elimination among irrational numbers swells.

    Most of the form is rounded. What is left has a dominant diagonal, and so is a sum of
    squares of sums and differences.
    """
    count, kept = len(program.problem.vectors), program.vectors
    near = np.zeros((count, count))
    for (i, j), entry in symmetric(slack.entries).items():
        near[i, j] = near[j, i] = float(program.approximate(entry))
    kept = [kept[k] for k in sorted(precision.independent_columns(near[np.ix_(kept, kept)], 1e-15))]
    core = near[np.ix_(kept, kept)]
    if not kept or np.abs(core).max() < 1e-90:
        return []
    spread = np.linalg.solve(core, near[kept])
    basis = [
        Vector({j: simplest_near(precision.exact(c), 1e-3) for j, c in enumerate(row)})
        for row in spread
    ]
    rounded = [[float(vector.weights.get(j, 0)) for j in range(count)] for vector in basis]
    if not np.allclose(rounded, spread, rtol=0, atol=1e-7):
        return None
    try:
        factor = np.linalg.cholesky(core - np.linalg.eigvalsh(core)[0] / 2 * np.eye(len(kept)))
    except np.linalg.LinAlgError:
        return None
    squares = [
        Square(ONE, combination(zip(map(precision.exact, column), basis, strict=True)))
        for column in factor.T
    ]
    rest = symmetric((slack - total(square(vector) for _, vector in squares)).entries)
    diagonal = [rest.get((i, i), ZERO) for i in kept]
    for a, b in zip(*np.triu_indices(len(kept), 1), strict=True):
        entry = rest.get((kept[a], kept[b]), ZERO)
        sign = fmpq(1 if program.approximate(entry) > 0 else -1)
        squares.append(Square(sign * entry, basis[a] + basis[b] * sign))
        diagonal[a], diagonal[b] = diagonal[a] - sign * entry, diagonal[b] - sign * entry
    squares += map(Square, diagonal, basis)
    return [term for term in squares if term.weight]
