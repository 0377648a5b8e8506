"""The time of a verdict: claim by claim, beside Z3 in coordinates, and against a file's length.

Run with `python -m benchmarks.claims [FILE...]`. Times are wall-clock, one claim at a time, and
include the worker's start and, after a refutation, the derivation of the right formula.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median

import z3

import verify
from benchmarks.measure import print_table
from verify.isolation import Limits, Stopped, run_isolated
from verify.outcome import tally

ROOT = Path(__file__).parents[1]
FOLDERS = ("tests/samples/claims", "examples/catalogue")
PEER_SECONDS = 20
COUNTS = (60, 600)
NUMBERED_CLAIM = """
[[claim]]
name = "soft threshold at {0}"
dim = 1
scalars = ["t"]
assume = ["t > 0"]
function = "{0}*t*abs(x)"
resolvent = "sign(x)*max(abs(x) - {0}*t, 0)"
"""

Row = Sequence[object]
Vector = Sequence[z3.ArithRef]


def verdict_rows(paths: Sequence[Path]) -> Iterator[Row]:
    everything = []
    for path in paths:
        outcomes = [verify.check(claim) for claim in verify.read_claims(path)]
        everything += outcomes
        yield path.name, *summary(outcomes)
    yield "all", *summary(everything)


def summary(outcomes: Sequence[verify.Outcome]) -> Row:
    counts = tally(outcome.verdict for outcome in outcomes)
    worst = max(outcomes, key=lambda outcome: outcome.seconds)
    return (
        ", ".join(f"{count} {verdict}" for verdict, count in counts.items()),
        f"{median(outcome.seconds for outcome in outcomes):.2f}",
        f"{worst.seconds:.2f}",
        worst.name,
    )


def dot(left: Vector, right: Vector) -> z3.ArithRef:
    return z3.Sum([a * b for a, b in zip(left, right, strict=True)])


def ball_and_skew_map() -> list[z3.BoolRef]:
    """Proposition 2.10 fails outside the ball, in the plane, where S is s times a quarter turn."""
    alpha, beta, s, root, scale = z3.Reals("alpha beta s root scale")
    x, u = z3.RealVector("x", 2), z3.RealVector("u", 2)
    sx, su = ([-s * v[1], s * v[0]] for v in (x, u))
    rest = [x[i] - (1 + alpha) * u[i] - beta * su[i] for i in range(2)]
    in_cone = [dot(u, u) == 1, scale >= 0, *(rest[i] == scale * u[i] for i in range(2))]
    return [
        alpha >= 0,
        dot(x, x) > (1 + alpha) ** 2 + (beta * s) ** 2,
        root >= 0,
        root**2 == dot(x, x) - (beta * s) ** 2,
        *(dot(x, x) * u[i] == root * x[i] - beta * sx[i] for i in range(2)),
        scale == dot(rest, u),
        z3.Not(z3.And(in_cone)),
    ]


def strong_monotonicity(dim: int) -> list[z3.BoolRef]:
    """The resolvent fails to contract, where d is the change of its argument and e of its value."""
    mu, d, e = z3.Real("mu"), z3.RealVector("d", dim), z3.RealVector("e", dim)
    return [mu > 0, dot(e, d) >= (1 + mu) * dot(e, e), (1 + mu) ** 2 * dot(e, e) > dot(d, d)]


def peer_seconds(negation: Callable[[], list[z3.BoolRef]]) -> float | None:
    """The time that Z3 takes to find the negation unsatisfiable, or None if it does not."""

    def refute() -> float | None:
        solver = z3.SolverFor("QF_NRA")
        solver.add(negation())
        start = time.perf_counter()
        return time.perf_counter() - start if solver.check() == z3.unsat else None

    try:
        return run_isolated(refute, Limits(PEER_SECONDS))
    except Stopped:
        return None


def peer_rows() -> Iterator[Row]:
    claims = {claim.name: claim for claim in verify.read_claims(ROOT / FOLDERS[0] / "true.toml")}
    for name, scope, negation in [
        ("Proposition 2.10", "one branch, dimension 2", ball_and_skew_map),
        ("strong monotonicity contracts", "dimension 1", partial(strong_monotonicity, 1)),
        ("strong monotonicity contracts", "dimension 2", partial(strong_monotonicity, 2)),
        ("strong monotonicity contracts", "dimension 3", partial(strong_monotonicity, 3)),
    ]:
        ours, peer = verify.check(claims[name]), peer_seconds(negation)
        sign, seconds = ("> ", PEER_SECONDS) if peer is None else ("", peer)
        times = f"{sign}{seconds:.2f}", f"{sign}{seconds / ours.seconds:.2f}"
        yield name, f"{ours.verdict} in {ours.seconds:.2f}", scope, *times


def command_cost(count: int) -> tuple[float, float, float]:
    """Wall seconds, CPU seconds and the largest process's megabytes, to check so many claims."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "claims.toml")
        path.write_text("".join(map(NUMBERED_CLAIM.format, range(1, count + 1))))
        command = [sys.executable, "-c", "from verify.cli import main; main()", "check", path]
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            others = [line for line in process.stdout or () if not line.startswith("proved")]
            _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"not all of the {count} claims were proved:\n{''.join(others)}")
    megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / megabyte


def length_rows() -> Iterator[Row]:
    # The short file runs before and after the long one, since a machine's speed drifts.
    first, long, last = map(command_cost, (*COUNTS, COUNTS[0]))
    short = [(before + after) / 2 for before, after in zip(first, last, strict=True)]
    for count, cost in zip(COUNTS, (short, long), strict=True):
        yield count, *(f"{figure:.1f}" for figure in cost)
    yield "ratio", *(f"{after / before:.2f}" for before, after in zip(short, long, strict=True))


def main(arguments: Sequence[str]) -> None:
    if not arguments:
        # First, since a child's peak memory starts from that of this process.
        print_table(["Claims in a file", "Wall s", "CPU s", "Peak MB"], length_rows())
        peers = ["Claim", "Ours, every dimension, s", "Z3's part", "Z3 s", "Z3 / ours"]
        print_table(peers, peer_rows())
    defaults = [path for folder in FOLDERS for path in sorted((ROOT / folder).glob("*.toml"))]
    header = ["File", "Verdicts", "Median s", "Worst s", "Worst claim"]
    print_table(header, verdict_rows([*map(Path, arguments)] or defaults))


if __name__ == "__main__":
    main(sys.argv[1:])
