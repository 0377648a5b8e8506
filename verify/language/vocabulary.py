"""The terms that calls to built-ins build."""

from collections.abc import Callable, Sequence

from verify.language.building import Builder, is_zero, mismatch
from verify.language.errors import ExpressionError, Span, located
from verify.language.registry import FUNCTION_PROPERTIES, SPELLINGS
from verify.language.terms import Sort, Term

ARGUMENT = "x"  # of the function or the resolvent of a claim
Argument = tuple[Term, Span]
_S, _V, _O = Sort.SCALAR, Sort.VECTOR, Sort.OPERATOR


def call(builder: Builder, name: str, arguments: Sequence[Argument]) -> Term:
    """Apply the built-in that is spelt so; a constant takes no arguments."""
    built_in = SPELLINGS[name]
    if arguments and arguments[0][0].sort is Sort.FUNCTION:
        built_in = FUNCTION_PROPERTIES.get(built_in.head, built_in)
    if built_in.parameters is None:
        return _IRREGULAR[built_in.head](builder, built_in.head, arguments)
    if len(arguments) != len(built_in.parameters):
        raise _wrong_count(f"{name}({', '.join(built_in.parameters)})", arguments)
    if name == "rotation" and builder.dim != 2:
        raise ExpressionError("a rotation needs dim = 2")
    if name == "adjoint" and arguments[0][0].sort is _O and not builder.is_linear(arguments[0][0]):
        raise ExpressionError("only a linear map has an adjoint; declare it under 'linear'")
    if built_in.needs_coordinates:
        builder.fixed_dim(f"'{name}'")
    pairs = zip(arguments, built_in.parameters.values(), strict=True)
    terms = (passed(builder, argument, sort) for argument, sort in pairs)
    return builder.make(built_in.head, built_in.result, *terms)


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
