"""The sign of a polynomial in a case: on record, derived from the facts, or chosen by a split."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verify.formal.certificate import NoCertificate
from verify.formal.search.branch import Again, Branch, Split
from verify.formal.search.constants import positive_constant
from verify.formal.search.feasibility import may_fail
from verify.formal.search.products import column_count, combination
from verify.formal.search.reduction import (
    concluded,
    learn,
    reduced,
    simplified,
    square,
    strict_fact,
)
from verify.formal.search.ring import Known, Poly, factors_of, primitive, unknowns_of
from verify.formal.statement.formula import ZERO, Node, power

_LONGEST_PRODUCT = 7
_FEW_TERMS = 8
FEW_COLUMNS, MANY_COLUMNS = 1500, 8000


class Signed(NamedTuple):
    """sign × the polynomial is a positive multiple of the product of the evidence."""

    sign: int
    evidence: list[Known]


def signed(branch: Branch, poly: Poly, question: str) -> Signed:
    """The sign of a polynomial in normal form, not 0, as exactly as the question needs it.

    The question "<=" is whether poly ≥ 0, "<" whether poly > 0, and "=" asks for a strict sign.
    With "either", any weak sign will do.
    """
    weak = evident(branch, poly)
    if weak is not None:
        is_strict = all(known.is_strict for known in weak.evidence)
        if is_strict or question in ("either", "<=" if weak.sign > 0 else "<"):
            return weak
    factors = factors_of(poly)
    before = dict(branch.signs)
    open_factors = [(f, e) for f, e in factors if strict_fact(branch, f) is None]
    for factor, _ in open_factors[:-1]:
        _make_strict(branch, factor)
    factor, exponent = open_factors[-1]
    if question == "=" or exponent % 2 == 0:
        _make_strict(branch, factor)
    else:
        others = evident(branch, poly / factor)
        assert others is not None
        rising = factor * others.sign
        if question != "either":
            _decide(branch, rising if question == "<=" else -rising)
        elif not has_sign(branch, rising, False):
            raise Split(rising)
    if branch.signs != before:
        return signed(branch, poly, question)
    if branch.equations:
        raise Again  # A factor vanishes, and that equation is waiting.
    raise NoCertificate("the facts of a case do not give a sign that the proof needs")


def evident(branch: Branch, poly: Poly) -> Signed | None:
    """The weak sign that the factors on record and the squares show."""
    sign, evidence = 1 if poly.leading_coefficient() > 0 else -1, list[Known]()
    for factor, exponent in factors_of(poly):
        known = strict_fact(branch, factor)
        known = known or branch.signs.get(str(factor)) or branch.signs.get(str(-factor))
        if known is not None:
            sign *= 1 if known.gap == factor else (-1) ** exponent
            evidence += [known] * exponent
        elif exponent % 2 == 0:
            evidence += [square(branch, factor)] * (exponent // 2)
        else:
            return None
    return Signed(sign, evidence)


def _make_strict(branch: Branch, factor: Poly) -> None:
    if not has_sign(branch, factor, True):
        _decide(branch, -factor)
        _decide(branch, factor)
        if strict_fact(branch, factor) is None:
            raise Again  # It vanishes, and that equation is waiting.


def _decide(branch: Branch, poly: Poly) -> None:
    """Put poly ≥ 0 or poly < 0 on record."""
    if not (implied(branch, poly, False) or implied(branch, -poly, True)):
        raise Split(poly)


def has_sign(branch: Branch, poly: Poly, strict: bool) -> bool:
    return any(implied(branch, side, strict) for side in (poly, -poly))


def implied(branch: Branch, poly: Poly, strict: bool) -> Known | None:
    """poly ≥ 0, or > 0, for a primitive polynomial, if the facts show it without a split."""
    known = branch.signs.get(str(poly))
    if known is not None and (known.is_strict or not strict):
        return known
    opposite = branch.signs.get(str(-poly))
    if opposite is not None and (opposite.is_strict or strict):
        return None
    if (found := positive_constant(branch, poly)) is not None:
        learn(branch, found)
        return found
    if positive_constant(branch, -poly) is not None:
        return None
    facts = connected(branch, poly)
    if not branch.is_new(str(poly), strict, *facts) or may_fail(poly, strict, facts):
        return None
    hints = completing_squares(branch, poly, facts)
    found = derived(branch, poly, strict, facts, hints, FEW_COLUMNS)
    if found is not None:
        learn(branch, found)
    return found


def connected(branch: Branch, poly: Poly, hints: Sequence[Known] = ()) -> list[Known]:
    """The inequalities and the equations still in use that bear on a polynomial."""
    facts = [*branch.inequalities.values(), *(r.equation for r in branch.rules if not r.eliminates)]
    reached = unknowns_of(poly).union(*(hint.unknowns for hint in hints))
    while True:
        near = [known for known in facts if known.unknowns & reached]
        wider = reached.union(*(known.unknowns for known in near))
        if wider == reached:
            return near
        reached = wider


def derived(
    branch: Branch,
    poly: Poly,
    strict: bool,
    facts: Sequence[Known],
    hints: Sequence[Known],
    most_columns: int,
    least_columns: int = 0,
) -> Known | None:
    """poly ≥ 0, or > 0, by the smallest linear program that shows it."""
    equations = [known for known in facts if known.is_equation]
    every = [known for known in facts if not known.is_equation]
    inside = unknowns_of(poly)
    near = [known for known in every if known.unknowns <= inside]
    programs = [
        (column_count(some, length) + len(hints) * column_count(some, length - 1), length, some)
        for some in ([near] if len(near) < len(every) else []) + [every]
        for length in range(1, _LONGEST_PRODUCT + 1)
    ]
    for count, length, some in sorted(programs, key=lambda program: program[:2]):
        if least_columns < count <= most_columns:
            found = combination(branch.ring, poly, strict, some, equations, length, hints)
            if found is not None and not found.multiplier:
                raise branch.prune(found.summands)
            if found is not None:
                says = branch.compared("<" if strict else "<=", poly)
                return branch.combine(says, poly, *found)
    return None


def completing_squares(branch: Branch, poly: Poly, facts: Sequence[Known]) -> list[Known]:
    """The squares that a polynomial suggests: of its unknowns, and of its slopes along them.

    The facts add the squares of their unknowns, or all theirs if they are to contradict each other.
    """
    bases = list(_bases(branch, poly))
    for known in facts:
        bases += (
            base for base in _bases(branch, known.gap) if len(base) == 1 or poly.is_constant()
        )
    return as_hints(branch, [square(branch, base) for base in bases])


def _bases(branch: Branch, poly: Poly) -> Iterator[Poly]:
    if len(poly) > 1 and (poly.total_degree() == 1 or len(poly) <= 3):
        yield poly
    if len(poly) <= _FEW_TERMS:
        yield from _crossings(branch, poly)
    for index, degree in enumerate(poly.degrees()):
        unknown = branch.ring.context.gen(index) if degree >= 2 else None
        if unknown is not None and evident(branch, unknown) is None:
            yield unknown
        if degree == 2:
            factors = factors_of(poly.derivative(index))
            yield from (f for f, _ in factors if index in unknowns_of(f) and f != unknown)


def _crossings(branch: Branch, poly: Poly) -> Iterator[Poly]:
    """a ± b, for each term ±a·b whose unknowns have no known sign."""
    for exponents, weight in poly.terms():
        pair = [branch.ring.context.gen(index) for index, e in enumerate(exponents) if e]
        if len(pair) == sum(exponents) == 2 and not any(evident(branch, each) for each in pair):
            yield pair[0] + pair[1] if weight > 0 else pair[0] - pair[1]


def as_hints(branch: Branch, facts: Sequence[Known]) -> list[Known]:
    short = (simplified(branch, known) for known in facts)
    return list({str(known.gap): known for known in short if known is not None}.values())


def nonnegative(branch: Branch, poly: Poly, op: str = "<=") -> Known | None:
    """0 ≤ poly, or 0 < poly, if that is so once the case is split as needed."""
    form = reduced(branch, poly)
    if form.rest == 0:
        return (
            concluded(branch, branch.compared(op, poly), poly, form, None) if op == "<=" else None
        )
    sign, evidence = signed(branch, form.rest, op)
    return concluded(branch, branch.compared(op, poly), poly, form, evidence) if sign > 0 else None


def learn_definite_parts(branch: Branch, poly: Poly) -> None:
    """Take in each part ±(a·x² + b·x·y + c·y²) ≥ 0, which an equation in x and y would hide."""
    if all(rule.eliminates for rule in branch.rules):
        return
    ring, poly = branch.ring, reduced(branch, poly, fully=False).rest
    if poly == reduced(branch, poly).rest:
        return
    squared = [index for index, degree in enumerate(poly.degrees()) if degree == 2]
    for (i, j), side in itertools.product(itertools.combinations(squared, 2), (poly, -poly)):
        a, b, c = (side.derivative(m).derivative(n) for m, n in ((i, i), (i, j), (j, j)))
        if (
            b == 0
            or {i, j} & unknowns_of(a * b * c)
            or not branch.is_new("definite", str(side), i, j)
        ):
            continue
        parts = a, c, a * c - b**2
        if all(len(part) > 0 and implied(branch, primitive(part), False) for part in parts):
            learn(branch, _definite(branch, a, b, c, ring.unknowns[i], ring.unknowns[j]))


def _definite(branch: Branch, a: Poly, b: Poly, c: Poly, x: Node, y: Node) -> Known:
    ring = branch.ring
    p, q, r = map(ring.formula, (a, b, c))
    signs = []
    for side, gap in ((p, a), (r, c), (Node("-", Node("*", p, r), power(q, 2)), a * c - b**2)):
        form = reduced(branch, gap)
        evidence = signed(branch, form.rest, "<=").evidence
        signs.append(concluded(branch, Node("<=", ZERO, side), gap, form, evidence).fact)
    first, second = (Node("+", Node("*", s, x), Node("*", t, y)) for s, t in ((p, q), (q, r)))
    says = Node("<=", ZERO, Node("+", Node("*", x, first), Node("*", y, second)))
    u, v = ring.unknown(x), ring.unknown(y)
    return Known(
        branch.cite(says, "semidefinite", x, y, *signs), a * u**2 + 2 * b * u * v + c * v**2
    )
