"""The public functions, which turn the trials into a verdict."""

import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from numerics.errors import InputError
from verify.implementation.coordinates import flattened, written
from verify.implementation.definition import Definition, definitions
from verify.implementation.examples import read_example, require_examples, shape_of
from verify.implementation.parameters import Parameters
from verify.implementation.trials import Fault, Trials
from verify.language import keys
from verify.language.errors import within
from verify.language.vocabulary import ARGUMENT
from verify.outcome import Outcome, Verdict
from verify.semantics.errors import Unsupported

METHOD = "tested against the definition"
_Dim = int | str | Sequence[int | str]


def check_implementation(
    code: Callable[..., Any],
    *,
    dim: _Dim,
    function: str | Callable[..., Any] | None = None,
    operator: str | None = None,
    scalars: Sequence[str] = (),
    vectors: Sequence[str] = (),
    arrays: Mapping[str, int | Sequence[int]] | None = None,
    symmetric: bool = False,
    complex: bool = False,
    let: Sequence[str] = (),
    assume: Sequence[str] = (),
    name: str | None = None,
    examples: Sequence[Mapping[str, Any]] = (),
    tolerance: float = 1e-8,
    rounds: int = 24,
    seed: int = 0,
    prove: bool = False,
) -> Outcome:
    """Test code that computes the prox of a function, or the resolvent of an operator.

    No reference implementation is needed. Each answer u must be a global minimiser of
    function(u) + ‖u − x‖²/2, or satisfy x ∈ u + operator(u).

    Parameters
    ----------
    code : callable
        Called with x, then a float for each of `scalars`, and an array for each of `vectors` and
        `arrays`. Arguments that have the declared names may come in any order. If it has an
        argument ``out``, it is also called with a fresh one and with ``out=x``.
    dim : int, pair of int, or "any"
        The length of x, or its rows and columns. "any", also for one side, tries several.
    function : str or callable, optional
        The function, which may be nonconvex, in the claim language. Or its value in Python: that
        takes the code's arguments and returns a number, ``inf``, or whether x is in a set.
    operator : str, optional
        The operator in the claim language, in place of `function`.
    scalars, vectors : sequence of str
        The parameters that are real numbers, and those that are of the same kind as x.
    arrays : mapping, optional
        Real parameters of other shapes, as in ``{"A": [2, 3], "b": 2}``.
    symmetric : bool
        Whether x is a symmetric (Hermitian) matrix.
    complex : bool
        Whether x is complex128, and not float64.
    let : sequence of str
        Definitions, as in a claim.
    assume : sequence of str
        Conditions on the parameters and on x. The code is called only where they hold.
    name : str, optional
        What the outcome is called; by default the code's own name.
    examples : sequence of mapping
        Inputs that are always tried, each with a value for x and for every parameter.
    tolerance : float
        An answer passes if it is right to within this × max(1, ‖x‖, ‖answer‖).
    rounds : int
        About how many choices of the parameters to try, each on some dozens of x.
    seed : int
        The same seed gives the same inputs.
    prove : bool
        Whether to trace code that passes on symbols, and prove the formula that it computes.

    Returns
    -------
    Outcome
        `confirmed` if no input showed a fault; `refuted`, with a failing input in simple numbers;
        `undecided` if too little could be tested. With `prove`, `proved` if the code is right for
        all real numbers in this dimension; if it is not proved, `reason` says why.

    Raises
    ------
    InputError
        If the definition cannot be read, or the code does not take its names.

    Examples
    --------
    >>> import numpy as np, verify
    >>> def soft(x, t):
    ...     return np.sign(x) * np.maximum(abs(x) - t, 0)
    >>> step = dict(dim=3, scalars=["t"], assume=["t > 0"], rounds=3)
    >>> print(verify.check_implementation(soft, function="t*norm(x, 1)", **step).verdict)
    confirmed
    >>> euclidean = lambda x, t: t * np.linalg.norm(x)
    >>> print(verify.check_implementation(soft, function=euclidean, **step).verdict)
    refuted
    """
    start = time.perf_counter()
    if (function is None) == (operator is None):
        raise InputError("give exactly one of 'function' and 'operator'")
    _check_settings(tolerance, rounds, seed)
    value = function if callable(function) else None
    subject = {"function": "0" if value else function, "operator": operator}
    kinds = {"arrays": arrays, "symmetric": symmetric, "complex": complex}
    table = {
        "name": _name(code, function, operator) if name is None else name,
        "dim": dim,
        "scalars": scalars,
        "vectors": vectors,
        "let": let,
        "assume": assume,
        **{key: v for key, v in (subject | kinds).items() if v is not None and v is not False},
    }
    rng = np.random.default_rng(seed)
    # Correct code often computes 0/0 in a branch that it then discards.
    with np.errstate(all="ignore"):
        spaces = [Trials(code, each, tolerance, rng) for each in definitions(table, value)]
        require_examples(examples, spaces[0].definition.names)
        given = []
        for position, example in enumerate(examples, start=1):
            with within(f"example {position}"):
                trials = _trials_for(example, spaces, table, value)
                parameters, x = read_example(example, trials.definition)
                if not trials.admits(parameters, x):
                    raise InputError("it does not meet the assumptions")
                given.append((trials, parameters, x))
        outcome = _outcome(spaces, given, rounds)
        if prove and outcome.verdict is not Verdict.REFUTED:
            outcome = _with_proof(outcome, spaces)
    return replace(outcome, seconds=time.perf_counter() - start)


