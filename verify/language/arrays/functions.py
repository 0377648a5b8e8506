"""The terms that calls on arrays build."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from verify.language.arrays.building import ArrayBuilder, named, positions
from verify.language.building import is_zero
from verify.language.errors import ExpressionError
from verify.language.registry import FUNCTIONS
from verify.language.terms import Sort, Term, defined, number, subterms


def call(builder: ArrayBuilder, name: str, terms: Sequence[Term]) -> Term | None:
    """The call, or None if it needs no arrays and so has its ordinary meaning."""
    has_array = any(map(builder.is_array, terms))
    if name == "cases":
        return _cases(builder, terms)
    if name in ("norm", "inner") and len(terms) == 1 + (name == "inner"):
        if all(term.sort is not Sort.ARRAY for term in terms):
            return None
        return (_norm if name == "norm" else _inner)(builder, *terms)
    if name == "adjoint" and all(term.sort is Sort.OPERATOR for term in terms):
        return None
    if name in OF_ONE_ARRAY:
        if len(terms) != 1:
            raise ExpressionError(f"expected '{name}(v)' but found {len(terms)} arguments")
        term = OF_ONE_ARRAY[name](builder, terms[0])
    elif name == "norm" and len(terms) == 2:
        term = _norm(builder, *terms)
    elif name == "indicator" and len(terms) == 1 and terms[0].sort is Sort.CONDITION:
        builder.met_arrays = True  # so that an error in the condition is the one reported
        condition = terms[0] if "sum" in builder.within else builder.everywhere(terms[0])
        term = builder.entrywise("constraint", condition)
    elif name in ("max", "min") and len(terms) == 1 and (has_array or builder.dim == 1):
        term = _extreme_entry(builder, name, terms[0])
    elif name in ("abs", "sign") and len(terms) == 1 and has_array and builder.is_complex(*terms):
        term = (_modulus if name == "abs" else _phase)(builder, terms[0])
    elif has_array and (name in ("max", "min") or (name in FUNCTIONS and len(terms) == 1)):
        builder.met_entrywise = True
        return builder.entrywise(name, *terms)
    else:
        return None
    builder.met_arrays = True
    return term


def listed(builder: ArrayBuilder, entries: Sequence[Term]) -> Term:
    """A vector from its entries, or a matrix from its rows."""
    shapes = {builder.shape(builder.parts(entry)[0]) for entry in entries}
    if len(shapes) > 1 or len(shape := shapes.pop()) > 1:
        raise ExpressionError("a list holds numbers, or rows of one length")
    return builder.partwise(partial(builder.gather, positions((len(entries), *shape))), *entries)


def _groups(builder: ArrayBuilder, term: Term) -> Term:
    """The array whose last axis a reduction runs along: each row or column, or all entries."""
    if defined(term).head == "groups":
        return defined(term).args[0]
    if not builder.is_array(term) and builder.dim != 1:
        builder.parts(term)
        raise ExpressionError("expected an array but found a number")
    return builder.rearranged(term, np.ravel)


def _reduced(builder: ArrayBuilder, head: str, groups: Term) -> Term:
    return builder.shaped(head, builder.shape(groups)[:-1], builder.real(groups))


def _sum(builder: ArrayBuilder, term: Term) -> Term:
    return builder.partwise(partial(_reduced, builder, "sum"), _groups(builder, term))


def _extreme_entry(builder: ArrayBuilder, name: str, term: Term) -> Term:
    groups = _groups(builder, term)
    if name == "max":
        return _reduced(builder, "largest", groups)
    return builder.negate(_reduced(builder, "largest", builder.negate(groups)))


def _modulus(builder: ArrayBuilder, term: Term) -> Term:
    parts = builder.parts(term)
    if len(parts) == 1:
        return builder.entrywise("abs", term)
    pairs = np.moveaxis(positions((2, *builder.shape(parts[0]))), 0, -1)
    return _reduced(builder, "length", builder.gather(pairs, *parts))


def _phase(builder: ArrayBuilder, term: Term) -> Term:
    size = _modulus(builder, term)
    vanishes = builder.entrywise("eq", size, number(0))
    return builder.divide(term, builder.entrywise("cases", vanishes, number(1), size))


def _norm(builder: ArrayBuilder, term: Term, p: Term | None = None) -> Term:
    groups = _groups(builder, term)
    if p is not None and p.head == "inf":
        return _reduced(builder, "largest", _modulus(builder, groups))
    order = 2 if p is None else builder.sizes.integer(p := builder.coerce(p, Sort.SCALAR))
    if p is None or order == 2:
        parts = builder.parts(groups)
        index = np.concatenate(positions((len(parts), *builder.shape(groups))), axis=-1)
        return _reduced(builder, "length", builder.gather(index, *parts))
    sizes = _modulus(builder, groups)
    if order == 1:
        return _reduced(builder, "sum", sizes)
    if order == 0:
        vanishes = builder.entrywise("eq", sizes, number(0))
        return _reduced(builder, "sum", builder.entrywise("cases", vanishes, number(0), number(1)))
    total = _reduced(builder, "sum", builder.power(sizes, p))
    return builder.power(total, builder.divide(number(1), p))


def _inner(builder: ArrayBuilder, left: Term, right: Term) -> Term:
    first, second = builder.parts(left), builder.parts(right)
    shapes = builder.shape(first[0]), builder.shape(second[0])
    if shapes[0] != shapes[1] and builder.dim != 1 and not (is_zero(left) or is_zero(right)):
        raise ExpressionError(f"{named(shapes[0])} does not fit {named(shapes[1])}")
    total, *rest = (builder.entrywise("mul", *pair) for pair in zip(first, second, strict=False))
    total = builder.entrywise("add", total, *rest) if rest else total
    return _reduced(builder, "sum", builder.rearranged(total, np.ravel))


def _cases(builder: ArrayBuilder, terms: Sequence[Term]) -> Term | None:
    conditions, values = terms[:-1:2], [*terms[1::2], terms[-1]]
    if len(terms) % 2 == 0 or {term.sort for term in conditions} != {Sort.CONDITION}:
        return None
    has_array = any(value.sort is Sort.ARRAY for value in values)
    numbers = [value for value in values if value.sort is Sort.SCALAR and not is_zero(value)]
    is_mixed = bool(numbers) and any(map(builder.is_array, values))
    if not (has_array or is_mixed or any(map(builder.shape, conditions))):
        return None
    links = (link for condition in conditions for link in _links(condition))
    if builder.whole_equations.intersection(links):
        raise ExpressionError(
            "an equation between arrays reads two ways here; write 'norm(v) = 0' for the whole, "
            "or 'abs(v) <= 0' for each entry"
        )

    def choice(*parts: Term) -> Term:
        pairs = (term for pair in zip(conditions, parts, strict=False) for term in pair)
        return builder.entrywise("cases", *pairs, parts[-1])

    return builder.partwise(choice, *values)


def _links(condition: Term) -> list[Term]:
    return [term for term in subterms(condition) if term.sort is Sort.CONDITION]


def _sort(builder: ArrayBuilder, term: Term) -> Term:
    entries = builder.real(builder.rearranged(term, np.ravel))
    return builder.shaped("sort", builder.shape(entries), entries)


def _matrix(builder: ArrayBuilder, term: Term, *, square: bool = False) -> list[Term]:
    parts = builder.parts(term)
    shape = builder.shape(parts[0])
    if len(shape) != 2 or (square and shape[0] != shape[1]):
        wanted = "a square matrix" if square else "a matrix"
        raise ExpressionError(f"expected {wanted} but found {named(shape)}")
    return parts


def _spectrum(head: str, builder: ArrayBuilder, term: Term) -> Term:
    parts = _matrix(builder, term, square=head == "eigenvalues")
    return builder.shaped(head, (min(builder.shape(parts[0])),), *parts)


def _transpose(builder: ArrayBuilder, term: Term) -> Term:
    transpose = builder.rearranged(builder.joined(_matrix(builder, term)), np.transpose)
    builder.transposes.add(transpose)
    return transpose


def _adjoint(builder: ArrayBuilder, term: Term) -> Term:
    real, *imaginary = builder.parts(_transpose(builder, term))
    adjoint = builder.joined([real, *map(builder.negate, imaginary)])
    builder.transposes.add(adjoint)
    return adjoint


def _diagonal(builder: ArrayBuilder, term: Term) -> Term:
    return builder.rearranged(builder.joined(_matrix(builder, term)), np.diagonal)


def _trace(builder: ArrayBuilder, term: Term) -> Term:
    builder.refuse_entrywise_product(term, "'sum(diag(A*B))'")
    return _sum(builder, _diagonal(builder, term))


def _rows(builder: ArrayBuilder, term: Term) -> Term:
    return builder.make("groups", Sort.ARRAY, builder.joined(_matrix(builder, term)))


OF_ONE_ARRAY: dict[str, Callable[[ArrayBuilder, Term], Term]] = {
    "sum": _sum,
    "sort": _sort,
    "singular_values": partial(_spectrum, "singular_values"),
    "eigenvalues": partial(_spectrum, "eigenvalues"),
    "transpose": _transpose,
    "adjoint": _adjoint,
    "diag": _diagonal,
    "trace": _trace,
    "rows": _rows,
    "columns": lambda builder, term: _rows(builder, _transpose(builder, term)),
    "real": lambda builder, term: builder.parts(term)[0],
    "imag": lambda builder, term: builder.both_parts(term)[1],
}
