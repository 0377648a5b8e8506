"""u minimises F if it minimises a function that lies below F and touches it at u.

Each convex part of f is replaced by its tangents at u. That needs no convexity of the whole and
loses nothing if the whole is convex, while it removes most branches and roots from the goal.
"""

from fractions import Fraction

from numerics.arithmetic import Scalar
from verify.language.claim import ARGUMENT
from verify.language.terms import Sort, Term, defined, name, names_in
from verify.provers.letters import relettered
from verify.provers.obligations import Goal, Obligation, resolvent_in_domain
from verify.semantics.elementary import rational_power, rational_value
from verify.semantics.errors import Infinite, Undefined
from verify.semantics.evaluation import Evaluator, squared_summands
from verify.semantics.sets import normal_cone

TITLE = (
    "Put y = u + h, and let m ≤ f have m(u) = f(u): in each max and abs keep the parts that are"
    " largest at u, and replace each norm, convex power and set by its tangents at u"
)


def by_tangents(obligation: Obligation) -> None:
    setting = obligation.setting
    if (found := resolvent_in_domain(obligation)) is None:
        return
    u, x, value = found
    obligation.subcase = len(setting.case.conditions)
    step = setting.space.unknown(name(relettered(setting.claim, "h"), Sort.VECTOR))
    at_u, at_y = (setting.evaluator.at({ARGUMENT: point}) for point in (u, u + step))
    assert setting.claim.function is not None
    at_y.require_meaning(setting.claim.function)
    try:
        bound = _Minorant(at_u, at_y).of(setting.claim.function)
    except Undefined:
        return
    above_tangent = bound - value - setting.space.inner(x - u, step)
    obligation.goals.append(Goal("m(y) − f(u) − ⟨x − u, h⟩", above_tangent.expr))


class _Minorant:
    """Lower bounds at y for terms that are finite at u. `Undefined` means that a term is +∞."""

    def __init__(self, at_u: Evaluator, at_y: Evaluator) -> None:
        self._at_u, self._at_y = at_u, at_y
        self._arithmetic = at_u.arithmetic

    def of(self, term: Term) -> Scalar:
        at_u, at_y, term = self._at_u, self._at_y, defined(term)
        args = term.args
        match term.head if _moves(term) else "constant":
            case "add":
                return self.of(args[0]) + self.of(args[1])
            case "sub":
                subtrahend = at_y.finite(args[1])
                return self.of(args[0]) - subtrahend
            case "mul" if not all(map(_moves, args)):
                weight, part = sorted(args, key=_moves)
                if at_u.finite(weight) >= 0:
                    return at_u.finite(weight) * self.of(part)
            case "div" if not _moves(args[1]) and at_u.finite(args[1]) > 0:
                return self.of(args[0]) / at_u.finite(args[1])
            case "max":
                return max(self.of(part) for part in args if at_u.value(part) >= at_u.value(term))
            case "abs" if at_u.finite(args[0]) != 0:
                return at_y.finite(args[0]) * (1 if at_u.finite(args[0]) > 0 else -1)
            case "norm" if at_u.value(term) != 0:
                product = self._arithmetic.inner(at_u.finite(args[0]), at_y.finite(args[0]))
                return product / at_u.value(term)
            case "sqrt" if (entries := squared_summands(args[0])) and at_u.value(term) != 0:
                return sum(at_u.finite(e) * at_y.finite(e) for e in entries) / at_u.value(term)
            case "pow" if (exponent := _convex_exponent(term)) is not None:
                return self._power(term, exponent)
            case "indicator" if not _moves(args[0]):
                return self._indicator(term)
        return at_y.value(term)

    def _power(self, term: Term, exponent: Fraction) -> Scalar:
        at_u, base = self._at_u, term.args[0]
        if base.head == "norm" and exponent == 2:  # Without the root, nothing need be split at 0.
            start, end = at_u.finite(base.args[0]), self._at_y.finite(base.args[0])
            return self._arithmetic.inner(start, 2 * end - start)
        start = at_u.finite(base)
        if base.head in ("abs", "norm", "max") and start == 0:
            return at_u.value(term)
        is_kinked = base.head in ("abs", "norm", "max") and start > 0
        end = self.of(base) if is_kinked else self._at_y.finite(base)
        slope = exponent * rational_power(self._arithmetic, term, start, exponent - 1)
        return at_u.value(term) + slope * (end - start)

    def _indicator(self, term: Term) -> Scalar:
        region, point = term.args
        start = self._at_u.finite(point)
        cone = normal_cone(self._at_u, region, start)
        if cone is None or cone.is_whole_space:
            return self._at_y.value(term)
        step = self._at_y.finite(point) - start
        for normal in cone.generators:
            outward = self._arithmetic.inner(normal.direction, step)
            if outward != 0 if normal.both_ways else outward > 0:
                raise Infinite("the point is beyond a tangent of the set", term)
        return self._arithmetic.number(0)


def _moves(term: Term) -> bool:
    return ARGUMENT in names_in(term)


def _convex_exponent(power: Term) -> Fraction | None:
    """The exponent, if the power is convex on all the values that its base can take."""
    base, exponent = power.args[0], rational_value(power.args[1])
    if exponent is None or exponent <= 1:
        return None
    return exponent if exponent % 2 != 1 or base.head in ("abs", "norm") else None
