"""What a solver returns."""

from dataclasses import dataclass
from enum import StrEnum

from numerics.arithmetic import Scalar, Vector


class Status(StrEnum):
    """Whether the gap is zero, and whether a solution or a normal solution was found."""

    CONSISTENT = "consistent"
    INCONSISTENT = "inconsistent"
    NO_NORMAL_SOLUTION = "no_normal_solution"
    UNDECIDED = "undecided"


class Certificate(StrEnum):
    """How optimality was checked: in rationals, in ball arithmetic or in floating point."""

    EXACT = "exact"
    ENCLOSURE = "enclosure"
    RESIDUAL = "residual"


@dataclass(frozen=True, kw_only=True)
class Result:
    """The gap vector and the normal solution, with how well they are known.

    Every entry is within 10^−digits × max(1, largest entry) of the truth. An undecided result
    holds the best point so far, and `reason` says what stopped the solver.
    """

    status: Status
    solution: Vector | None
    gap: Vector
    gap_norm: Scalar
    digits: int
    certificate: Certificate
    iterations: int = 0
    reason: str = ""
