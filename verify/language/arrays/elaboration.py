"""A syntax tree with slices, matrix products and calls on arrays, to a typed term."""

from collections import deque
from collections.abc import Sequence

from verify.language.arrays import functions
from verify.language.arrays.building import ArrayBuilder, named
from verify.language.elaboration import Elaborator
from verify.language.errors import ExpressionError, located
from verify.language.syntax import Node, children, kind, span
from verify.language.terms import Sort, Term, defined
from verify.language.vocabulary import Argument

_ENTRYWISE_CALLS = ("sum", "indicator")


class ArrayElaborator(Elaborator):
    """Reads what only arrays have, and leaves the rest as it is without them."""

    builder: ArrayBuilder

    def _built_in(self, name: str, arguments: Sequence[Argument] = ()) -> Term:
        on_arrays = functions.call(self.builder, name, [term for term, _ in arguments])
        return on_arrays or super()._built_in(name, arguments)

    def _matrix_product(self, left: Term, right: Node) -> Term:
        factor = self._signed(right)
        if any(t.sort is Sort.OPERATOR and defined(t).head != "matrix" for t in (left, factor)):
            return super()._matrix_product(left, right)
        self.builder.met_arrays = True
        return self.builder.matrix_product(left, factor)

    def _list(self, node: Node) -> Term:
        builder, entries = self.builder, [term for term, _ in self._arguments(node)]
        is_vector = builder.space.is_plain and len(entries) == builder.dim
        if is_vector and all(entry.sort is Sort.SCALAR for entry in entries):
            return builder.make("vector", Sort.VECTOR, *entries)
        if is_vector and all(entry.sort is Sort.VECTOR for entry in entries):
            return builder.make("matrix", Sort.OPERATOR, *entries)
        return functions.listed(builder, entries)

    def _start(self, pieces: deque[Node]) -> Term:
        word = str(pieces[0]) if kind(pieces[0]) == "NAME" else ""
        is_called = len(pieces) > 1 and kind(pieces[1]) == "group"
        meaning = self.names.get(word)
        if is_called and isinstance(meaning, Term) and self._is_map(meaning):
            pieces.popleft()
            return meaning
        if meaning is not None or word not in (*functions.OF_ONE_ARRAY, *_ENTRYWISE_CALLS):
            return super()._start(pieces)
        self.builder.met_arrays |= word not in ("indicator", "adjoint")
        outer = self.builder.within
        self.builder.within = [*outer, word] if word in _ENTRYWISE_CALLS else outer
        try:
            return self._call(pieces.popleft(), pieces)
        finally:
            self.builder.within = outer

    def _extend(self, term: Term, pieces: deque[Node]) -> Term | None:
        if kind(pieces[0]) == "group" and self._is_map(term):
            return self.builder.times_vector(term, self._atom(pieces.popleft()))
        if kind(pieces[0]) == "list" and term.sort in (Sort.VECTOR, Sort.ARRAY):
            return self._part(term, children(pieces.popleft()))
        return super()._extend(term, pieces)

    def _is_map(self, term: Term) -> bool:
        """Whether `A(v)` is a matrix product. Among matrices, `A(...)` might mean either."""
        builder = self.builder
        is_matrix = term.sort is Sort.ARRAY and len(builder.shape(term)) == 2
        return is_matrix and len(builder.space.shape) == 1

    def _part(self, term: Term, items: Sequence[Node]) -> Term:
        shape = self.builder.shape(term)
        if len(items) > len(shape):
            raise ExpressionError(f"these are too many indices for {named(shape)}")
        index = tuple(self._index(item, size) for item, size in zip(items, shape, strict=False))
        # In dimension 1 a vector comes apart into one number, which has no axis to index.
        return self.builder.rearranged(term, lambda positions: positions.reshape(shape)[index])

    def _index(self, item: Node, size: int) -> int | slice:
        if kind(item) != "slice":
            return self._position(item, size) - 1
        self.builder.met_arrays = True
        first, *_, last = children(item) * 2
        start = 1 if kind(first) == "COLON" else self._position(first, size)
        stop = size if kind(last) == "COLON" else self._position(last, size)
        if stop < start:
            raise ExpressionError("this slice is empty", span(item))
        return slice(start - 1, stop)

    def _position(self, node: Node, size: int) -> int:
        with located(span(node)):
            position = self.builder.sizes.integer(self.term(node))
            if position is None or not 1 <= position <= size:
                raise ExpressionError(f"an index must be an integer from 1 to {size}")
        return position
