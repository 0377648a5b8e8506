"""What has to be shown in each case of a claim, straight from the definitions."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

import sympy
from sympy import Expr

from numerics.arithmetic import Scalar, Vector
from verify.algebra.case import Case, explore
from verify.algebra.signs import NONNEGATIVE, POSITIVE, SIGNS_OF_HEAD, ZERO, Signs
from verify.language.claim import ARGUMENT, Claim
from verify.language.terms import Sort, Term, defined, name
from verify.provers.letters import relettered
from verify.provers.setting import Setting
from verify.semantics.cones import Membership
from verify.semantics.errors import Undefined, Unsupported
from verify.semantics.inclusion import membership
from verify.semantics.pointwise import conjuncts
from verify.semantics.properties import has_empty_graph


@dataclass(frozen=True)
class Goal:
    """left − right must have one of the signs. A `stronger` goal implies it and may be easier."""

    description: str
    left: Expr
    right: Expr = sympy.S.Zero
    signs: Signs = NONNEGATIVE
    stronger: "Goal | None" = None

    @property
    def difference(self) -> Expr:
        return self.left - self.right

    @property
    def is_impossible(self) -> bool:
        return self.difference == 0 and 0 not in self.signs


def impossible(description: str) -> Goal:
    """The goal of a case where the claim fails: it holds only if the case is empty."""
    return Goal(description, sympy.S.Zero, signs=POSITIVE)


@dataclass
class Obligation:
    """One case with its goals, and the values that an explanation shows.

    The conditions of the case from `subcase` on are about the `competitor`.
    """

    setting: Setting
    goals: list[Goal] = field(default_factory=list)
    resolvent: Vector | None = None
    competitor: Vector | None = None
    membership: Membership | None = None
    subcase: int | None = None
    unsupported: str = ""


Argument: TypeAlias = Callable[[Obligation], None]


def obligations(claim: Claim, dim: int | None, argument: Argument) -> Iterator[Obligation]:
    """Run an argument in every case of the claim."""

    def run(case: Case) -> Obligation:
        obligation = Obligation(Setting(claim, dim, case))
        try:
            argument(obligation)
        except Undefined as error:
            obligation.goals.append(impossible(f"the formula is undefined: {error}"))
        except Unsupported as error:
            obligation.unsupported = str(error)
            obligation.goals.append(impossible(str(error)))
        return obligation

    return (obligation for _, obligation in explore(run))


def by_definition(obligation: Obligation) -> None:
    claim = obligation.setting.claim
    if claim.statement is not None:
        _statement(obligation, claim.statement)
    elif claim.operator is not None:
        _inclusion(obligation, claim.operator)
    else:
        _minimiser(obligation, centred=False)


def by_displacement(obligation: Obligation) -> None:
    """The same for a function, with the competitor written as u + h."""
    _minimiser(obligation, centred=True)


def resolvent_and_argument(obligation: Obligation) -> tuple[Vector, Vector]:
    evaluator, resolvent = obligation.setting.evaluator, obligation.setting.claim.resolvent
    assert resolvent is not None
    obligation.resolvent = evaluator.value(resolvent)
    return obligation.resolvent, evaluator.values[ARGUMENT]


def function_at(setting: Setting, point: Vector) -> Scalar | None:
    """The claim's function at a point; None for +∞."""
    assert setting.claim.function is not None
    try:
        return setting.evaluator.at({ARGUMENT: point}).value(setting.claim.function)
    except Undefined:
        return None


def resolvent_in_domain(obligation: Obligation) -> tuple[Vector, Vector, Scalar] | None:
    """u, x and f(u). If f(u) is +∞ there is nothing, and the case must be shown to be empty."""
    u, x = resolvent_and_argument(obligation)
    at_u = function_at(obligation.setting, u)
    if at_u is None:
        obligation.goals.append(impossible("the function is +∞ at u"))
        return None
    return u, x, at_u


def competitor_name(claim: Claim) -> Term:
    return name(relettered(claim, "y"), Sort.VECTOR)


def _statement(obligation: Obligation, statement: Term) -> None:
    evaluator = obligation.setting.evaluator
    for part in conjuncts(statement):
        if part.head == "or":
            if not any(map(evaluator.value, part.args[:-1])):
                _statement(obligation, part.args[-1])
        elif part.head == "on_graph":
            if not has_empty_graph(evaluator, *part.args[1:]):
                _statement(obligation, part.args[0])
        elif part.head in SIGNS_OF_HEAD and defined(part.args[0]).sort is not Sort.OPERATOR:
            obligation.goals += _comparison(obligation.setting, part)
        elif not evaluator.value(part):
            obligation.goals.append(impossible("the statement fails"))


def _comparison(setting: Setting, comparison: Term) -> list[Goal]:
    left, right = map(setting.evaluator.finite, comparison.args)
    signs, space = SIGNS_OF_HEAD[comparison.head], setting.space
    if comparison.args[0].sort is Sort.SCALAR:
        return [Goal("left − right", left.expr, right.expr, signs)]
    difference = left - right
    if signs == ZERO and space.dim is not None:
        return [
            Goal(f"entry {place} of left − right", entry.expr, signs=ZERO)
            for place, entry in enumerate(difference, start=1)
        ]
    return [Goal("‖left − right‖²", space.inner(difference, difference).expr, signs=signs)]


def _inclusion(obligation: Obligation, operator: Term) -> None:
    u, x = resolvent_and_argument(obligation)
    obligation.membership = membership(obligation.setting.evaluator, operator, u, x - u)
    if obligation.membership is None:
        obligation.goals.append(impossible("x − u is not in the operator's value at u"))


def _minimiser(obligation: Obligation, centred: bool) -> None:
    setting = obligation.setting
    if (found := resolvent_in_domain(obligation)) is None:
        return
    u, x, at_u = found
    obligation.subcase = len(setting.case.conditions)
    if centred:
        y = u + setting.space.unknown(name(relettered(setting.claim, "h"), Sort.VECTOR))
    else:
        y = setting.space.unknown(competitor_name(setting.claim))
    obligation.competitor = y
    at_y = function_at(setting, y)
    if at_y is not None:
        step, inner = y - u, setting.space.inner
        above_tangent = at_y - at_u - inner(x - u, step)
        subgradient = Goal("f(y) − f(u) − ⟨x − u, y − u⟩", above_tangent.expr)
        excess = above_tangent + inner(step, step) / 2
        obligation.goals.append(Goal("F(y) − F(u)", excess.expr, stronger=subgradient))
