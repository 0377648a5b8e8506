"""The entries of `let`: definitions, with or without arguments, and sequences.

A definition without arguments sees the earlier ones. The other kinds see every entry and are seen
by every entry, so each is read when it is first needed.
"""

from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile

from numerics.errors import InputError
from numerics.reading.keys import quoted
from verify.language import placement
from verify.language.building import Builder, is_zero
from verify.language.elaboration import Elaborator
from verify.language.errors import ExpressionError, located, pointing_into, within
from verify.language.expressions import read_expression
from verify.language.indices import Index
from verify.language.left_sides import Entry, read_entry
from verify.language.limits import MAX_EXPANSION
from verify.language.registry import HEADS, SPELLINGS
from verify.language.runs import Names
from verify.language.sequences import Recurrence, labelled
from verify.language.syntax import parse
from verify.language.terms import Sort, Term, name
from verify.language.vocabulary import Argument, passed

_Meaning = Term | Callable[[Sequence[Argument]], Term]
_MAX_OPEN = 16  # entries that are being read inside one another


class Definitions:
    """`register` every entry, then `read` each. Without `keeps_calls`, a call leaves no name."""

    def __init__(
        self,
        builder: Builder,
        elaborator: type[Elaborator],
        declared: Mapping[str, Term],
        new_name: Callable[[str], str],
        *,
        keeps_calls: bool,
    ) -> None:
        self.recurrences: dict[str, Recurrence] = {}
        self._builder, self._declared, self._new_name = builder, declared, new_name
        self._elaborator, self._keeps_calls = elaborator, keeps_calls
        self._entries: dict[str, list[Entry]] = {}
        self._terms: dict[Entry, Term] = {}  # each entry, as the `let` that shows it
        self._sorts: dict[str, Sort] = {}
        self._open: list[Entry] = []
        self._expanded = 0

    def register(self, text: str) -> Entry:
        with pointing_into(text):
            entry = read_entry(text)
            with located(entry.place):
                entry = replace(entry, name=self._new_name(entry.name))
                others = self._entries.setdefault(entry.name, [])
                if any(_clash(entry, other) for other in others):
                    raise ExpressionError(f"{quoted(entry.name)} is declared twice")
        others.append(entry)
        return entry

    def read(self, entry: Entry) -> Term | None:
        """Check an entry. If it takes no arguments, return it."""
        if not entry.takes_arguments:
            return self._plain(entry)
        if self._is_sequence(entry.name):
            self._record(entry)
        else:
            with pointing_into(entry.text):
                parse(entry.right, {*self.names(), *entry.parameters}, SPELLINGS)
        return None

    def names(self, before: Entry | None = None, bound: Mapping[str, Term] | None = None) -> Names:
        earlier = set(takewhile(lambda word: not before or word != before.name, self._entries))
        known = {**self._declared, **(bound or {})}
        lazy = {
            word: partial(self._meaning, entries[0])
            for word, entries in self._entries.items()
            if word not in known and (word in earlier or entries[0].takes_arguments)
        }
        return _Lazy(lazy, known)

    def rules(self) -> tuple[Term, ...]:
        """The entries with arguments that were used."""
        entries = (entry for group in self._entries.values() for entry in group)
        return tuple(self._terms[e] for e in entries if e.takes_arguments and e in self._terms)

    def _is_sequence(self, word: str) -> bool:
        return any(entry.shift or entry.start is not None for entry in self._entries[word])

    def _meaning(self, entry: Entry) -> _Meaning:
        if not entry.takes_arguments:
            if entry in self._open:
                raise ExpressionError(f"{quoted(entry.name)} rests on itself")
            with within(f"in the definition of {quoted(entry.name)}"):
                return self._plain(entry)
        return partial(self._element if self._is_sequence(entry.name) else self._call, entry)

    def _plain(self, entry: Entry) -> Term:
        if entry not in self._terms:
            with self._builder.taking_all_values(False):
                body = self._body(entry, self.names(before=entry))
            with pointing_into(entry.text):
                self._terms[entry] = self._builder.make("let", body.sort, body, value=entry.name)
        return self._terms[entry]

    def _call(self, entry: Entry, arguments: Sequence[Argument]) -> Term:
        if len(arguments) != len(entry.parameters):
            raise ExpressionError(f"expected '{entry.name}({', '.join(entry.parameters)})'")
        if entry in self._open and not any(self._is_sequence(e.name) for e in self._after(entry)):
            raise ExpressionError(
                f"{quoted(entry.name)} rests on itself; a sequence needs a first element, "
                f"as in '{entry.name}(0) = ...'"
            )
        terms = [term for term, _ in arguments]
        with within(f"in the definition of {quoted(entry.name)}"):
            body = self._at(entry, terms)
            if self._keeps_calls and entry not in self._terms:
                sorts = (Sort.VECTOR if is_zero(term) else term.sort for term in terms)
                self._show(entry, list(map(name, entry.parameters, sorts)))
        if not self._keeps_calls or not all(map(_can_be_printed, terms)):
            return body
        return self._builder.make("let", body.sort, body, value=labelled(entry.name, terms))

    def _after(self, entry: Entry) -> list[Entry]:
        """The entries that were opened since this one last was."""
        return list(takewhile(lambda other: other is not entry, reversed(self._open)))

    def _show(self, entry: Entry, parameters: list[Term]) -> None:
        try:
            body = self._at(entry, parameters)
        except InputError:  # It needs the arguments themselves, as an exponent of an operator does.
            return
        self._terms[entry] = Term("let", body.sort, (body,), labelled(entry.name, parameters))

    def _element(self, entry: Entry, arguments: Sequence[Argument]) -> Term:
        if len(arguments) != 1:
            raise ExpressionError(f"{quoted(entry.name)} is a sequence, and takes one index")
        index = passed(self._builder, arguments[0], Sort.SCALAR)
        with within(f"in the definition of {quoted(entry.name)}"):
            sort = self._sort(entry.name)
        return self._builder.make("element", sort, index, value=entry.name)

    def _sort(self, word: str) -> Sort:
        """Vectors if every entry of the sequence then reads, and otherwise numbers."""
        if word in self._sorts:
            return self._sorts[word]
        sorts, terms, errors = dict(self._sorts), dict(self._terms), []
        for guess in (Sort.VECTOR, Sort.SCALAR)[:: -1 if self._builder.dim == 1 else 1]:
            self._sorts[word], progress = guess, 0
            try:
                for progress, entry in enumerate(self._entries[word]):  # noqa: B007
                    self._step(entry, name((*entry.parameters, "k")[0], Sort.SCALAR))
                return guess
            except InputError as error:
                errors.append((progress, error))
                self._sorts, self._terms = dict(sorts), dict(terms)
        raise max(errors, key=lambda failure: failure[0])[1]

    def _step(self, entry: Entry, counter: Term) -> Term:
        with self._builder.taking_all_values(False):
            body = self._at(entry, [counter] if entry.parameters else [])
        with pointing_into(entry.text):
            return self._builder.coerce(body, self._sorts[entry.name])

    def _record(self, entry: Entry) -> None:
        sort, counter = self._sort(entry.name), name((*entry.parameters, "k")[0], Sort.SCALAR)
        body, known = self._step(entry, counter), self.recurrences.get(entry.name)
        known = known or Recurrence(sort, {})
        if entry.start is None:
            index = Index(counter.value, entry.shift)
            known = replace(known, counter=counter, shift=entry.shift, rule=body)
        else:
            index = Index(None, entry.start)
            known = replace(known, starts={**known.starts, entry.start: body})
        self.recurrences[entry.name] = known
        self._terms[entry] = Term("let", sort, (body,), labelled(entry.name, [index.term]))

    def _at(self, entry: Entry, arguments: Sequence[Term]) -> Term:
        self._expanded += len(entry.text)
        if self._expanded > MAX_EXPANSION:
            raise InputError(f"the calls stand for over {MAX_EXPANSION} characters")
        bound = dict(zip(entry.parameters, arguments, strict=True))
        return self._body(entry, self.names(bound=bound))

    def _body(self, entry: Entry, names: Names) -> Term:
        if len(self._open) >= _MAX_OPEN:
            raise InputError(f"definitions call one another deeper than the limit of {_MAX_OPEN}")
        self._open.append(entry)
        try:
            with pointing_into(entry.text):
                elaborator = self._elaborator(self._builder, names)
                return read_expression(entry.right, None, elaborator, placement.no_property)
        except RecursionError:
            raise InputError("definitions are nested too deeply") from None
        finally:
            self._open.pop()


def _clash(entry: Entry, other: Entry) -> bool:
    """Whether two entries of one name cannot be parts of one sequence."""
    fits = all(e.takes_arguments and len(e.parameters) <= 1 for e in (entry, other))
    return not fits or entry.start == other.start


def _can_be_printed(term: Term) -> bool:
    """The heads of arrays have no notation until they are written out."""
    return term.head == "let" or (term.head in HEADS and all(map(_can_be_printed, term.args)))


class _Lazy(ChainMap):
    """Holds for each name a term, or a function that finds its meaning when that is needed."""

    def __getitem__(self, word: str) -> _Meaning:
        found = super().__getitem__(word)
        return found if isinstance(found, Term) else found()
