"""Problems given by two operators in the claim language."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numerics.arithmetic import Multiprecision, Scalar, Vector
from numerics.errors import InputError
from numerics.normal.problem import Problem, check_dimension
from numerics.normal.solver import DEFAULT_DIGITS, DEFAULT_SECONDS, check_digits, examine
from numerics.operators.base import Derived, Operator
from numerics.reading.keys import canonical_keys
from numerics.result import Result
from verify.language.errors import within
from verify.language.expressions import parse_term
from verify.language.keys import dimension, expression
from verify.language.terms import Sort, Term
from verify.problems.operator_data import ExactData, RoundedData

KEYS = ("dim", "A", "B", "start")


def solve_two_operators(
    table: Mapping[str, Any],
    source: Path,
    *,
    digits: int | None = None,
    exact: bool = False,
    time_limit: float = DEFAULT_SECONDS,
) -> Result:
    """Solve the problem in a file's table. `exact` gives fractions, or else is undecided."""
    digits = DEFAULT_DIGITS if digits is None else digits
    check_digits(digits)
    pair = _read_pair(table, source)
    with within(str(source)):
        problem = Problem(pair.build)
        if not exact:
            return examine(problem, digits, time_limit).result

        from verify.problems.rational_answers import solve_in_fractions

        return solve_in_fractions(problem, pair.a, pair.b, digits, time_limit)


def plot_two_operators(table: Mapping[str, Any], source: Path, result: Result, path: Path) -> None:
    """Draw the first steps of Douglas–Rachford splitting beside the answer."""
    from numerics.normal.picture import save_picture

    pair = _read_pair(table, source)
    with within(str(source)):
        save_picture(pair.build, result, path)


@dataclass(frozen=True)
class _Pair:
    a: Term
    b: Term
    start: Term
    exact: ExactData

    def build(self, arithmetic: Multiprecision) -> tuple[Operator, Operator, Vector]:
        data = RoundedData(arithmetic, self.exact)
        return (
            _Keyed(data.built("A", self.a), "A"),
            _Keyed(data.built("B", self.b), "B"),
            data.built("start", self.start),
        )


@dataclass(frozen=True, eq=False)
class _Keyed(Derived):
    """An operator whose faults carry its key, since some show only when it is applied."""

    key: str

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        with within(f"key '{self.key}'"):
            return self.operator.resolvent(x, step)


def _read_pair(table: Mapping[str, Any], source: Path) -> _Pair:
    keys = canonical_keys(table, KEYS, where=str(source))
    for key in ("dim", "A", "B"):
        if key not in keys:
            raise InputError(f"{source}: the key '{key}' is missing")
    with within(f"{source}: key 'dim'"):
        dim = dimension(keys["dim"])
        if dim is None:
            raise InputError('a problem needs a number of dimensions; "any" is only for claims')
        check_dimension(dim)

    def term(key: str, sort: Sort) -> Term:
        with within(f"{source}: key '{key}'"):
            return parse_term(_text(keys.get(key, 0)), sort, dim=dim)

    a, b = term("A", Sort.OPERATOR), term("B", Sort.OPERATOR)
    return _Pair(a, b, term("start", Sort.VECTOR), ExactData(dim))


def _text(value: object) -> str:
    """A TOML array means what it would mean in quotes."""
    return f"[{', '.join(map(_text, value))}]" if isinstance(value, list) else expression(value)
