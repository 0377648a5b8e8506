"""The least constant of a claim: proved at `upper`, and refuted for everything below `lower`."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import sympy
from flint import fmpq

from verify.algebra.satisfiability import implies
from verify.estimation import deciding
from verify.estimation.model.classes import Narrowing
from verify.estimation.model.translation import Question, problems
from verify.estimation.proving import Stuck
from verify.estimation.refuting import Counterexample, cases, fits, lacks_theorem
from verify.isolation import if_stopped
from verify.language.claim import Claim, rewritten
from verify.language.sequences import with_values
from verify.language.terms import Term, number
from verify.semantics.errors import Unsupported
from verify.semidefinite.coefficients import fraction, rational
from verify.semidefinite.examples import realises
from verify.semidefinite.problem import Example, Problem, Relation
from verify.semidefinite.search.best_constant import threshold, unbounded_examples, with_positive
from verify.semidefinite.search.exact import simplest_near
from verify.semidefinite.search.precision import exact
from verify.semidefinite.search.program import Program
from verify.semidefinite.search.samples import points
from verify.semidefinite.search.worst_cases import find_example

_SLACKS = (2e-7, 2e-6, 1e-4, 1e-2, 0.3)  # relative; the next is tried if a bound fails
_FEW_FACTS = 24
_INTEGERS, _SAMPLES = 8, 8
_LARGEST = 2**30
_BISECTIONS = 24


class Enclosure(NamedTuple):
    """A `worst` case without a `lower` refutes every constant.

    A `lower` without a worst case is the limit that the assumptions set.
    """

    lower: Fraction | None
    worst: Counterexample | None
    upper: Fraction | None
    argument: deciding.Argument | None


class _Estimate(NamedTuple):
    value: fmpq
    error: float

    @property
    def fraction(self) -> Fraction | None:
        """One so short that it is hardly this near by chance."""
        simple = fraction(simplest_near(self.value, self.error))
        return simple if simple.denominator**2 * self.error < 0.01 else None


def with_constant(claim: Claim, value: Fraction) -> Claim:
    """The claim at one value of its constant."""
    assert claim.constant is not None and claim.statement is not None
    values = {claim.constant: number(value.numerator) / value.denominator}

    def put(term: Term, counter: Term | None = None) -> Term:
        return with_values(term, values, counter)

    sequences = {
        word: replace(
            r,
            starts={k: put(t) for k, t in r.starts.items()},
            rule=r.rule and put(r.rule, r.counter),
        )
        for word, r in claim.sequences.items()
    }
    scalars = tuple(word for word in claim.scalars if word != claim.constant)
    return rewritten(claim, put, scalars=scalars, constant=None, sequences=sequences)


def enclose(claim: Claim) -> Enclosure:
    """Raises `Stuck`, with the obstacle to a proof, if nothing is established."""
    advice = "It may help to raise the timeout, or to take fewer steps."
    with if_stopped(f" while estimating the constant. {advice}"):
        questions = list(_questions(claim))
        estimates = [(e, q) for q in questions if (e := _estimate(q)) is not None]
        estimate, hardest = max(estimates, key=lambda pair: pair[0], default=(None, None))
    with if_stopped(f" while proving an upper bound. {advice}"):
        upper, argument = (None, None) if estimate is None else _upper(claim, estimate)
        for question in questions if upper is None else ():
            if worst := _against_all(question):
                return Enclosure(None, worst, None, None)
        if upper is None and (coarse := _bisected(claim)) is not None:
            upper, argument = coarse, _argument(claim, coarse)
            if hardest is None and questions:
                estimate, hardest = (
                    _Estimate(rational(coarse), abs(float(coarse)) * 1e-7),
                    questions[0],
                )
    lower = worst = None
    if upper is not None and _allows_no_smaller(claim, upper):
        lower = upper
    elif hardest is not None and estimate is not None:
        with if_stopped(f" while looking for the worst case; {upper} is proved. {advice}"):
            lower, worst = _lower(hardest, estimate, upper)
    if upper is None and worst is None:
        deciding.argue(with_constant(claim, Fraction(_LARGEST)))
        raise Stuck("no values were found that meet the assumptions")
    return Enclosure(lower, worst, upper, argument)


def _questions(claim: Claim) -> Iterator[Question]:
    """The claim with values for all its numbers but the constant."""
    for question in islice(deciding.instances(claim), _INTEGERS):
        seen = []
        for problem in cases(question):
            for point in islice(points(problem), _SAMPLES):
                values = {problem.parameters[i].key: fraction(c) for i, c in point.items()}
                values.pop(claim.constant, None)
                if values not in seen:
                    seen.append(values)
                    yield replace(question, fixed={**question.fixed, **values})
                if not values:
                    break


def _estimate(question: Question) -> _Estimate | None:
    """In floats; and again in long floats if it is no short fraction and that costs little."""
    needed = [problem for problem in cases(question) if not problem.is_optional]
    found = [(value, p) for p in needed if (value := threshold(p)) is not None]
    if not found:
        return None
    value, problem = max(found, key=lambda pair: pair[0])
    rough = _Estimate(value, max(abs(float(value)) * 2e-8, 1e-10))
    if rough.fraction or len(problem.facts) > _FEW_FACTS:
        return rough
    finer = threshold(problem, long=True)
    return rough if finer is None else _Estimate(finer, max(abs(float(finer)) * 1e-24, 1e-40))


def _candidates(estimate: _Estimate, side: int) -> Iterator[tuple[Fraction, bool]]:
    """The fraction that the estimate seems to be, if any; then short ones ever further aside."""
    if estimate.fraction is not None:
        yield estimate.fraction, True
    for slack in _SLACKS:
        width = max(abs(float(estimate.value)), 1e4 * estimate.error) * slack
        yield fraction(simplest_near(estimate.value + exact(side * width), width / 2)), False


def _argument(claim: Claim, value: Fraction) -> deciding.Argument | None:
    special = with_constant(claim, value)
    with suppress(Stuck, Unsupported):
        argument = deciding.argue(special)
        return argument if deciding.is_admissible(special) else None
    return None


def _upper(claim: Claim, estimate: _Estimate) -> tuple[Fraction | None, deciding.Argument | None]:
    found = ((value, _argument(claim, value)) for value, _ in _candidates(estimate, 1))
    return next((pair for pair in found if pair[1]), (None, None))


def _bisected(claim: Claim) -> Fraction | None:
    """A small proved constant, for a claim in which it stands in several places."""
    trials = (Fraction(1), 1 - Fraction(1, 2**10), Fraction(2**10), Fraction(_LARGEST))
    high = next((value for value in trials if _argument(claim, value)), None)
    if high is None:
        return None
    low = Fraction(0)
    if _argument(claim, low):
        high, low = low, -Fraction(2**10)
    for _ in range(4 * _BISECTIONS):
        if high - low <= max(abs(high), Fraction(1, 10**6)) / 2**_BISECTIONS:
            break
        middle = fraction(simplest_near(rational((low + high) / 2), float(high - low) / 4))
        low, high = (low, middle) if _argument(claim, middle) else (middle, high)
    return high


def _lower(
    question: Question, estimate: _Estimate, upper: Fraction | None
) -> tuple[Fraction | None, Counterexample | None]:
    """Where no theorem extends a table, the best of the narrower classes that have one."""
    trials = [(estimate, question)]
    if any(map(lacks_theorem, cases(question))):
        narrower = (replace(question, narrowing=narrowing) for narrowing in Narrowing)
        trials = [(e, q) for q in narrower if (e := _estimate(q)) is not None]
    for guess, asked in sorted(trials, key=lambda pair: pair[0], reverse=True):
        for value, is_limit in _candidates(guess, -1):
            if _allows_no_smaller(question.claim, value):  # Any example would do, checked or not.
                return value, None
            # A fraction at which the proof failed is no likelier to yield an example.
            is_hopeless = is_limit and asked is question and upper not in (None, value)
            if not is_hopeless and (worst := _worst(asked, value, is_limit)):
                return value, worst
    return None, None


def _at(question: Question, value: Fraction) -> Question:
    return replace(question, fixed={**question.fixed, question.claim.constant: value})


def _worst(question: Question, value: Fraction, is_limit: bool) -> Counterexample | None:
    """An example for all constants below the value. At a limit it meets the claim with equality."""
    below = cases(_at(question, value - abs(value or Fraction(1)) / 8))
    general, dim = cases(question), question.claim.dim
    for problem, other in zip(cases(_at(question, value)), below, strict=False):
        posed = problem
        if is_limit and len(problem.facts) == len(other.facts):
            for k in (k for k, fact in enumerate(problem.facts) if fact != other.facts[k]):
                margin = other.facts[k].form - problem.facts[k].form
                posed = with_positive(posed, margin, k, Relation.NONNEGATIVE)

        def accepts(example: Example, problem: Problem = problem) -> bool:
            return fits(example, problem, dim) and _refutes(example, question, general, value)

        if problem.is_numeric:
            program = Program(posed)
            example = find_example(program, accepts, tidy=is_limit)
            if (
                example is None and not is_limit
            ):  # Near a worst case at infinity there is little room.
                example = find_example(program, accepts, long=True)
            if example is not None:
                return Counterexample(_at(question, value), problem, example)
    return None


def _refutes(
    example: Example, question: Question, general: list[Problem], bound: Fraction | None
) -> bool:
    """Whether the example refutes every admissible constant that is below the bound, if any."""
    symbol = sympy.Symbol(question.claim.constant)
    below = [] if bound is None else [symbol < bound]
    refuted = [_region(problem) for problem in general if realises(example, problem, below)]
    return (
        bool(refuted)
        and all(part.free_symbols <= {symbol} for part in refuted)
        and implies([*below, _admissible(question.claim)], sympy.Or(*refuted))
    )


def _allows_no_smaller(claim: Claim, value: Fraction) -> bool:
    """Whether the assumptions alone keep the constant from being smaller."""
    return implies([_admissible(claim)], sympy.Symbol(claim.constant) >= value)


def _admissible(claim: Claim) -> sympy.Or:
    """A condition on the parameters that the assumptions imply."""
    found = problems(Question(claim, claim.assumptions, None))
    return sympy.Or(*(sympy.true if isinstance(p, Unsupported) else _region(p) for p in found))


def _region(problem: Problem) -> sympy.And:
    constants = {p.symbol for p in problem.parameters if p.value is not None}
    return sympy.And(*(fact for fact in problem.region if not fact.free_symbols <= constants))


def _against_all(question: Question) -> Counterexample | None:
    """An example that refutes every constant. It may grow with the constant."""
    general = cases(question)
    for problem in general:
        for example in unbounded_examples(problem):
            if fits(example, problem, question.claim.dim) and _refutes(
                example, question, general, None
            ):
                return Counterexample(question, problem, example)
    return None
