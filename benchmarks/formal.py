"""How much of the catalogue Coq accepts, and in what time.

Run with `python -m benchmarks.formal [FILE...]`. Times are CPU seconds. The peer is Coq on a file
that only loads its real numbers, which is the least that any formal proof here can take.
"""

import os
import sys
import time
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import verify
from benchmarks.measure import print_table
from verify.formal import coq
from verify.formal.proving import written
from verify.isolation import DEFAULT_SECONDS, Limits, Stopped, preload, run_isolated

ROOT = Path(__file__).parents[1]
EMPTY = "Require Import Reals Lra. Definition claim := Rlt_0_1."
LIMITS = Limits(4 * DEFAULT_SECONDS)  # Wall time, so that a busy machine changes no result.


class Run(NamedTuple):
    """`reason` is empty if Coq accepted the proof, with each stage in the default time."""

    name: str
    reason: str
    search: float = 0.0
    coq: float = 0.0


def searched(claim: verify.Claim) -> tuple[str | None, str, float]:
    start = time.process_time()
    return *written(claim), time.process_time() - start


def replayed(text: str) -> tuple[str | None, float]:
    before = sum(os.times()[2:4])
    return coq.objection(text, ["claim"], LIMITS), sum(os.times()[2:4]) - before


def measured(claim: verify.Claim) -> Run:
    preload(__name__, "verify.formal.search.tableau", "scipy.linalg")
    try:
        text, reason, search = run_isolated(partial(searched, claim), LIMITS)
    except Stopped as stop:
        return Run(claim.name, f"the search was stopped: {stop}")
    if text is None:
        return Run(claim.name, reason)
    objection, seconds = replayed(text)
    late = "over the default time limit" * (max(search, seconds) > DEFAULT_SECONDS)
    return Run(claim.name, objection or late, search, seconds)


def summary(runs: Sequence[Run], least: float) -> Sequence[object]:
    accepted = [run for run in runs if not run.reason]
    if not accepted:
        return f"0 of {len(runs)}", "", "", "", ""
    totals = [run.search + run.coq for run in accepted]
    figures = median(run.search for run in accepted), median(totals), max(totals)
    share = f"{len(accepted)} of {len(runs)}"
    return share, *(f"{figure:.1f}" for figure in (*figures, median(totals) / least))


def report(runs: Mapping[str, Sequence[Run]], least: float) -> None:
    every = [run for some in runs.values() for run in some]
    header = ["File", "Accepted", "Median search s", "Median s", "Worst s", "Median / empty file"]
    print_table(
        header, ((name, *summary(some, least)) for name, some in {**runs, "all": every}.items())
    )
    print_table(["Left out", "Why"], ((run.name, run.reason[:90]) for run in every if run.reason))
    print(f"The empty file takes {least:.1f} s.")


def main(arguments: Sequence[str]) -> None:
    if not coq.is_installed():
        raise SystemExit(coq.NOT_INSTALLED)
    runs, empty = {}, []
    for path in [*map(Path, arguments)] or sorted((ROOT / "examples/catalogue").glob("*.toml")):
        empty.append(replayed(EMPTY)[1])
        runs[path.name] = [measured(claim) for claim in verify.read_claims(path)]
    report(runs, median(empty))


if __name__ == "__main__":
    main(sys.argv[1:])
