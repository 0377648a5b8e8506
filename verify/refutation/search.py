"""Look for a counterexample, or for values that show the assumptions can be met."""

import itertools
from collections.abc import Iterable, Iterator
from fractions import Fraction

from numerics.arithmetic import Coordinates
from verify.algebra.satisfiability import work_done
from verify.language.claim import Claim
from verify.language.terms import subterms
from verify.outcome import Outcome
from verify.refutation.account import refuted
from verify.refutation.instances import Instance, instances, subspaces
from verify.refutation.judge import Fault, NotMinimal, Trial
from verify.refutation.models import Candidate, admissible_models, failing_models, is_satisfiable
from verify.refutation.sampling import Sampler
from verify.refutation.simplification import simplified
from verify.semantics.exact import Exact, NearlyExact

_FIRST_SAMPLES = 12
_BATCH = 20
_INSTANCES_FOR_Z3 = 6
_CASES_FOR_A_WITNESS = 20
_WORK_OF_A_NODE = 0.03  # of a term, in one trial and for each dimension


class Search:
    """The search for one claim. Each call goes on from where the last one stopped."""

    def __init__(self, claim: Claim) -> None:
        self._in_full = list(instances(claim))
        self._instances = [*subspaces(claim), *self._in_full]
        self._samplers = [(instance, Sampler(instance)) for instance in self._instances]
        self._models = self._from_z3()
        self._samples = self._from_sampling()

    def try_simplest(self) -> Outcome | None:
        """Try a few of the simplest values."""
        return _first_refutation(self._batches(self._samplers[:2], _FIRST_SAMPLES))

    def try_further(self, work: int) -> Outcome | None:
        """Ask Z3 and sample more widely, each with half of this work, in the units of `Effort`."""
        streams = (self._models, self._samples)
        return _first_refutation(c for stream in streams for c in _within(stream, work / 2))

    def has_admissible_values(self) -> bool:
        first = self._in_full[:_INSTANCES_FOR_Z3]
        sampled = self._batches((pair for pair in self._samplers if pair[0] in first), 4)
        solved = (
            candidate
            for instance in first
            for candidate in itertools.islice(admissible_models(instance), _CASES_FOR_A_WITNESS)
        )
        return any(
            Trial(found.instance, found.point, Exact()).is_admissible()
            for found in filter(None, itertools.chain(sampled, solved))
        ) or any(map(is_satisfiable, first))

    def _batches(
        self, samplers: Iterable[tuple[Instance, Sampler]], count: int
    ) -> Iterator[Candidate | None]:
        for instance, sampler in samplers:
            yield from (Candidate(instance, point) for point in sampler.points(count))
            yield None

    def _from_sampling(self) -> Iterator[Candidate | None]:
        while True:
            yield from self._batches(self._samplers[:2] * 2 + self._samplers[2:], _BATCH)

    def _from_z3(self) -> Iterator[Candidate | None]:
        for instance in self._instances[:_INSTANCES_FOR_Z3]:
            yield from failing_models(instance)


def _within(stream: Iterator[Candidate | None], work: float) -> Iterator[Candidate | None]:
    end = work_done() + work
    for candidate in stream:
        yield candidate
        end -= 1 if candidate is None else _work_of_a_trial(candidate.instance)
        if work_done() > end:
            return


def _work_of_a_trial(instance: Instance) -> float:
    return _WORK_OF_A_NODE * instance.dim * len(list(subterms(*instance.claim.terms)))


def _first_refutation(candidates: Iterable[Candidate | None]) -> Outcome | None:
    for instance, point, competitors in filter(None, candidates):
        trial = Trial(instance, point, NearlyExact())
        fault = trial.fault(competitors)
        if fault is not None and (as_found := _confirmed(trial, fault)) is not None:
            return _confirmed(*simplified(trial, fault)) or as_found
    return None


def _confirmed(trial: Trial, fault: Fault) -> Outcome | None:
    """Repeat the trial with no tolerance at all, in the whole space."""
    instance, zero = trial.instance.whole, Fraction(0)
    exact = Trial(instance, dict.fromkeys(instance.slots, zero) | trial.point, Exact())
    padding = [zero] * (instance.dim - trial.instance.dim)
    competitors = (
        [Coordinates([*fault.competitor, *padding])] if isinstance(fault, NotMinimal) else []
    )
    found = exact.fault(competitors)
    return None if found is None else refuted(exact, found)
