"""A sum of functions of one entry each is minimised one entry at a time."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

from verify.language.claim import ARGUMENT, Claim
from verify.language.nodes import scalar, vector
from verify.language.terms import Sort, Term, defined, name, names_in, number, subterms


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
            function=reduce(lambda a, b: scalar("add", a, b), group),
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
        yield from (scalar("neg", part) for part in _summands(term.args[1]))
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
    entries = [_entry(name(ARGUMENT, Sort.VECTOR), i) for i in range(dim)]
    entries[index] = _entry(_alone(resolvent, index, dim), index)
    return vector("vector", *entries)


def _alone(term: Term, index: int, dim: int) -> Term:
    """The same at one entry, and zero at the others, so that those need no cases of their own."""
    term = defined(term)
    if term.sort is Sort.SCALAR:
        return term
    if _acts_on_each_entry(term):
        return replace(term, args=tuple(_alone(part, index, dim) for part in term.args))
    return vector("vector", *(_entry(term, i) if i == index else number(0) for i in range(dim)))


def _entry(term: Term, index: int) -> Term:
    return term.args[index] if term.head == "vector" else Term("entry", Sort.SCALAR, (term,), index)


def _acts_on_each_entry(term: Term) -> bool:
    if term.head == "apply":
        operator = defined(term.args[0])
        return operator.head == "projector" and _acts_on_each_entry(operator)
    if term.head == "projector":
        return defined(term.args[0]).head == "box"
    return term.head in ("box", "add", "sub", "neg", "mul", "div")