def assert_implementation(code: Callable[..., Any], **keywords: Any) -> None:
    """Test code as `check_implementation` does, and fail unless it is confirmed or proved.

    Parameters
    ----------
    code : callable
        The prox or the resolvent.
    **keywords
        Those of `check_implementation`.

    Raises
    ------
    AssertionError
        With the counterexample, or with the reason why too little could be tested.

    Examples
    --------
    >>> import numpy as np, verify
    >>> verify.assert_implementation(
    ...     lambda x: np.maximum(x, 0), function="indicator(x >= 0)", dim=3, rounds=2)
    """
    __tracebackhide__ = True  # pytest then points at the caller's line
    outcome = check_implementation(code, **keywords)
    if outcome.verdict not in (Verdict.CONFIRMED, Verdict.PROVED):
        raise AssertionError(str(outcome))


def _name(code: object, function: object, operator: str | None) -> str:
    name = getattr(code, "__name__", "")
    if name.isidentifier():
        return name
    if callable(function):
        function = getattr(function, "__name__", type(function).__name__).strip("<>")
        function = "the given function" if function == "lambda" else function
    return f"prox of {function}" if operator is None else f"resolvent of {operator}"


def _check_settings(tolerance: object, rounds: object, seed: object) -> None:
    if not isinstance(tolerance, Real) or not 0 < float(tolerance) < 1:
        raise InputError(f"tolerance: expected a number between 0 and 1, not {tolerance!r}")
    for key, value, least in ("rounds", rounds, 1), ("seed", seed, 0):
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{key}: expected an integer of at least {least}, not {value!r}")


def _trials_for(
    example: Mapping[str, Any],
    spaces: Sequence[Trials],
    table: Mapping[str, Any],
    value: Callable[..., Any] | None,
) -> Trials:
    """Where `dim` is "any", an example brings its own shape."""
    shape, dim = shape_of(example), table["dim"]
    fitting = [trials for trials in spaces if trials.definition.space.shape == shape]
    sides = dim if isinstance(dim, list | tuple) else [dim]
    if fitting or len(sides) != len(shape) or all(map(keys.dimension, sides)):
        return (fitting or spaces)[0]
    sides = [keys.dimension(side) or own for side, own in zip(sides, shape, strict=True)]
    (definition,) = definitions({**table, "dim": sides if sides[1:] else sides[0]}, value)
    return spaces[0].against(definition)


def _outcome(
    spaces: Sequence[Trials], examples: Sequence[tuple[Trials, Parameters, np.ndarray]], rounds: int
) -> Outcome:
    for trials, parameters, x in examples:
        if fault := trials.run_at(parameters, x):
            return _refuted(trials.definition, fault)
    for trials in spaces:
        if fault := trials.run(-(-rounds // len(spaces))):
            return _refuted(trials.definition, fault)
    used = list(dict.fromkeys([*spaces, *(trials for trials, _, _ in examples)]))
    set_aside = sum((trials.set_aside for trials in used), Counter[str]())
    notes = [f"Set aside {count} inputs: {cause}." for cause, count in set_aside.items()]
    if passed := sum(trials.passed for trials in used):
        sizes = ", ".join(dict.fromkeys(str(t.definition.space) for t in used if t.passed))
        tolerance = max(max(trials.tolerance, trials.callee.rounding) for trials in used)
        held = f"Held on {passed} inputs in dimension {sizes}, to a tolerance of {tolerance:.1g}."
        notes.insert(0, held)
    # Answers at which a value function is +∞ may all be wrong.
    doubtful = sum(trials.unjudged for trials in used if trials.definition.function)
    is_confirmed = passed > doubtful and not any(trials.is_suspect for trials in used)
    return Outcome(
        name=spaces[0].definition.claim.name,
        verdict=Verdict.CONFIRMED if is_confirmed else Verdict.UNDECIDED,
        method=METHOD,
        reason=" ".join(notes) or "No float64 values were found that meet the assumptions.",
    )


def _with_proof(tested: Outcome, spaces: Sequence[Trials]) -> Outcome:
    """Only the real code is ever refuted: a fault of its formula is one more input to test."""
    from verify.tracing.proving import prove_code

    definition, signature = spaces[0].definition, spaces[0].callee.signature
    try:
        if definition.function:
            raise Unsupported("a proof needs the function written in the claim language")
        if definition.space.is_complex or definition.space.is_symmetric:
            raise Unsupported("complex and symmetric arguments are not traced")
        claim = definition.in_coordinates()
    except Unsupported as obstacle:
        return replace(tested, reason=f"{tested.reason} Not proved: {obstacle}.")
    claim = replace(claim, dim=None) if spaces[1:] else claim
    shapes = {name: space.shape for name, space in definition.spaces.items()}
    attempt = prove_code(signature.code, claim, signature.positional, signature.keywords, shapes)
    if attempt.outcome.verdict is Verdict.PROVED:
        return attempt.outcome
    for suspect in attempt.suspects:
        flat = {name: flattened(space, suspect[name]) for name, space in definition.spaces.items()}
        parameters = {name: flat.get(name, suspect[name]) for name in definition.names}
        if fault := spaces[0].run_at(parameters, flat[ARGUMENT]):
            return _refuted(definition, fault)
    return replace(tested, reason=f"{tested.reason} {attempt.outcome.reason}")


def _refuted(definition: Definition, fault: Fault) -> Outcome:
    values = {**fault.parameters, ARGUMENT: fault.x}
    return Outcome(
        name=definition.claim.name,
        verdict=Verdict.REFUTED,
        method=METHOD,
        counterexample={s: written(value, definition.spaces.get(s)) for s, value in values.items()},
        reason=fault.describe(),
    )
