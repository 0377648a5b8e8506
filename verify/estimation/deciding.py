"""The order of attempts on a claim. One numerical solve says which side to try."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, product, takewhile
from typing import NamedTuple

from verify.estimation import induction
from verify.estimation.explanation import explain
from verify.estimation.model.translation import Question
from verify.estimation.proving import Lemma, Stuck, prove
from verify.estimation.refuting import Counterexample, attempts, cases, has_example, lacks_theorem
from verify.estimation.resolvents import as_statement
from verify.estimation.tabulation import Tabulation
from verify.isolation import if_stopped
from verify.language.claim import Claim
from verify.language.terms import subterms
from verify.outcome import Outcome, Verdict
from verify.semantics.errors import Unsupported
from verify.semantics.pointwise import conjuncts
from verify.semidefinite.problem import ASSUMPTION

_FIRST_SAMPLES, _MORE_SAMPLES = 3, 60
_FIRST_INTEGERS, _MORE_INTEGERS = 4, 21
_MOST_INTEGER = 101
_LATER_STARTS = 2
_FEW_POINTS, _FEW_FACTS = 3, 5
_MOST_VECTORS = 26  # at a later integer


class Argument(NamedTuple):
    """A whole proof. It is one lemma, or the parts of an induction."""

    lemmas: tuple[Lemma, ...]


def is_needed(claim: Claim) -> bool:
    """Whether the claim has a part that no other prover knows."""
    is_new = any(term.head == "adjoint" for term in subterms(*claim.terms))
    return is_new or any((claim.convex, claim.sets, claim.maps, claim.linear, claim.integers))


def has_many_points(claim: Claim) -> bool:
    """Whether it has so many points or inequalities that the other provers would be slow."""
    is_by_hand = bool(claim.vectors) and len([*conjuncts(*claim.assumptions)]) > _FEW_FACTS
    if claim.statement is None or not (claim.monotone or is_by_hand):
        return False
    return any(
        any(len(table.rows) > _FEW_POINTS for table in problem.tables)
        or sum(fact.origin.rule == ASSUMPTION for fact in problem.facts) > _FEW_FACTS
        for problem in cases(induction.directly(claim))
    )


def decide(claim: Claim) -> Outcome:
    try:
        claim, granted = as_statement(claim)
        found = settle(claim)
        if granted is not None and isinstance(found, Argument):
            prove(granted)
    except (Stuck, Unsupported) as obstacle:
        reason = f"No counterexample was found, and no proof: {obstacle}."
        return Outcome(name=claim.name, verdict=Verdict.UNDECIDED, method="none", reason=reason)
    if isinstance(found, Counterexample):
        return refuted(found)
    if is_admissible(claim):
        method = "induction" if found.lemmas[1:] else "interpolation inequalities"
        steps = explain(found.lemmas)
        return Outcome(name=claim.name, verdict=Verdict.PROVED, method=method, explanation=steps)
    if is_vacuous(claim):
        reason, method = "No value meets the assumptions.", "interpolation inequalities"
        return Outcome(name=claim.name, verdict=Verdict.VACUOUS, method=method, reason=reason)
    reason = "It holds if the assumptions can be met; no values were found."
    return Outcome(name=claim.name, verdict=Verdict.UNDECIDED, method="none", reason=reason)


def refute_at_once(claim: Claim) -> Outcome | None:
    """A counterexample from the first few numerical solves."""
    found = claim.statement and _first(attempts(induction.directly(claim)), _FIRST_SAMPLES)
    return refuted(found) if found else None


def refuted(found: Counterexample) -> Outcome:
    tabulation = Tabulation(found)
    return Outcome(
        name=found.question.claim.name,
        verdict=Verdict.REFUTED,
        method="worst case",
        counterexample=tabulation.values(),
        reason=tabulation.reason(),
        explanation=tuple(tabulation.steps()),
    )


def settle(claim: Claim) -> Argument | Counterexample:
    """A proof, which does not say that the assumptions can be met, or a counterexample.

    Raises `Stuck` or `Unsupported` if there is neither.
    """
    questions = islice(instances(claim), _MORE_INTEGERS)
    started = list(map(attempts, islice(questions, _FIRST_INTEGERS)))
    is_numeric = not claim.integers and all(p.is_numeric for p in cases(induction.directly(claim)))
    for search in () if is_numeric else started:
        if found := _first(search, _FIRST_SAMPLES):
            return found
    try:
        with if_stopped(_doing("looking for multipliers", claim)):
            return argue(claim)
    except (Stuck, Unsupported) as obstacle:
        share = _MORE_SAMPLES // len(started) if started else 0
        later = ((attempts(question), 2) for question in takewhile(_is_small, questions))
        for search, tries in chain(((search, share) for search in started), later):
            if found := _first(search, tries):
                return found
        raise Stuck(f"{obstacle}{_remark(claim)}") from None


def argue(claim: Claim) -> Argument:
    """A proof. Raises `Stuck` or `Unsupported`."""
    if not induction.needs_induction(claim):
        with suppress(*[Stuck] * (len(claim.integers) == 1)):
            return Argument((prove(induction.directly(claim)),))
    invariants = [claim.invariant] if claim.invariant else [None, claim.statement]
    obstacles = []
    for first, invariant in product(_starts(claim), invariants):
        try:
            parts = induction.questions(claim, invariant, first)
            return Argument(tuple(_titled(title, question) for title, question in parts))
        except (Stuck, Unsupported) as obstacle:
            obstacles.append(obstacle)
    advice = "" if claim.invariant else "; an 'invariant' that carries the induction may help"
    raise Stuck(f"{obstacles[len(invariants) - 1]}{advice}")


def is_admissible(claim: Claim) -> bool:
    """Whether values were found that meet the assumptions."""
    questions = islice(instances(claim), _MORE_INTEGERS)
    return any(has_example(replace(q, statement=None), _MORE_SAMPLES // 4) for q in questions)


def is_vacuous(claim: Claim) -> bool:
    with suppress(Stuck):
        prove(Question(claim, claim.assumptions, None))
        return True
    return False


def _is_small(question: Question) -> bool:
    return all(len(problem.vectors) <= _MOST_VECTORS for problem in cases(question))


def _titled(title: str, question: Question) -> Lemma:
    try:
        return prove(question, title)
    except Stuck as obstacle:
        raise Stuck(f"in t{title[1:]}, {obstacle}") from None


def _first(search: Iterator[Counterexample | None], tries: int) -> Counterexample | None:
    with (
        if_stopped(" while looking for a worst case. It may help to raise the timeout."),
        suppress(OverflowError),  # A number such as 1e400 is beyond floating point.
    ):
        return next(filter(None, islice(search, tries)), None)
    return None


def _doing(activity: str, claim: Claim) -> str:
    remedies = ["raise the timeout"]
    if claim.scalars:
        remedies.append(f"give a value to {' or '.join(claim.scalars)}")
    if claim.sequences and not claim.integers:
        remedies.append("take fewer steps, or prove one step for every n with an 'invariant'")
    return f" while {activity}. It may help to {', or to '.join(remedies)}."


def instances(claim: Claim) -> Iterator[Question]:
    """The claim at integers that its assumptions allow, those with the least sum first."""
    if not claim.integers:
        yield induction.directly(claim)
        return
    for total in range(_MOST_INTEGER):
        for values in product(range(total + 1), repeat=len(claim.integers) - 1):
            if sum(values) <= total:
                given = dict(zip(claim.integers, (*values, total - sum(values)), strict=True))
                with suppress(Unsupported):
                    question = induction.at_integers(claim, given)
                    if cases(replace(question, statement=None)):
                        yield question


def _starts(claim: Claim) -> list[int]:
    first = next(instances(claim), None)
    least = int(first.fixed[claim.integers[0]]) if first else 0
    return list(dict.fromkeys([0, *range(least, least + _LATER_STARTS + 1)]))


def _remark(claim: Claim) -> str:
    """Why a counterexample may have been missed, or the invariant cannot work."""
    if claim.invariant is not None:
        for question in islice(
            instances(replace(claim, statement=claim.invariant)), _FIRST_INTEGERS
        ):
            if _first(attempts(question, tidy=False), _FIRST_SAMPLES):
                (n,) = claim.integers
                return f"; the invariant is false at {n} = {question.fixed[n]}"
    found = [] if claim.integers else cases(induction.directly(claim))
    if reason := next((problem.inexact for problem in found if problem.inexact), None):
        return f"; a table of values would refute nothing, since {reason}"
    if any(map(lacks_theorem, found)):
        return "; no theorem extends a table of values to an operator with this mix of properties"
    return ""
