"""Guess fractions for the answer to a two-operator problem, and check them exactly."""

from dataclasses import replace
from fractions import Fraction

from numerics.arithmetic import Coordinates, Multiprecision, Vector
from numerics.normal.problem import Problem
from numerics.normal.solver import MAX_DIGITS, examine
from numerics.reading.numbers import as_fraction
from numerics.result import Certificate, Result, Status
from verify.checking import check
from verify.language.printing import to_text
from verify.language.reading import claim
from verify.language.terms import Term
from verify.outcome import Verdict
from verify.semantics.errors import Undefined, Unsupported
from verify.semantics.evaluation import Evaluator
from verify.semantics.exact import Exact
from verify.semantics.inclusion import image

_SPARE_GENERATORS = 3
"""Membership in a cone takes time exponential in its number of redundant generators."""


def solve_in_fractions(problem: Problem, a: Term, b: Term, digits: int, seconds: float) -> Result:
    """The result in fractions if they pass an exact check; otherwise undecided, with the reason."""
    places = min(max(digits, 60 + 8 * (problem.data_digits + problem.dim)), MAX_DIGITS)
    finding = examine(problem, places, seconds)
    result = finding.result
    if result.status is Status.UNDECIDED:
        return result
    result = replace(result, digits=digits)
    if finding.fixed_point is None:
        return _declined(result, "there is no normal solution to check")
    gap, solution = _fractions(result.gap, places), _fractions(result.solution, places)
    if gap is None or solution is None:
        return _declined(result, "the answer is irrational, or its fractions are too long")
    fixed_point = _fractions(finding.fixed_point, places)
    if not _optimal_by_cones(a, b, solution, gap) and not (
        fixed_point is not None and _drifts_for_ever(a, b, fixed_point, solution, gap, seconds)
    ):
        return _declined(result, "the nearest fractions could not be shown to be the answer")
    precise = Multiprecision(places)
    return replace(
        result,
        status=Status.INCONSISTENT if any(gap) else Status.CONSISTENT,
        solution=solution,
        gap=gap,
        gap_norm=precise.norm(precise.vector(gap)),
        certificate=Certificate.EXACT,
    )


def _declined(result: Result, cause: str) -> Result:
    reason = f"no exact answer: {cause}; without --exact the status is {result.status.value}"
    return replace(result, status=Status.UNDECIDED, reason=reason)


def _fractions(vector: Vector, places: int) -> Vector | None:
    """Fractions that are far shorter than the places that they match."""
    values = [as_fraction(entry) for entry in vector]
    guesses = [value.limit_denominator(10 ** (places // 2 - 10)) for value in values]
    errors = (abs(guess - value) for guess, value in zip(guesses, values, strict=True))
    return Coordinates(guesses) if max(errors) < Fraction(1, 10**places) else None


def _optimal_by_cones(a: Term, b: Term, solution: Vector, gap: Vector) -> bool:
    """v ∈ Ap + B(p − v), and v is normal to both domains, so that no shorter shift joins them."""
    scope = Evaluator(Exact(), len(gap), {})
    try:
        of_a, of_b = image(scope, a, solution), image(scope, b, solution - gap)
        if of_a is None or of_b is None:
            return False
        total = of_a + of_b
        return len(total.generators) <= len(gap) + _SPARE_GENERATORS and all(
            cone.membership(scope, vector)
            for cone, vector in ((total, gap), (of_a, of_a.apex - gap), (of_b, of_b.apex + gap))
        )
    except (Undefined, Unsupported):
        return False


def _drifts_for_ever(
    a: Term, b: Term, point: Vector, solution: Vector, gap: Vector, seconds: float
) -> bool:
    """Id − T equals v on a whole ray y − tv, so Tⁿy = y − nv and v is the gap, by Fact 5.2."""
    vectors = {"y": point, "p": solution, "v": gap}
    ray = claim(
        dim=len(gap),
        scalars=["t"],
        let=[
            *(f"{name} = [{', '.join(map(str, vector))}]" for name, vector in vectors.items()),
            f"A = 0*Id + ({to_text(a)})",
            f"B = 0*Id + ({to_text(b)})",
        ],
        assume=["t >= 0"],
        statement="J(A)(y) = p and J(A)(y - t*v) - J(B)(R(A)(y - t*v)) = v",
    )
    return check(ray, timeout=seconds).verdict is Verdict.PROVED
