"""u minimises F if F is continuous and never falls along a ray from u.

This needs only derivatives, which are often rational where F has logarithms or roots. There are
three parts: the domain holds the segment from u to each of its points; F is continuous on it; and
⟨∇F(y), y − u⟩ ≥ 0 on each smooth piece, except at points that are isolated on their ray.
"""

from collections.abc import Iterator
from functools import partial

from numerics.arithmetic import Vector
from verify.algebra.signs import NONNEGATIVE, POSITIVE, ZERO
from verify.language.claim import ARGUMENT, Claim
from verify.language.registry import FUNCTIONS, OPERATIONS, RELATIONS, SETS
from verify.language.terms import Sort, Term, defined, name, names_in, subterms
from verify.provers.derivatives import derivative
from verify.provers.obligations import (
    Argument,
    Goal,
    Obligation,
    competitor_name,
    function_at,
    impossible,
    resolvent_and_argument,
    resolvent_in_domain,
)
from verify.provers.pieces import BRANCHING, Piece, smooth_pieces
from verify.semantics.errors import Undefined, no_rule
from verify.semantics.evaluation import Evaluator
from verify.semantics.sets import contains

_CURVED = {"pow", *(head for head, function in FUNCTIONS.items() if function.derivative)}
# These are continuous where they are defined, or else `smooth_pieces` splits at them.
_CONTINUOUS = {
    *(*_CURVED, *BRANCHING, *OPERATIONS, *RELATIONS, *SETS),
    *("name", "inner", "norm", "vector", "entry", "apply", "and", "or", "not"),
}
# No declared name has a space in it.
_DIRECTION = name("y minus u", Sort.VECTOR)


def suits_slopes(claim: Claim) -> bool:
    """Whether the function is curved, and can jump only where it branches.

    That rules out A(x), and x in an exponent or an operator: 0^x, P(hyperplane(x, 0)).
    """
    terms = [] if claim.function is None or claim.monotone else list(subterms(claim.function))
    exponents = (term.args[1] for term in terms if term.head == "pow")
    operators = (term for term in terms if term.sort is Sort.OPERATOR)
    is_curved = any(term.head in _CURVED for term in terms)
    unknown = (term for term in terms if term.head not in _CONTINUOUS)
    return is_curved and ARGUMENT not in names_in(*exponents, *operators, *unknown)


def slope_arguments(claim: Claim) -> Iterator[tuple[str, Argument]]:
    assert claim.function is not None
    pieces = list(smooth_pieces(claim.function))
    yield "The domain of f holds u, and the segment from u to each of its points", _star_shaped
    for number, piece in enumerate(pieces, start=1):
        yield f"Piece {number} of f agrees with f up to its edge", partial(_continuous, piece)
        yield f"On piece {number}, F does not fall away from u", partial(_rising, piece)


def _star_shaped(obligation: Obligation) -> None:
    setting = obligation.setting
    if (found := resolvent_in_domain(obligation)) is None:
        return
    u, y = found[0], _competitor(obligation)
    share = setting.space.symbol("s′")
    setting.case.assume(share.expr, POSITIVE)
    setting.case.assume(1 - share.expr, POSITIVE)
    if function_at(setting, y) is not None and function_at(setting, u + share * (y - u)) is None:
        obligation.goals.append(impossible("the domain has a gap between u and y"))


def _continuous(piece: Piece, obligation: Obligation) -> None:
    setting = obligation.setting
    y = _competitor(obligation)
    at_y = setting.evaluator.at({ARGUMENT: y})
    value = function_at(setting, y)
    if value is not None and all(_holds_in_the_limit(at_y, guard) for guard in piece.guards):
        obligation.goals.append(Goal("piece − f", at_y.value(piece.body).expr, value.expr, ZERO))


def _rising(piece: Piece, obligation: Obligation) -> None:
    setting = obligation.setting
    u, x = resolvent_and_argument(obligation)
    y = _competitor(obligation)
    at_y = setting.evaluator.at({ARGUMENT: y, _DIRECTION.value: y - u})
    try:
        if not all(_holds(at_y, guard) for guard in piece.guards):
            return
        at_y.value(piece.body)
    except Undefined:
        return
    try:
        rate = at_y.value(derivative(piece.body, _DIRECTION))
    except Undefined:
        if at_y.is_zero(y - u) or _is_isolated(at_y, piece):
            return
        raise
    slope = rate + setting.space.inner(y - x, y - u)
    if setting.case.knows(slope.expr, NONNEGATIVE) or not _is_isolated(at_y, piece):
        obligation.goals.append(Goal("⟨∇F(y), y − u⟩", slope.expr))


def _competitor(obligation: Obligation) -> Vector:
    setting = obligation.setting
    obligation.subcase = len(setting.case.conditions)
    obligation.competitor = setting.space.unknown(competitor_name(setting.claim))
    return obligation.competitor


def _holds(at_y: Evaluator, guard: Term) -> bool:
    if guard.args[0].head == "indicator":
        region, point = guard.args[0].args
        return contains(at_y, region, at_y.value(point))
    return at_y.value(guard)


def _holds_in_the_limit(at_y: Evaluator, guard: Term, negated: bool = False) -> bool:
    """True at least on the closure of the set where the guard holds (or, if negated, fails)."""
    guard = defined(guard)
    if guard.head == "not":
        return _holds_in_the_limit(at_y, guard.args[0], not negated)
    if guard.head in ("and", "or"):
        parts = (_holds_in_the_limit(at_y, part, negated) for part in guard.args)
        return all(parts) if (guard.head == "and") != negated else any(parts)
    if guard.head not in RELATIONS:
        raise no_rule(guard)
    try:
        if guard.head in ("eq", "ne"):
            return (guard.head == "eq") == negated or _holds(at_y, guard) != negated
        left, right = map(at_y.value, guard.args)
    except Undefined:
        return True
    return left <= right if (guard.head in ("lt", "le")) != negated else left >= right


def _is_isolated(at_y: Evaluator, piece: Piece) -> bool:
    """Whether y is a simple zero, along its ray, of a guard or of something under a root."""
    for part in subterms(piece.body, *piece.guards):
        if part.head in RELATIONS:
            edge = part.args[0] - part.args[1]
        elif part.head in ("sqrt", "pow", "norm"):
            edge = part.args[0]
        else:
            continue
        if ARGUMENT not in names_in(edge) or any(t.head == "indicator" for t in subterms(edge)):
            continue
        try:
            if _vanishes(at_y, edge) and not _vanishes(at_y, derivative(edge, _DIRECTION)):
                return True
        except Undefined:
            continue
    return False


def _vanishes(at_y: Evaluator, term: Term) -> bool:
    value = at_y.value(term)
    return at_y.is_zero(value) if term.sort is Sort.VECTOR else bool(value == 0)
