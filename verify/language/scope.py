"""The names of one claim: declared, then defined, then used."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar

from numerics.reading.keys import quoted
from verify.language import keys, placement
from verify.language.building import Builder
from verify.language.definitions import Definitions
from verify.language.elaboration import Elaborator
from verify.language.errors import ExpressionError, Written, pointing_into, within
from verify.language.expressions import Rule, read_expression
from verify.language.registry import DECLARATIONS
from verify.language.sequences import Unroller
from verify.language.spelling import plain
from verify.language.syntax import is_name
from verify.language.terms import Sort, Term, name
from verify.language.vocabulary import ARGUMENT

_T = TypeVar("_T")


class Scope:
    """Reads the expressions of a claim's table with the names that it declares."""

    _elaborator = Elaborator

    def __init__(self, builder: Builder, table: Mapping[str, Any], *, has_argument: bool) -> None:
        self._builder, self._table, self._has_argument = builder, table, has_argument
        self._names = {ARGUMENT: name(ARGUMENT, Sort.VECTOR)} if has_argument else {}
        self.declared: dict[str, Any] = {}
        for key, kind in DECLARATIONS.items():
            with within(f"key '{key}'"):
                self.declared[key] = self._declare(keys.texts(table.get(key, [])), kind.sort)
            builder.linear.update(self.declared[key] if kind.is_linear else ())
        self.definitions = Definitions(
            builder, self._elaborator, self._names, self._new_name, keeps_calls=not has_argument
        )
        self._unroller = Unroller(self.definitions.recurrences, sizes=builder.sizes)

    def each(self, key: str, read: Callable[[str], _T]) -> tuple[_T, ...]:
        """Read the entries of a list in order."""
        results = []
        for position, text in enumerate(keys.entries(self._table, key), start=1):
            written_at = isinstance(text, Written) and text.position
            with within(f"key '{key}', entry {written_at or position}"):
                results.append(read(text))
        return tuple(results)

    def read(self, text: str, sort: Sort | None, *rules: Rule) -> Term:
        indices = partial(placement.integer_indices, self.declared["integers"])
        rules = (*rules, placement.defined_elements, indices)
        with pointing_into(text):
            elaborator = self._elaborator(self._builder, self.definitions.names())
            return read_expression(text, sort, elaborator, *rules, finish=self._unroll)

    def assumption(self, text: str) -> Term:
        rules: list[Rule] = [placement.no_indicator, placement.properties_as_conjuncts]
        if self._has_argument:
            rules.append(placement.no_argument)
        return self.read(text, Sort.CONDITION, *rules)

    def define(self) -> tuple[Term, ...]:
        """Read the key `let`, and return its definitions without arguments."""
        entries = iter(self.each("let", self.definitions.register))
        terms = self.each("let", lambda _: self.definitions.read(next(entries)))
        with within("key 'let'"):
            return tuple(self._unroll(term) for term in terms if term is not None)

    def _unroll(self, term: Term) -> Term:
        return self._unroller(term) if self.definitions.recurrences else term

    def _declare(self, words: list[str], sort: Sort) -> tuple[str, ...]:
        like_argument = sort is Sort.VECTOR or (sort is Sort.SCALAR and self._builder.dim == 1)
        declared = []
        for word in keys.texts([part.strip() for entry in words for part in entry.split(",")]):
            if self._has_argument and like_argument and plain(word) == ARGUMENT:
                continue
            spelling = self._new_name(word)
            self._names[spelling] = name(spelling, sort)
            declared.append(spelling)
        return tuple(declared)

    def _new_name(self, word: str) -> str:
        spelling = plain(word)
        if not is_name(word):
            raise ExpressionError(
                f"{quoted(word)} is not a name: a letter, then letters, digits or underscores"
            )
        if spelling == ARGUMENT and self._has_argument:
            raise ExpressionError(f"'{ARGUMENT}' is the argument of the resolvent, a vector")
        if spelling in self._names:
            raise ExpressionError(f"{quoted(word)} is declared twice")
        return spelling
