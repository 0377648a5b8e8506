"""What fifty certified digits cost, beside mpmath's products and the float64 solve.

Run with `python -m benchmarks.polyhedral_digits`.
"""

import math
import time
from collections.abc import Callable
from statistics import median

import mpmath

import numerics
from numerics.experiments.instances import Instance, Kind, paper_instance

DIGITS = 50
KINDS: tuple[Kind, ...] = ("orthant", "box")
SEEDS = range(3)
COLUMNS = 1000


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    best = math.inf
    for _ in range(repeats):
        start = time.process_time()
        work()
        best = min(best, time.process_time() - start)
    return best


def solve_time(instance: Instance, digits: int | None) -> float:
    def solve() -> None:
        result = numerics.solve_polyhedral(**vars(instance), digits=digits)
        certified = digits is None or (result.digits, result.certificate) == (digits, "enclosure")
        if result.status != "inconsistent" or not certified:
            raise SystemExit(f"no certified answer: {result.status}, {result.digits} digits")

    return seconds(solve)


def product_time(instance: Instance) -> float:
    """One Lᵀ(Lx), with both matrices built beforehand."""
    with mpmath.workdps(DIGITS):
        matrix = mpmath.matrix(instance.L.tolist())
        transpose = matrix.T
        x = mpmath.matrix([mpmath.sqrt(k + 2) for k in range(COLUMNS)])
        return seconds(lambda: transpose * (matrix * x))


def compare(rows: int, peer: str, peer_time: Callable[[Instance], float], target: int) -> None:
    for kind in KINDS:
        instances = [paper_instance(kind, rows, COLUMNS, seed) for seed in SEEDS]
        ours = [solve_time(instance, DIGITS) for instance in instances]
        theirs = [peer_time(instance) for instance in instances]
        ratios = [first / second for first, second in zip(ours, theirs, strict=True)]
        times = f"{1000 * median(ours):.0f} | {peer} | {1000 * median(theirs):.0f}"
        verdict = f"{median(ratios):.2f} | {max(ratios):.2f} | {target}"
        print(f"| {rows} × {COLUMNS} {kind} | {times} | {verdict} |", flush=True)


def main() -> None:
    print(f"| Instance | {DIGITS} digits (ms) | Beside | Its time (ms) | Ratio | Worst | Target |")
    print("|---|--:|---|--:|--:|--:|--:|")
    compare(50, "one Lᵀ(Lx) in `mpmath.matrix`", product_time, target=3)
    compare(500, "the float64 solve", lambda instance: solve_time(instance, None), target=50)


if __name__ == "__main__":
    main()
