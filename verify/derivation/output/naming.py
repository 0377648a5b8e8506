"""Names for the long subterms that a formula repeats."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import count

from verify.language.claim import Claim, rewritten
from verify.language.printing import to_text
from verify.language.registry import BUILT_INS, DECLARATIONS
from verify.language.terms import Sort, Term, rewriter, subterms

_LONG = {Sort.SCALAR: 24, Sort.VECTOR: 11}  # characters
_LETTERS = {Sort.SCALAR: "kmspqh", Sort.VECTOR: "ywvz"}


def with_resolvent(claim: Claim, resolvent: Term) -> Claim:
    """The claim with this resolvent, and with the definitions that its terms then use."""
    kept = definitions_in(*claim.terms)
    taken = {*claim.declared, *(definition.value for definition in kept)}
    while (repeated := _next_to_name(resolvent)) is not None:
        word = next(word for word in _words(repeated.sort) if word not in taken)
        taken.add(word)
        resolvent = _defining(resolvent, repeated, word)
    claim = replace(claim, resolvent=resolvent)
    return replace(claim, definitions=definitions_in(*claim.terms))


def definitions_in(*roots: Term) -> tuple[Term, ...]:
    """The definitions that the terms use, each after those that it uses."""
    found = [term for term in subterms(*roots) if term.head == "let"]
    return tuple(sorted(found, key=lambda let: sum(term.head == "let" for term in subterms(let))))


def written_out(root: Term) -> Term:
    """The term with each definition in place of its name."""
    return rewriter(lambda _, term: term.args[0] if term.head == "let" else term)(root)


def unambiguous(claim: Claim) -> Claim:
    """The claim with `max_` for a name `max`, and so on, if its terms use that built-in too."""
    names = {*claim.declared, *(definition.value for definition in claim.definitions)}
    heads = {term.head for term in subterms(*claim.terms)}
    hiding = names & {BUILT_INS[head].name for head in heads & BUILT_INS.keys()}
    words = {word: unused(word, names) for word in hiding}

    def respell(_: Term, term: Term) -> Term:
        is_named = term.head in ("name", "let") and term.value in words
        return replace(term, value=words[term.value]) if is_named else term

    rewrite = rewriter(respell)
    declared = {key: tuple(words.get(w, w) for w in getattr(claim, key)) for key in DECLARATIONS}
    return rewritten(claim, rewrite, definitions=tuple(map(rewrite, claim.definitions)), **declared)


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

    return rewriter(define)(root)
