"""The claim that code written against an `Arithmetic` computes a resolvent."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from numerics.arithmetic import Arithmetic, Scalar, Vector
from numerics.equations.roots import NoClosedFormError
from numerics.errors import InputError
from verify.language import nodes
from verify.language.claim import Claim
from verify.language.reading import claim
from verify.language.terms import Sort, Term, name
from verify.language.vocabulary import ARGUMENT
from verify.semantics.errors import Unsupported, require_declarations
from verify.semantics.evaluation import Evaluator
from verify.tracing.branches import ONE_AT_A_TIME, trace
from verify.tracing.recorder import Recorder
from verify.tracing.replay import Answer, replay
from verify.tracing.symbols import Symbols
from verify.tracing.watching import Watcher

MAX_SECONDS = 120


def claim_from_code(code: Callable[..., Vector], /, **table: Any) -> Claim:
    """The claim that `code` computes the resolvent, for `check` to prove or refute.

    The code runs on symbols, once for each way its comparisons can come out. Then it runs on
    floats at a point of each branch, where it must agree with the formula.

    Parameters
    ----------
    code : callable
        Called as ``code(arithmetic, x, **declared_names)``, several times, and must depend on
        nothing else. A `skew` name is a function on vectors, and a `monotone` name an `Operator`.
        Where the code raises a ValueError or an ArithmeticError, the formula is undefined.
    **table
        The keys of `claim`, with a `function` or an `operator` and no `resolvent`.

    Returns
    -------
    Claim
        Its `resolvent` is the formula that the code computes.

    Raises
    ------
    InputError
        If no formula expresses the code, whatever the code itself does with that error.

    Examples
    --------
    >>> import numerics, verify
    >>> traced = verify.claim_from_code(
    ...     lambda arithmetic, x, c, r: numerics.Ball(arithmetic, c, r).project(x),
    ...     dim="any", vectors=["c"], scalars=["r"], assume=["r >= 0"], operator="N(ball(c, r))")
    >>> print(verify.check(traced).verdict)
    proved
    """
    stated = claim(**table)
    if stated.statement is not None or stated.resolvent is not None:
        raise InputError("give a 'function' or an 'operator'; the code stands for the 'resolvent'")
    try:
        require_declarations(stated, "scalars", "vectors", "skew", "monotone")
    except Unsupported as error:
        raise InputError(f"the code cannot be traced: {error}") from None
    recorder = Recorder()
    symbols = Symbols(recorder, stated.dim)
    with ONE_AT_A_TIME:
        tree = trace(stated, recorder, partial(_on_symbols, code, stated, symbols), MAX_SECONDS)
        replay(stated, list(tree.branches()), partial(_on_floats, code, stated), MAX_SECONDS)
    undefined = nodes.vector("div", name(ARGUMENT, Sort.VECTOR), recorder.constant(0))
    return replace(stated, resolvent=tree.joined(recorder, lambda result: result or undefined))


@dataclass(frozen=True)
class _Arbitrary:
    """A declared monotone name, as an `Operator`."""

    arithmetic: Arithmetic
    _resolvent: Callable[[Vector, Scalar], Vector]

    def resolvent(self, x: Vector, step: Scalar = 1) -> Vector:
        return self._resolvent(x, step)


def _on_symbols(code: Callable[..., Vector], stated: Claim, symbols: Symbols) -> Term | None:
    recorder = symbols.recorder
    operator = partial(recorder.make, "name", Sort.OPERATOR)

    def apply(operator: Term, x: Vector) -> Vector:
        return symbols.traced("apply", Sort.VECTOR, operator, symbols.term(x, Sort.VECTOR))

    def resolvent(operator: Term, x: Vector, step: Scalar) -> Vector:
        scaled = recorder.make("mul", Sort.OPERATOR, symbols.term(step, Sort.SCALAR), operator)
        return apply(recorder.make("resolvent", Sort.OPERATOR, scaled), x)

    values: dict[str, Any] = {
        **{s: symbols.traced("name", Sort.SCALAR, value=s) for s in stated.scalars},
        **{s: symbols.traced("name", Sort.VECTOR, value=s) for s in stated.all_vectors},
        **{s: partial(apply, operator(value=s)) for s in stated.skew},
        **{s: _Arbitrary(symbols, partial(resolvent, operator(value=s))) for s in stated.monotone},
    }
    watcher = Watcher(recorder)
    try:
        result = watcher.call(code, (symbols, values.pop(ARGUMENT)), values)
    except (ValueError, ArithmeticError) as error:
        if recorder.failure is not None or isinstance(error, NoClosedFormError):
            raise
        return None
    # Whether a division by zero raises depends on the arithmetic, so no handler is allowed.
    watcher.refuse_handlers()
    return symbols.term(result, Sort.VECTOR)


def _on_floats(
    code: Callable[..., Vector], stated: Claim, at: Evaluator, operators: Mapping[str, Term]
) -> Answer:
    point, weight = name("a point", Sort.VECTOR), name("a step", Sort.SCALAR)

    def apply(operator: Term, x: Vector, step: Scalar = 1) -> Vector:
        there = at.at({point.value: x, weight.value: step})
        return there.value(nodes.vector("apply", operator, point))

    def resolvent(spelling: str) -> _Arbitrary:
        scaled = nodes.operator("mul", weight, operators[spelling])
        return _Arbitrary(at.arithmetic, partial(apply, nodes.operator("resolvent", scaled)))

    values = {
        **{s: at.values[s] for s in (*stated.scalars, *stated.vectors)},
        **{s: partial(apply, operators[s]) for s in stated.skew},
        **{s: resolvent(s) for s in stated.monotone},
    }
    try:
        answer = list(map(float, code(at.arithmetic, at.values[ARGUMENT], **values)))
    except Exception:
        return None
    return answer if all(map(math.isfinite, answer)) else None
