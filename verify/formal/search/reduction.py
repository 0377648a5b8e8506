"""Normal forms modulo the equations of a case, and facts brought into them."""

from contextlib import suppress
from math import prod
from typing import NamedTuple

from flint.utils.flint_exceptions import DomainError

from verify.formal.search.branch import Branch, Rule
from verify.formal.search.ring import Known, Poly, Product, factors_of, primitive, top_coefficient
from verify.formal.statement.formula import ZERO, Node

_MOST_PASSES = 12


class Reduced(NamedTuple):
    """Π scale × the given polynomial = rest + Σ multiples of equations. The scale is positive."""

    rest: Poly
    scale: tuple[Known, ...]
    multiples: list[Product]


def reduced(branch: Branch, poly: Poly, *, fully: bool = True) -> Reduced:
    """Unless it is reduced `fully`, only the unknowns that were solved for are replaced."""
    rules = branch.rules if fully else [rule for rule in branch.rules if rule.eliminates]
    found = Reduced(poly, (), [])
    for _ in range(_MOST_PASSES):
        before, degrees = found, found.rest.degrees()
        for rule in rules:
            if rule.unknown is None or degrees[rule.unknown] >= rule.degree:
                found = _divided(branch, found, rule)
                degrees = found.rest.degrees()
        if found is before:
            break
    return found


def _divided(branch: Branch, found: Reduced, rule: Rule) -> Reduced:
    (rest, scale, multiples), equation = found, rule.equation.gap
    if rule.unknown is None:
        quotient, rest = divmod(rest, equation)
    else:
        quotient, lead = rest * 0, top_coefficient(equation, rule.unknown, rule.degree)
        while (degree := int(rest.degrees()[rule.unknown])) >= rule.degree:
            top = top_coefficient(rest, rule.unknown, degree)
            for known in rule.lead:
                if top % lead != 0 and (lead / top.gcd(lead)) % known.gap == 0:
                    top, rest, quotient = top * known.gap, rest * known.gap, quotient * known.gap
                    scale += (known,)
                    multiples = [multiple.times(known.gap) for multiple in multiples]
            step = top / lead * branch.ring.context.gen(rule.unknown) ** (degree - rule.degree)
            quotient, rest = quotient + step, rest - step * equation
    if quotient == 0:
        return found
    return Reduced(rest, scale, [*multiples, Product(quotient, (rule.equation,))])


def concluded(
    branch: Branch, says: Node, gap: Poly, form: Reduced, evidence: list[Known] | None
) -> Known:
    """A comparison whose gap has a normal form that is a positive multiple of Π evidence, or 0."""
    one, summands = branch.ring.one, list(form.multiples)
    if evidence is not None:
        product = Product(one, tuple(evidence))
        summands.insert(0, product.times(form.rest / product.value))
    return branch.combine(says, gap, [Product(one, form.scale)], summands)


def strict_fact(branch: Branch, factor: Poly) -> Known | None:
    """The fact that a primitive polynomial, or its negative, is positive, if it is on record."""
    found = (branch.signs.get(str(side)) for side in (factor, -factor))
    return next((known for known in found if known and known.is_strict), None)


def simplified(branch: Branch, known: Known, *, cancel: bool = True) -> Known | None:
    """A fact in normal form, without its positive factors. None if it then says nothing."""
    form, op, one = reduced(branch, known.gap), known.fact.says.op, branch.ring.one
    summands = [Product(one, (known, *form.scale)), *(m.times(-one) for m in form.multiples)]
    if form.rest == 0:
        if known.is_strict:
            raise branch.prune(summands)
        return None
    cancelled: list[Known] = []
    for factor, exponent in factors_of(form.rest) if cancel else ():
        if positive := strict_fact(branch, factor):
            cancelled += [positive] * exponent
    rest = form.rest / prod((positive.gap for positive in cancelled), start=one)
    if rest.is_constant():
        if rest.leading_coefficient() > 0 and not known.is_equation:
            return None
        sign = -one if rest.leading_coefficient() > 0 else one
        summands = [summand.times(sign) for summand in summands]
        raise branch.prune([*summands, Product(-rest * sign, tuple(cancelled))])
    gap = primitive(rest)
    if gap == known.gap:
        return known
    multiplier = Product(rest / gap, tuple(cancelled))
    return branch.combine(branch.compared(op, gap), gap, [multiplier], summands)


def learn(branch: Branch, known: Known, unknown: int | None = None) -> None:
    """Take in a comparison. An equation waits, and is solved for `unknown` if it can be."""
    if known.is_equation:
        branch.equations.insert(0, (known, unknown))
        return
    if (short := simplified(branch, known)) is not None:
        _store(branch, short)
    if known.gap == primitive(known.gap):
        _record(branch.signs, known)


def square(branch: Branch, base: Poly) -> Known:
    return Known(branch.square_of(branch.ring.formula(base)), base**2)


def _store(branch: Branch, known: Known) -> None:
    one, opposite = branch.ring.one, branch.signs.get(str(-known.gap))
    if opposite is None and known.gap.leading_coefficient() < 0:
        with suppress(DomainError):
            opposite = square(branch, (-known.gap).sqrt())
    if opposite is not None and (opposite.is_strict or known.is_strict):
        raise branch.prune([Product(one, (known,)), Product(one, (opposite,))])
    _record(branch.signs, known)
    _record(branch.inequalities, known)
    if opposite is not None:
        side = branch.ring.formula(known.gap)
        below, above = (
            branch.combine(Node("<=", *pair), each.gap, [Product(one)], [Product(one, (each,))])
            for pair, each in (((ZERO, side), known), ((side, ZERO), opposite))
        )
        both = branch.cite(Node("=", ZERO, side), "Rle_antisym", ZERO, side, below.fact, above.fact)
        learn(branch, Known(both, known.gap))


def _record(table: dict[str, Known], known: Known) -> None:
    key = str(known.gap)
    if key not in table or (known.is_strict and not table[key].is_strict):
        table[key] = known


def add_rule(branch: Branch, rule: Rule) -> None:
    """Rewrite with an equation from now on, and bring the older facts into the new normal form."""

    def is_affected(known: Known) -> bool:
        if rule.unknown is None:
            return bool(divmod(known.gap, rule.equation.gap)[0] != 0)
        return rule.unknown in known.unknowns and known.gap.degrees()[rule.unknown] >= rule.degree

    for older in [old for old in branch.rules if not old.eliminates and is_affected(old.equation)]:
        branch.rules.remove(older)
        branch.equations.append((older.equation, older.unknown))
    branch.rules.append(rule)
    stale = {key: known for key, known in branch.inequalities.items() if is_affected(known)}
    for key in stale:
        del branch.inequalities[key]
    for known in stale.values():
        if (short := simplified(branch, known)) is not None:
            _store(branch, short)
