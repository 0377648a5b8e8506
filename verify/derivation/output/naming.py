"""Names for the long subterms that a formula repeats."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from itertools import count

from verify.language.claim import Claim
from verify.language.keys import DECLARATIONS, SUBJECTS
from verify.language.printing import to_text
from verify.language.terms import Sort, Term, subterms
from verify.language.vocabulary import BUILT_INS, CONSTANTS, SIGNATURES

_LONG = {Sort.SCALAR: 24, Sort.VECTOR: 11}  # characters
_LETTERS = {Sort.SCALAR: "kmspqh", Sort.VECTOR: "ywvz"}
_HEADS = {word: head for word, (head, _) in CONSTANTS.items()} | {
    word: signature.head for word, signature in SIGNATURES.items()
}


def with_resolvent(claim: Claim, resolvent: Term) -> Claim:
    """The claim with this resolvent, and with the definitions that its terms then use."""
    kept = definitions_in(*claim.terms)
    taken = {*declared_names(claim), *(definition.value for definition in kept)}
    while (repeated := _next_to_name(resolvent)) is not None:
        word = next(word for word in _words(repeated.sort) if word not in taken)
        taken.add(word)
        resolvent = _defining(resolvent, repeated, word)
    claim = replace(claim, resolvent=resolvent)
    return replace(claim, definitions=definitions_in(*claim.terms))


def declared_names(claim: Claim) -> list[str]:
    return [word for key in DECLARATIONS for word in getattr(claim, key)]


def definitions_in(*roots: Term) -> tuple[Term, ...]:
    """The definitions that the terms use, each after those that it uses."""
    found = [term for term in subterms(*roots) if term.head == "let"]
    return tuple(sorted(found, key=lambda let: sum(term.head == "let" for term in subterms(let))))


def written_out(root: Term) -> Term:
    """The term with each definition in place of its name."""
    return _rewriter(lambda _, term: term.args[0] if term.head == "let" else term)(root)


def unambiguous(claim: Claim) -> Claim:
    """The claim with `max_` for a name `max`, and so on, if its terms use that built-in too."""
    names = {*declared_names(claim), *(definition.value for definition in claim.definitions)}
    heads = {term.head for term in subterms(*claim.terms)}
    hiding = [word for word in names & BUILT_INS if _HEADS.get(word, word) in heads]
    words = {word: unused(word, names) for word in hiding}

    def respell(_: Term, term: Term) -> Term:
        is_named = term.head in ("name", "let") and term.value in words
        return replace(term, value=words[term.value]) if is_named else term

    rewrite = _rewriter(respell)
    changes: dict = {}
    for key in DECLARATIONS:
        changes[key] = tuple(words.get(word, word) for word in getattr(claim, key))
    for key in ("definitions", "assumptions"):
        changes[key] = tuple(map(rewrite, getattr(claim, key)))
    for key in (*SUBJECTS, "resolvent"):
        changes[key] = getattr(claim, key) and rewrite(getattr(claim, key))
    return replace(claim, **changes)


def unused(word: str, taken: Collection[str]) -> str:
    while word in taken:
        word += "_"
    return word


def _words(sort: Sort) -> Iterator[str]:
    yield from _LETTERS[sort]
    yield from (f"{_LETTERS[sort][0]}{index}" for index in count(1))


def _next_to_name(root: Term) -> Term | None:
    """The shortest first, since a name for it may leave the longer ones short."""
    uses = Counter(part for term in subterms(root) for part in term.args)
    repeated = (term for term, times in uses.items() if times > 1 and term.sort in _LONG)
    lengths = {term: len(to_text(term)) for term in repeated}
    long = (
        term
        for term, length in lengths.items()
        if length >= _LONG[term.sort] or _is_matrix_entry(term)
    )
    return min(long, key=lengths.__getitem__, default=None)


def _is_matrix_entry(term: Term) -> bool:
    return term.head == "entry" and term.args[0].head == "apply"


def _defining(root: Term, part: Term, word: str) -> Term:
    def define(old: Term, new: Term) -> Term:
        return Term("let", new.sort, (new,), word) if old is part else new

    return _rewriter(define)(root)


def _rewriter(change: Callable[[Term, Term], Term]) -> Callable[[Term], Term]:
    """Rebuild terms from the leaves up; `change` sees each node as it was and as rebuilt."""
    done: dict[Term, Term] = {}

    def rewrite(term: Term) -> Term:
        if term not in done:
            args = tuple(map(rewrite, term.args))
            done[term] = change(term, term if args == term.args else replace(term, args=args))
        return done[term]

    return rewrite
