"""A claim on a resolvent as a statement, by the definition."""

from collections.abc import Iterator
from dataclasses import replace

from verify.estimation.induction import always_met
from verify.estimation.model.translation import TRUE, Question
from verify.language import nodes
from verify.language.claim import Claim
from verify.language.terms import Sort, Term, defined, name, names_in, number, substitute, subterms
from verify.language.vocabulary import ARGUMENT
from verify.semantics.errors import Unsupported
from verify.semantics.pointwise import unused_names


def as_statement(claim: Claim) -> tuple[Claim, Question | None]:
    """The statement, and a question on what it takes for granted.

    That is that the resolvent has a value at every x; and that a function is finite there, and +∞
    wherever one of its parts is.
    """
    if claim.resolvent is None:
        return claim, None
    if any(term.head == "element" for term in subterms(*claim.terms)):
        raise Unsupported("a claim on a resolvent has an element of a sequence whose index varies")
    x, u = name(ARGUMENT, Sort.VECTOR), Term("let", Sort.VECTOR, (claim.resolvent,), "resolvent")
    plain = replace(claim, vectors=claim.all_vectors, function=None, operator=None, resolvent=None)
    partial = (term for term in always_met(u) if term.head in ("value", "apply"))
    given = tuple(term for term in partial if ARGUMENT not in names_in(term))
    if claim.operator is not None:
        inclusion = nodes.condition("member", x - u, nodes.vector("apply", claim.operator, u))
        has_value = Question(plain, claim.assumptions, TRUE, given, (u,), demands_values=True)
        return replace(plain, statement=inclusion), has_value

    def objective(point: Term) -> Term:
        assert claim.function is not None
        return (
            substitute(claim.function, {ARGUMENT: point}) + nodes.scalar("norm", point - x) ** 2 / 2
        )

    word = next(unused_names(claim, "y", "w"))
    least, rival = objective(u), objective(name(word, Sort.VECTOR))
    stated = replace(
        plain,
        vectors=(*plain.vectors, word),
        assumptions=(*claim.assumptions, nodes.condition("le", rival, rival)),  # It is finite.
        statement=nodes.condition("le", least, rival),
    )
    assert claim.function is not None
    y = {ARGUMENT: name(word, Sort.VECTOR)}
    needs = [substitute(need, y) for need in _needs(claim.function)]
    signs = [need for need in needs if need.sort is Sort.CONDITION]
    values = (u, least, *(need for need in needs if need not in signs))
    goal = nodes.condition("and", TRUE, *signs) if signs else TRUE
    return stated, Question(stated, claim.assumptions, goal, given, values, demands_values=True)


def _needs(term: Term) -> Iterator[Term]:
    """What makes a function +∞ wherever a part is: signs, and parts that always have a value."""
    if not _is_partial(term):
        return
    first, last = term.args[0], term.args[-1]
    if term.head == "value":
        weighted = _weighted(first, last)
        yield from (last,) if weighted is None else _needs(weighted)
    elif term.head in ("let", "add", "max"):
        yield from (need for part in term.args for need in _needs(part))
    elif term.head == "sub":
        yield from (*_needs(first), last)
    elif term.head in ("mul", "div") and not _is_partial(last):
        yield from (nodes.condition("ge", last, number(0)), *_needs(first))
    elif term.head == "mul" and not _is_partial(first):
        yield from (nodes.condition("ge", first, number(0)), *_needs(last))
    else:
        yield term


def _weighted(function: Term, point: Term) -> Term | None:
    """The value of a sum or multiple of functions, as that of their values."""
    function = defined(function)
    if function.head not in ("add", "sub", "neg", "mul", "div"):
        return None
    parts = (
        nodes.scalar("value", a, point) if a.sort is Sort.FUNCTION else a for a in function.args
    )
    return nodes.scalar(function.head, *parts)


def _is_partial(term: Term) -> bool:
    return any(part.head in ("value", "apply") for part in subterms(term))
