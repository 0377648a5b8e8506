"""Read the LaTeX of one claim."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from verify.latex.errors import LatexError, too_deep
from verify.latex.meaning import conditions, definitions
from verify.latex.meaning.context import Context, Vocabulary
from verify.latex.meaning.definitions import Equation, Index
from verify.latex.meaning.names import Meaning, Name, Names, whole_name
from verify.latex.meaning.phrases import Level, Phrase, Sort, phrase
from verify.latex.meaning.quantifiers import unquantified, without_counter
from verify.latex.tex.atoms import Atoms, extent, split
from verify.latex.tex.macros import Preamble
from verify.latex.tex.source import typeset

_VALUES = ("function", "operator", "resolvent")


class Reader:
    """Gives each formula of a claim in the plain language. Faults raise `LatexError`."""

    def __init__(self, vocabulary: Vocabulary, preamble: Preamble | None = None) -> None:
        self._vocabulary, self._preamble = vocabulary, preamble
        self._names = Names(vocabulary.meaning)
        self._terms: list[Index] = []
        self._starts: dict[Name, dict[str, str]] = {}

    def names(self, source: str) -> list[str]:
        """The plain names for the ones that are declared, with commas between them."""
        with _limited(source):
            atoms = self._typeset(source)
        names = [whole_name(item) for item in split(atoms, [","])[0]]
        if None in names:
            raise LatexError("expected a name, such as 'x_k', 'x^*' or '\\bar x'", extent(atoms))
        return [self._names.introduce(name) for name in names if name]

    def expression(self, source: str, key: str) -> Phrase:
        """The formula that stands under this key of the claim."""
        with _limited(source):
            context, atoms = self._context(key), self._typeset(source)
            sides, signs = split(atoms, ["=", r"\coloneqq"])
            if key in _VALUES and signs:
                raise LatexError("give only the right-hand side", extent([*sides[0], signs[0]]))
            return context.read(unquantified(context, atoms), extent(atoms))

    def foresee(self, sources: Iterable[str]) -> None:
        """Find the sequences among the definitions, since they may use one another in any order."""
        equations: list[Equation] = []
        for source in sources:
            with suppress(LatexError), _limited(source):  # It is reported in its turn.
                equations += self._equations(source)
        self._terms = definitions.recurrences(equations, self._names, self._fixed_letters())
        for sequence, term in {term.sequence: term for term in self._terms}.items():
            self._starts[sequence] = definitions.first_terms(term, self._names)
            name = self._names.introduce(sequence)
            self._names.sequences[name] = Meaning(name, Sort.SEQUENCE)

    def definitions(self, source: str) -> Iterator[Phrase]:
        """Each `name = expression` of a display. The caller defines each before the next."""
        with _limited(source):
            for equation in self._equations(source):
                if equation.index in self._terms:
                    yield from self._term_of_sequence(equation, equation.index)
                else:
                    yield self._definition(equation)

    def _definition(self, equation: Equation) -> Phrase:
        parameters = [self._parameter(name, equation) for name in equation.parameters]
        body = self._body(equation, {name: Meaning(name, Sort.UNKNOWN) for name in parameters})
        left = self._names.introduce(equation.name)
        return _defining(left + f"({', '.join(parameters)})" * bool(parameters), body, equation)

    def _parameter(self, name: Name, equation: Equation) -> str:
        if meaning := self._names.find(name):
            self._names.use(name, meaning, equation.span)
            return meaning.name
        return self._names.introduce(name)

    def _term_of_sequence(self, equation: Equation, index: Index) -> Iterator[Phrase]:
        name = self._names.introduce(index.sequence)
        for number, start in self._starts.pop(index.sequence, {}).items():
            yield _defining(f"{name}({number})", start, equation)
        local = {index.letter: Meaning(index.letter, Sort.NUMBER)} if index.letter else {}
        body = self._body(equation, local)
        if body.sort is not Sort.UNKNOWN and body.text != "0":
            self._names.sequences[name] = replace(self._names.sequences[name], gives=body.sort)
        yield _defining(f"{name}({index.text})", body, equation)

    def _body(self, equation: Equation, local: dict[str, Meaning]) -> Phrase:
        self._names.local = local
        try:
            return self._context("let").read(equation.body, equation.span)
        finally:
            self._names.local = {}

    def _fixed_letters(self) -> set[str]:
        """The letters in the indices of declared names, as the k of a vector `x_k`."""
        typeset_ones = {piece for name in self._names for piece in name.lower + name.upper}
        plain_ones = {part for name in self._vocabulary.names for part in name.split("_")[1:]}
        return typeset_ones | plain_ones

    def _equations(self, source: str) -> list[Equation]:
        atoms = without_counter(self._typeset(source))
        if not (equations := conditions.equations(atoms)):
            raise LatexError("expected 'name = expression'", extent(atoms))
        return list(map(definitions.equation, equations))

    def _typeset(self, source: str) -> Atoms:
        return typeset(source, self._preamble, self._vocabulary.names)

    def _context(self, key: str) -> Context:
        return Context(self._vocabulary, self._names, conditions.formula, key)


def _defining(left: str, body: Phrase | str, equation: Equation) -> Phrase:
    return phrase(Sort.CONDITION, Level.RELATION, f"{left} = ", body, span=equation.span)


@contextmanager
def _limited(source: str) -> Iterator[None]:
    """Prefixes such as `\\log\\log\\log` nest without any bracket to count."""
    try:
        yield
    except RecursionError:
        raise too_deep((0, len(source))) from None
