"""What reading a formula needs to know of its claim."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from verify.latex.errors import LatexError, Span
from verify.latex.meaning.names import Meaning, Names
from verify.latex.meaning.phrases import Level, Phrase, Sort, applied, between, phrase, word
from verify.latex.tex.atoms import Atom, Atoms, split


class Vocabulary(Protocol):
    """The plain language, with the names that one claim has so far."""

    @property
    def dim(self) -> int | None:
        """The number of entries of a vector, or None in any dimension."""

    @property
    def names(self) -> Collection[str]: ...

    def meaning(self, word: str) -> Meaning | None:
        """What a declared or defined word stands for."""

    def sort_of(self, text: str) -> Sort | None:
        """The sort of a plain expression, if it can be read yet."""

    def built_in(self, word: str) -> Sort | None:
        """The sort that a built-in gives, or None if there is no such built-in."""

    def is_of_one_number(self, word: str) -> bool:
        """Whether a word is a built-in function of one number, which acts on each entry."""

    def is_declared(self, name: str) -> bool:
        """Whether a name is declared, and not defined."""

    def is_free(self, name: str) -> bool:
        """Whether a name is declared, and no assumption speaks of it."""


@dataclass
class Context:
    """One formula being read. `formula` reads a list of atoms, and `key` is the claim's key."""

    vocabulary: Vocabulary
    names: Names
    formula: Callable[["Context", Atoms, Span], Phrase]
    key: str
    _items: dict[Atom, list[Phrase]] = field(default_factory=dict)

    def read(self, atoms: Atoms, span: Span) -> Phrase:
        """`span` is the place to blame if there are no atoms."""
        return self.formula(self, atoms, span)

    def inside(self, atom: Atom) -> Phrase:
        """What a script, a group or a fence holds."""
        items = self.items(atom)
        if len(items) > 1:
            raise LatexError("expected one value here, and not a list", atom.span)
        return items[0]

    def items(self, atom: Atom) -> list[Phrase]:
        """What a fence holds between its commas. Kept, since sorts are looked at ahead."""
        if atom not in self._items:
            stretches, _ = split(atom.parts[0], [",", r"\mid"] if "angle" in atom.text else [","])
            self._items[atom] = [self.read(stretch, atom.span) for stretch in stretches]
        return self._items[atom]

    def is_vector(self, value: Phrase) -> bool:
        """Whether a value may be a vector."""
        is_number = value.sort is Sort.NUMBER and (self.vocabulary.dim == 1 or value.text == "0")
        return is_number or value.sort in (Sort.VECTOR, Sort.UNKNOWN)

    def constant(self, name: str, span: Span) -> Phrase:
        """A built-in by its name."""
        sort = self.vocabulary.built_in(name)
        if sort is None:
            raise LatexError(f"this needs '{name}', which the claim language does not have", span)
        self._require_unhidden(name, span)
        return word(name, sort, span)

    def call(self, name: str, span: Span, *arguments: Phrase, sort: Sort | None = None) -> Phrase:
        callee = self.constant(name, span)
        return applied(callee, arguments, sort or callee.sort)

    def connect(self, keyword: str, conditions: Sequence[Phrase]) -> Phrase:
        """Join conditions with "and" or "or"."""
        if len(conditions) == 1:
            return conditions[0]
        self._require_unhidden(keyword, conditions[1].span)
        level = Level.AND if keyword == "and" else Level.OR
        parts = between(f" {keyword} ", (item.at(Level(level + 1)) for item in conditions))
        return phrase(Sort.CONDITION, level, *parts)

    def negate(self, condition: Phrase) -> Phrase:
        self._require_unhidden("not", condition.span)
        return phrase(Sort.CONDITION, Level.RELATION, "not ", condition.at(Level.ATOM))

    def _require_unhidden(self, name: str, span: Span) -> None:
        if self.vocabulary.meaning(name):
            raise LatexError(
                f"this needs the built-in '{name}', which a declared name hides; rename that", span
            )
