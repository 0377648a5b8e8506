"""A claim's table with its LaTeX put into the plain language."""

import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from numerics.errors import InputError
from verify.language import keys
from verify.language.building import Builder
from verify.language.errors import ExpressionError, Written, pointing_into, within
from verify.language.left_sides import Entry, read_entry
from verify.language.registry import DECLARATIONS, FUNCTIONS, SPELLINGS
from verify.language.scope import Scope
from verify.language.spelling import known_spelling, plain
from verify.language.terms import Term, names_in
from verify.language.vocabulary import ARGUMENT
from verify.latex import is_latex
from verify.latex.errors import LatexError
from verify.latex.meaning.names import Meaning
from verify.latex.meaning.phrases import Sort
from verify.latex.reader import Reader
from verify.latex.tex.macros import Preamble
from verify.latex.tex.preamble import read_preamble


def translated(table: Mapping[str, Any], dim: int | None, *, has_argument: bool) -> dict[str, Any]:
    """The keys that hold LaTeX, in the plain language. Each text remembers its source."""
    vocabulary = _Vocabulary(dim, has_argument)
    reader = Reader(vocabulary, _preamble(table))
    result: dict[str, Any] = {key: _names(reader, table, key) for key in DECLARATIONS}
    vocabulary.declare(result)
    result["let"] = _definitions(reader, vocabulary, keys.entries(table, "let"))
    vocabulary.declare(result)
    vocabulary.scope.define()
    result["assume"] = []
    for position, text in enumerate(keys.entries(table, "assume"), start=1):
        with within(f"key 'assume', entry {position}"):
            result["assume"].append(_expression(reader, text, "assume"))
            vocabulary.assumed |= names_in(vocabulary.scope.assumption(result["assume"][-1]))
    given = [key for key in keys.KEYS if keys.has_latex(table.get(key))]
    for key in (key for key in given if key in (*keys.FORMULAS, "constant")):
        with within(f"key '{key}'"):
            result[key] = _expression(reader, keys.expression(table[key]), key)
    return {key: result[key] for key in given if key in result}


def _preamble(table: Mapping[str, Any]) -> Preamble | None:
    if "preamble" not in table:
        return None
    with within("key 'preamble'"):
        if not isinstance(table["preamble"], str | os.PathLike):
            raise InputError("expected the name of a TeX file, in quotes")
        return read_preamble(Path(table["preamble"]))


def _names(reader: Reader, table: Mapping[str, Any], key: str) -> list[str]:
    names = []
    for text in keys.entries(table, key):
        with within(f"key '{key}'"), _pointing_into(text):
            names += reader.names(text) if is_latex(text) else [text]
    return names


def _definitions(reader: Reader, vocabulary: "_Vocabulary", entries: list[str]) -> list[str]:
    for text in entries:
        if not is_latex(text):
            vocabulary.define(text, only_with_arguments=True)
    reader.foresee(filter(is_latex, entries))
    definitions: list[str] = []
    for position, text in enumerate(entries, start=1):
        with within(f"key 'let', entry {position}"), _pointing_into(text):
            for phrase in reader.definitions(text) if is_latex(text) else [None]:
                reading, locate = (phrase.text, phrase.source_of) if phrase else (text, None)
                definitions.append(Written(reading, text, locate, position))
                vocabulary.define(definitions[-1])
    return definitions


def _expression(reader: Reader, text: str, key: str) -> str:
    if not is_latex(text):
        return text
    with _pointing_into(text):
        phrase = reader.expression(text, key)
    return Written(phrase.text, text, phrase.source_of)


@contextmanager
def _pointing_into(source: str) -> Iterator[None]:
    try:
        yield
    except LatexError as error:
        with pointing_into(source):
            raise ExpressionError(str(error), error.span) from None


class _Vocabulary:
    """Tells the reader the sorts of a claim's names, by reading what has been translated so far."""

    def __init__(self, dim: int | None, has_argument: bool) -> None:
        self.dim = dim
        self.assumed: set[str] = set()
        self._has_argument = has_argument
        self._with_arguments: dict[str, list[Entry]] = {}
        self.declare({})

    def declare(self, table: Mapping[str, Any]) -> None:
        self.scope = Scope(Builder(self.dim), table, has_argument=self._has_argument)

    def define(self, text: str, *, only_with_arguments: bool = False) -> None:
        with suppress(InputError):  # The fault is reported when all entries are read.
            if read_entry(text).takes_arguments or not only_with_arguments:
                entry = self.scope.definitions.register(text)
                self._with_arguments.setdefault(entry.name, []).append(entry)

    @property
    def names(self) -> Collection[str]:
        return self.scope.definitions.names()

    def meaning(self, word: str) -> Meaning | None:
        names = self.scope.definitions.names()
        name = known_spelling(plain(word), names)
        if name is None:
            return None
        try:
            term = names[name]
        except InputError:  # It rests on an entry that is still to be translated, or has a fault.
            return Meaning(name, Sort.UNKNOWN)
        if isinstance(term, Term):
            varies = self._has_argument and term.head == "let" and ARGUMENT in names_in(term)
            return Meaning(name, Sort(term.sort.value), varies)
        entries = self._with_arguments.get(name, [])
        starts = tuple((str(e.start), e.right.strip()) for e in entries if e.start is not None)
        return Meaning(name, Sort.SEQUENCE if starts else Sort.DEFINITION, starts=starts)

    def sort_of(self, text: str) -> Sort | None:
        with suppress(InputError):
            return Sort(self.scope.read(text, None).sort.value)
        return None

    def built_in(self, word: str) -> Sort | None:
        return Sort(SPELLINGS[word].result.value) if word in SPELLINGS else None

    def is_of_one_number(self, word: str) -> bool:
        return word in SPELLINGS and SPELLINGS[word].head in FUNCTIONS

    def is_declared(self, name: str) -> bool:
        return any(name in words for words in self.scope.declared.values())

    def is_free(self, name: str) -> bool:
        return self.is_declared(name) and name not in self.assumed
