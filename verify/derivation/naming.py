"""Names for the long subterms that a formula repeats."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from itertools import count

from verify.language.claim import Claim
from verify.language.printing import to_text
from verify.language.terms import Sort, Term, subterms

_LONG = 24  # characters
_LETTERS = {Sort.SCALAR: "kmspqh", Sort.VECTOR: "ywvz"}


def with_resolvent(claim: Claim, resolvent: Term) -> Claim:
    """The claim with this resolvent, and with the definitions that its terms then use."""
    kept = definitions_in(*replace(claim, resolvent=None).terms)
    taken = {*declared_names(claim), *(definition.value for definition in kept)}
    while (repeated := _best_to_name(resolvent)) is not None:
        word = next(word for word in _words(repeated.sort) if word not in taken)
        taken.add(word)
        resolvent = _defining(resolvent, repeated, word)
    claim = replace(claim, resolvent=resolvent)
    return replace(claim, definitions=definitions_in(*claim.terms))


def declared_names(claim: Claim) -> tuple[str, ...]:
    return (*claim.scalars, *claim.vectors, *claim.skew, *claim.monotone)


def definitions_in(*roots: Term) -> tuple[Term, ...]:
    """The definitions that the terms use, each after those that it uses."""
    found = [term for term in subterms(*roots) if term.head == "let"]
    return tuple(sorted(found, key=lambda let: sum(term.head == "let" for term in subterms(let))))


def written_out(root: Term) -> Term:
    """The term with each definition in place of its name."""
    return _rewriter(lambda _, term: term.args[0] if term.head == "let" else term)(root)


def renamed(claim: Claim, words: Mapping[str, str]) -> Claim:
    """The claim with other spellings for some declared or defined names."""

    def respell(_: Term, term: Term) -> Term:
        is_named = term.head in ("name", "let") and term.value in words
        return replace(term, value=words[term.value]) if is_named else term

    rewrite = _rewriter(respell)
    changes: dict = {}
    for key in ("scalars", "vectors", "skew", "monotone"):
        changes[key] = tuple(words.get(word, word) for word in getattr(claim, key))
    for key in ("definitions", "assumptions"):
        changes[key] = tuple(map(rewrite, getattr(claim, key)))
    for key in ("function", "operator", "resolvent"):
        changes[key] = getattr(claim, key) and rewrite(getattr(claim, key))
    return replace(claim, **changes)


def unused(word: str, taken: Collection[str]) -> str:
    while word in taken:
        word += "_"
    return word


def _words(sort: Sort) -> Iterator[str]:
    yield from _LETTERS[sort]
    yield from (f"{_LETTERS[sort][0]}{index}" for index in count(1))


def _best_to_name(root: Term) -> Term | None:
    uses = Counter(part for term in subterms(root) for part in term.args)
    savings = {
        term: (times - 1) * len(text)
        for term, times in uses.items()
        if times > 1 and term.sort in _LETTERS and len(text := to_text(term)) >= _LONG
    }
    return max(savings, key=savings.__getitem__, default=None)


def _defining(root: Term, part: Term, word: str) -> Term:
    return _rewriter(lambda old, new: Term("let", new.sort, (new,), word) if old is part else new)(
        root
    )


def _rewriter(change: Callable[[Term, Term], Term]) -> Callable[[Term], Term]:
    """Rebuild terms from the leaves up; `change` sees each node as it was and as rebuilt."""
    done: dict[Term, Term] = {}

    def rewrite(term: Term) -> Term:
        if term not in done:
            done[term] = change(term, replace(term, args=tuple(map(rewrite, term.args))))
        return done[term]

    return rewrite
