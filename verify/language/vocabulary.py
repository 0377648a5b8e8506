"""The built-in names, and the terms that calls to them build."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from verify.language.building import Builder, is_zero, mismatch
from verify.language.errors import ExpressionError, Span, located
from verify.language.terms import Sort, Term

ARGUMENT = "x"  # of the function or the resolvent of a claim
Argument = tuple[Term, Span]
PROPERTIES = ("strongly_monotone", "lipschitz", "cocoercive")


@dataclass(frozen=True)
class Signature:
    """A function with a fixed number of arguments."""

    head: str
    result: Sort
    parameters: dict[str, Sort]


_S, _V, _O = Sort.SCALAR, Sort.VECTOR, Sort.OPERATOR
CONSTANTS = {"pi": ("pi", _S), "inf": ("inf", _S), "Id": ("identity", _O)}
SIGNATURES = {
    **{
        name: Signature(name, _S, {"t": _S})
        for name in ("sqrt", "abs", "sign", "exp", "log", "sin", "cos", "lambertw")
    },
    **{name: Signature(name, Sort.CONDITION, {"A": _O, "constant": _S}) for name in PROPERTIES},
    "inner": Signature("inner", _S, {"x": _V, "y": _V}),
    "norm": Signature("norm", _S, {"x": _V}),
    "indicator": Signature("indicator", _S, {"set": Sort.SET, "x": _V}),
    "rotation": Signature("rotation", _O, {"theta": _S}),
    "N": Signature("normal_cone", _O, {"set": Sort.SET}),
    "P": Signature("projector", _O, {"set": Sort.SET}),
    "J": Signature("resolvent", _O, {"A": _O}),
    "R": Signature("reflector", _O, {"A": _O}),
    "inv": Signature("inverse", _O, {"A": _O}),
    "ball": Signature("ball", Sort.SET, {"centre": _V, "radius": _S}),
    "halfspace": Signature("halfspace", Sort.SET, {"u": _V, "b": _S}),
    "hyperplane": Signature("hyperplane", Sort.SET, {"u": _V, "b": _S}),
}


def call(builder: Builder, name: str, arguments: Sequence[Argument]) -> Term:
    if name in _IRREGULAR:
        return _IRREGULAR[name](builder, name, arguments)
    signature = SIGNATURES[name]
    if len(arguments) != len(signature.parameters):
        raise _wrong_count(f"{name}({', '.join(signature.parameters)})", arguments)
    if name == "rotation" and builder.dim != 2:
        raise ExpressionError("a rotation needs dim = 2")
    pairs = zip(arguments, signature.parameters.values(), strict=True)
    terms = (passed(builder, argument, sort) for argument, sort in pairs)
    return builder.make(signature.head, signature.result, *terms)


def passed(builder: Builder, argument: Argument, sort: Sort) -> Term:
    term, span = argument
    with located(span):
        # J(x) is a slip for J(A)(x), not the resolvent of a constant.
        if sort is _O and term.sort is not _O and not is_zero(term):
            raise mismatch(term, sort)
        return builder.coerce(term, sort)


def vector(builder: Builder, entries: Sequence[Argument]) -> Term:
    dim = builder.fixed_dim("a list of entries")
    if len(entries) != dim:
        raise ExpressionError(f"this list has length {len(entries)}, but dim is {dim}")
    return builder.make("vector", _V, *(passed(builder, entry, _S) for entry in entries))


def matrix(builder: Builder, rows: Sequence[Argument]) -> Term:
    if len(rows) != builder.dim:
        raise ExpressionError(f"this matrix needs {builder.dim} rows, and has {len(rows)}")
    return builder.make("matrix", _O, *(passed(builder, row, _V) for row in rows))


def _extremum(builder: Builder, name: str, arguments: Sequence[Argument]) -> Term:
    if len(arguments) < 2:
        raise _wrong_count(f"{name}(a, b, ...)", arguments)
    return builder.make(name, _S, *(passed(builder, argument, _S) for argument in arguments))


def _cases(builder: Builder, name: str, arguments: Sequence[Argument]) -> Term:
    if len(arguments) < 3 or len(arguments) % 2 == 0:
        raise _wrong_count("cases(condition, value, ..., otherwise)", arguments)
    conditions = [passed(builder, test, Sort.CONDITION) for test in arguments[:-1:2]]
    branches = [term for term, _ in (*arguments[1::2], arguments[-1])]
    if any(branch.sort not in (_S, _V) for branch in branches):
        raise ExpressionError("the values of 'cases' must be numbers or vectors")
    *values, otherwise = builder.alike("choose between", branches)
    pairs = (term for pair in zip(conditions, values, strict=True) for term in pair)
    return builder.make(name, otherwise.sort, *pairs, otherwise)


def _box(builder: Builder, name: str, arguments: Sequence[Argument]) -> Term:
    if len(arguments) != 2:
        raise _wrong_count("box(lower, upper)", arguments)
    dim = builder.fixed_dim("a box")
    bounds = (
        builder.make("vector", _V, *[term] * dim)
        if term.sort is _S
        else passed(builder, (term, span), _V)
        for term, span in arguments
    )
    return builder.make(name, Sort.SET, *bounds)


def _wrong_count(usage: str, arguments: Sequence[Argument]) -> ExpressionError:
    count = "1 argument" if len(arguments) == 1 else f"{len(arguments)} arguments"
    return ExpressionError(f"expected '{usage}' but found {count}")


_IRREGULAR: dict[str, Callable[[Builder, str, Sequence[Argument]], Term]] = {
    "min": _extremum,
    "max": _extremum,
    "cases": _cases,
    "box": _box,
}
BUILT_INS = frozenset({*CONSTANTS, *SIGNATURES, *_IRREGULAR})
