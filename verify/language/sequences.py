"""Sequences: their recurrences, and the terms that their elements stand for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from verify.language.errors import ExpressionError
from verify.language.indices import Index, index_of
from verify.language.labels import Label
from verify.language.limits import MAX_CHARACTERS, MAX_ELEMENTS, MAX_INDEX, Sizes
from verify.language.printing import to_text
from verify.language.terms import Sort, Term, rewriter, subterms


@dataclass(frozen=True)
class Recurrence:
    """Element k + `shift` is `rule` at k = `counter`, for each k ≥ 0 that `starts` leaves out."""

    sort: Sort
    starts: Mapping[int, Term]
    counter: Term | None = None
    shift: int = 0
    rule: Term | None = None

    @property
    def terms(self) -> list[Term]:
        return [*self.starts.values(), *([] if self.rule is None else [self.rule])]

    def definition(self, index: Index) -> Term | None:
        """The start or the rule for an element. An index with a variable counts as large."""
        if index.variable is None and index.offset in self.starts:
            return self.starts[index.offset]
        return None if index.variable is None and index.offset < self.shift else self.rule


class Unroller:
    """Replaces names by `values`, and then elements by what they stand for.

    An element stays as it is if it has no definition, or if its index has a variable and
    `expands` does not ask for it.
    """

    def __init__(
        self,
        recurrences: Mapping[str, Recurrence],
        values: Mapping[str, Term] | None = None,
        expands: Callable[[str, Index], bool] = lambda _, __: False,
        sizes: Sizes | None = None,
    ) -> None:
        self._recurrences, self._expands, self._sizes = recurrences, expands, sizes
        self._values = values or {}
        self._elements: dict[tuple[str, Index], Term] = {}
        self._substitute = _rewriter(self._value)
        self._resolve = _rewriter(self._element)

    def __call__(self, term: Term) -> Term:
        return self._resolve(self._substitute(term))

    def _value(self, term: Term) -> Term:
        return self._values.get(term.value, term) if term.head == "name" else term

    def _element(self, term: Term) -> Term:
        key = _key(term)
        if key is not None and key not in self._elements:
            self._unroll(key)
        return term if key is None else self._elements[key]

    def _unroll(self, wanted: tuple[str, Index]) -> None:
        """Earlier elements first, without recursion, which a long sequence would exhaust."""
        path = {wanted: self._definition(*wanted)}
        while path:
            key, body = next(reversed(path.items()))
            keys = map(_key, subterms(body)) if body is not None else ()
            needed = next((k for k in keys if k is not None and k not in self._elements), None)
            if needed in path:
                raise ExpressionError(f"{_label(*needed)} rests on itself")
            if len(path) + len(self._elements) > MAX_ELEMENTS:
                raise ExpressionError(f"this needs over {MAX_ELEMENTS} elements of sequences")
            if needed is None:
                self._elements[key] = self._node(*key, path.pop(key))
            else:
                path[needed] = self._definition(*needed)

    def _definition(self, word: str, index: Index) -> Term | None:
        if abs(index.offset) > MAX_INDEX:
            raise ExpressionError(f"{_label(word, index)} is beyond the limit of {MAX_INDEX} steps")
        if index.variable is not None and not self._expands(word, index):
            return None
        recurrence = self._recurrences[word]
        body = recurrence.definition(index)
        if body is None:
            return None
        count = index.shifted(-recurrence.shift).term
        return _rewriter(lambda t: count if t is recurrence.counter else self._value(t))(body)

    def _node(self, word: str, index: Index, body: Term | None) -> Term:
        sort = self._recurrences[word].sort
        if body is None:
            return Term("element", sort, (index.term,), word)
        node = Term("let", sort, (self._resolve(body),), _label(word, index))
        if self._sizes is not None:
            self._sizes.restart(node)
        return node


def with_values(term: Term, values: Mapping[str, Term], counter: Term | None = None) -> Term:
    """Replace names in a term, but not a rule's `counter`, however it is spelt."""

    def value(part: Term) -> Term:
        return values.get(part.value, part) if part.head == "name" and part is not counter else part

    return _rewriter(value)(term)


def labelled(word: str, arguments: Sequence[Term]) -> Label:
    """How a call prints: y(2 + 1) as y(3)."""
    indices = (index_of(term) if term.head in ("add", "sub") else None for term in arguments)
    shown = tuple(
        index.term if index and term.sort is Sort.SCALAR else term
        for index, term in zip(indices, arguments, strict=True)
    )
    label = Label(f"{word}({', '.join(map(to_text, shown))})")
    if len(label) > MAX_CHARACTERS:
        raise ExpressionError(f"a call is over the limit of {MAX_CHARACTERS} characters")
    label.name, label.arguments = word, shown
    return label


def _label(word: str, index: Index) -> Label:
    return labelled(word, [index.term])


def _key(term: Term) -> tuple[str, Index] | None:
    index = index_of(term.args[0]) if term.head == "element" else None
    return None if index is None else (term.value, index)


def _rewriter(change: Callable[[Term], Term]) -> Callable[[Term], Term]:
    """Like `rewriter`, but the label of a call follows its arguments."""

    def relabel(_: Term, term: Term) -> Term:
        if isinstance(term.value, Label):
            arguments = tuple(map(rewrite, term.value.arguments))
            if arguments != term.value.arguments:
                term = replace(term, value=labelled(term.value.name, arguments))
        return change(term)

    rewrite = rewriter(relabel)
    return rewrite
