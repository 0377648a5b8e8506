"""Write terms with arrays out entry by entry, in the heads that every stage knows."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, reduce
from typing import Any

import numpy as np

from verify.language import nodes
from verify.language.building import SoleIndex
from verify.language.space import Shape, Space
from verify.language.terms import Sort, Term, name, number

MOST_SORTED = 8
MOST_NODES = 50_000  # of one formula, with its shared parts counted each time
_CHUNK = 16


class NoCoordinatesError(Exception):
    """The term cannot be written out. The message says why."""


def entry_names(word: str, shape: Shape) -> list[str]:
    """The scalars that stand for the entries of a declared array, row by row."""
    return ["_".join([word, *(str(i + 1) for i in index)]) for index in np.ndindex(shape)]


class Expansion:
    """An array becomes a NumPy array of terms, and anything else a term."""

    def __init__(self, space: Space, arrays: Mapping[str, Shape]) -> None:
        self._space, self._arrays = space, arrays
        self._expanded = cache(self._expand)
        self._nodes = cache(self._count)

    def __call__(self, term: Term) -> Any:
        expanded = self._expanded(term)
        if isinstance(expanded, Term) and self._nodes(expanded) > MOST_NODES:
            raise NoCoordinatesError(f"written out, a formula has over {MOST_NODES} operations")
        return expanded

    def on_all_matrices(self, resolvent: Term) -> Term:
        """The prox among all square matrices, of a function that sees only the symmetric part."""
        x = name("x", Sort.VECTOR)
        return resolvent + (x - self._symmetric_part(x))

    def _count(self, term: Term) -> int:
        return 1 if term.head == "let" else 1 + sum(map(self._nodes, term.args))

    def _expand(self, term: Term) -> Any:
        if term.head == "name" and term.sort is Sort.ARRAY:
            shape = self._arrays[term.value]
            entries = [name(word, Sort.SCALAR) for word in entry_names(term.value, shape)]
            return np.array(entries, dtype=object).reshape(shape)
        if term.head == "name" and term.sort is Sort.VECTOR and self._space.is_symmetric:
            return self._symmetric_part(term)
        args = [self._expanded(arg) for arg in term.args]
        match term.head:
            case "singular_values" | "eigenvalues":
                raise NoCoordinatesError(f"'{term.head}' has no formula in the entries")
            case "gather":
                picked = np.concatenate([self._entries(arg) for arg in args])[term.value]
                return nodes.vector("vector", *picked) if term.sort is Sort.VECTOR else picked
            case "matmul":
                return _along_rows(_total, args[0][:, None, :] * args[1].T)
            case "sort":
                return np.array(_sorted(list(args[0])), dtype=object)
            case "sum" | "largest" | "length" | "all":
                return _along_rows(_REDUCTIONS[term.head], args[0])
            case "let" if isinstance(args[0], np.ndarray):
                return args[0]
        sort = Sort.SCALAR if term.sort is Sort.ARRAY else term.sort

        def one_entry(*entries: Term) -> Term:
            if term.head == "constraint":
                return self._constraint(entries[0])
            return Term(term.head, sort, entries, term.value)

        if any(isinstance(arg, np.ndarray) for arg in args):
            return np.frompyfunc(one_entry, len(args), 1)(*args)
        return one_entry(*args) if args else term

    def _entries(self, value: Term | np.ndarray) -> np.ndarray:
        if isinstance(value, np.ndarray):
            return value.ravel()
        if value.sort is not Sort.VECTOR:
            return np.array([value], dtype=object)
        if value.head == "vector":
            return np.array(value.args, dtype=object)
        indices = range(self._space.size) if self._space.size > 1 else [SoleIndex()]
        return np.array([Term("entry", Sort.SCALAR, (value,), i) for i in indices], dtype=object)

    def _symmetric_part(self, vector: Term) -> Term:
        parts = self._entries(vector).reshape(-1, *self._space.shape)
        means = [(parts[0] + parts[0].T) / 2, *((part - part.T) / 2 for part in parts[1:])]
        np.fill_diagonal(means[0], parts[0].diagonal())
        return nodes.vector("vector", *np.ravel(means))

    def _constraint(self, condition: Term) -> Term:
        """+∞ is the indicator of an empty set. A conjunction is a sum, which may separate."""
        if condition.head == "and":
            return _total([self._constraint(part) for part in condition.args])
        origin = nodes.vector("zero")
        empty = Term("ball", Sort.SET, (origin, -number(1)))
        return nodes.scalar("cases", condition, number(0), nodes.scalar("indicator", empty, origin))


def _along_rows(reduction: Any, array: np.ndarray) -> Any:
    results = [reduction(list(row)) for row in array.reshape(-1, array.shape[-1])]
    return np.array(results, dtype=object).reshape(array.shape[:-1])[()]


def _total(terms: Sequence[Term]) -> Term:
    """Long sums are added up in chunks, so that their length does not become depth."""
    if len(terms) > _CHUNK:
        return _total([_total(terms[i : i + _CHUNK]) for i in range(0, len(terms), _CHUNK)])
    return reduce(Term.__add__, terms)


def _of_all(head: str, terms: Sequence[Term]) -> Term:
    return replace(terms[0], head=head, args=tuple(terms), value=None) if terms[1:] else terms[0]


def _length(terms: Sequence[Term]) -> Term:
    if len(terms) == 1:
        return nodes.scalar("abs", *terms)
    return nodes.scalar("sqrt", _total([term**2 for term in terms]))


def _sorted(terms: Sequence[Term]) -> list[Term]:
    """The k-th largest entry is the largest minimum of any k."""
    if len(terms) > MOST_SORTED:
        raise NoCoordinatesError(f"'sort' is written out for at most {MOST_SORTED} entries")
    choices = (itertools.combinations(terms, k + 1) for k in range(len(terms)))
    return [_of_all("max", [_of_all("min", some) for some in choice]) for choice in choices]


_REDUCTIONS = {
    "sum": _total,
    "length": _length,
    "largest": lambda terms: _of_all("max", terms),
    "all": lambda terms: _of_all("and", terms),
}
