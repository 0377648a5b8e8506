"""Problems given by two operators in the claim language."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numerics.arithmetic import Arithmetic, Scalar, Vector
from numerics.errors import InputError
from numerics.normal.problem import Problem, check_dimension
from numerics.normal.solver import DEFAULT_DIGITS, DEFAULT_SECONDS, check_digits, examine
from numerics.operators.base import Operator
from numerics.reading.keys import canonical_keys
from numerics.result import Result
from verify.language.errors import within
from verify.language.expressions import parse_term
from verify.language.keys import dimension, expression
from verify.language.printing import to_text
from verify.language.terms import Sort, Term
from verify.semantics.errors import Undefined, Unsupported
from verify.semantics.evaluation import Evaluator
from verify.semantics.lowering import lower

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
    dim: int
    a: Term
    b: Term
    start: Term

    def build(self, arithmetic: Arithmetic) -> tuple[Operator, Operator, Vector]:
        data = _Data(arithmetic, self.dim, {})
        return (
            _Keyed("A", data.built("A", self.a)),
            _Keyed("B", data.built("B", self.b)),
            data.built("start", self.start),
        )


class _Data(Evaluator):
    """The numbers of a problem, rounded to an arithmetic without changing what they mean."""

    def built(self, key: str, term: Term) -> Any:
        with within(f"key '{key}'"):
            try:
                return lower(term, self) if term.sort is Sort.OPERATOR else self.value(term)
            except Undefined as error:
                raise InputError(f"{to_text(error.term)} is undefined: {error}") from None
            except Unsupported as error:
                raise InputError(str(error)) from None

    def value(self, term: Term) -> Any:
        if term.sort is Sort.CONDITION or term.head == "sign":
            from verify.semantics.exact import Exact

            # Rounding must not choose a branch.
            decided = Evaluator(Exact(), self.dim, {}).value(term)
            return decided if term.sort is Sort.CONDITION else self.arithmetic.number(decided)
        value = super().value(term)
        if term.sort is Sort.SCALAR and term.head in ("mul", "div", "pow"):
            return self.arithmetic.number(value)  # The solver gauges how small or large it is.
        return value


@dataclass(frozen=True)
class _Keyed:
    """An operator whose faults carry its key, since some show only when it is applied."""

    key: str
    operator: Operator

    @property
    def arithmetic(self) -> Arithmetic:
        return self.operator.arithmetic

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

    return _Pair(
        dim, term("A", Sort.OPERATOR), term("B", Sort.OPERATOR), term("start", Sort.VECTOR)
    )


def _text(value: object) -> str:
    """A TOML array means what it would mean in quotes."""
    return f"[{', '.join(map(_text, value))}]" if isinstance(value, list) else expression(value)
