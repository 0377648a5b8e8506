"""A sum of functions of one entry each is minimised one entry at a time."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

from verify.language.claim import ARGUMENT, Claim
from verify.language.terms import Sort, Term, name, names_in, subterms
from verify.semantics.scope import defined


def by_entries(claim: Claim) -> list[Claim] | None:
    """For each entry, the claim with only that entry's summands and only that entry moved."""
    if claim.function is None or claim.resolvent is None or (claim.dim or 1) == 1:
        return None
    assert claim.dim is not None
    groups: list[list[Term]] = [[] for _ in range(claim.dim)]
    for summand in _summands(claim.function):
        entries = _entries_used(summand)
        if entries is None or len(entries) > 1:
            return None
        groups[min(entries, default=0)].append(summand)
    if not all(groups):
        return None
    return [
        replace(
            claim,
            function=reduce(lambda a, b: Term("add", Sort.SCALAR, (a, b)), group),
            resolvent=_only_entry(claim.resolvent, index, claim.dim),
        )
        for index, group in enumerate(groups)
    ]


def _summands(term: Term) -> Iterator[Term]:
    term = defined(term)
    if term.head == "add":
        for part in term.args:
            yield from _summands(part)
    elif term.head == "sub":
        yield from _summands(term.args[0])
        yield from (Term("neg", Sort.SCALAR, (part,)) for part in _summands(term.args[1]))
    elif term.head == "mul" and ARGUMENT not in names_in(term.args[0]):
        yield from (replace(term, args=(term.args[0], part)) for part in _summands(term.args[1]))
    elif term.head == "div" and ARGUMENT not in names_in(term.args[1]):
        yield from (replace(term, args=(part, term.args[1])) for part in _summands(term.args[0]))
    else:
        yield term


def _entries_used(term: Term) -> set[int] | None:
    """The entries of x that a term reads; None if it reads x as a whole."""
    readers = [part for part in subterms(term) if any(map(_is_argument, part.args))]
    if any(reader.head != "entry" for reader in readers):
        return None
    return {reader.value for reader in readers}


def _is_argument(term: Term) -> bool:
    return term.head == "name" and term.value == ARGUMENT


def _only_entry(resolvent: Term, index: int, dim: int) -> Term:
    whole = defined(resolvent)
    entries = [Term("entry", Sort.SCALAR, (name(ARGUMENT, Sort.VECTOR),), i) for i in range(dim)]
    is_literal = whole.head == "vector"
    entries[index] = (
        whole.args[index] if is_literal else Term("entry", Sort.SCALAR, (whole,), index)
    )
    return Term("vector", Sort.VECTOR, tuple(entries))
