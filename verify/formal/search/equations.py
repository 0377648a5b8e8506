"""Turn the equations of a case into rules, each solved for an unknown where that can be done."""

from collections.abc import Iterator

from verify.formal.certificate import NoCertificate
from verify.formal.search.branch import Branch, Rule
from verify.formal.search.reduction import add_rule, concluded, learn, reduced, simplified
from verify.formal.search.ring import Known, Poly, factors_of, top_coefficient
from verify.formal.search.signs import evident, has_sign, nonnegative, signed
from verify.formal.statement.formula import Node


def settle(branch: Branch) -> None:
    while branch.equations:
        waiting = branch.equations[0]
        known, unknown = waiting
        short = simplified(branch, known)
        rule = None if short is None else _rule(branch, short, unknown)
        if short is None or rule is not None:
            branch.equations.remove(waiting)
        if rule is not None:
            add_rule(branch, rule)


def _rule(branch: Branch, equation: Known, unknown: int | None) -> Rule | None:
    """None if something else was learnt, which must be settled first."""
    factors = factors_of(equation.gap)
    if len(factors) == 1 and factors[0][1] == 1:
        return next(_orientations(branch, equation, unknown))
    if any(has_sign(branch, factor, True) for factor, _ in factors):
        return None
    if not _take_roots(branch, equation, unknown):
        signed(branch, min((factor for factor, _ in factors), key=len), "=")
    return None


def _orientations(branch: Branch, equation: Known, unknown: int | None) -> Iterator[Rule]:
    """Removing an unknown altogether is best: a root then parametrises what is under it."""
    degrees = equation.gap.degrees()
    ways = [
        (index, int(degrees[index]), top_coefficient(equation.gap, index, int(degrees[index])))
        for index in equation.unknowns
    ]

    def rank(way: tuple[int, int, Poly]) -> tuple[bool, ...] | tuple[int, ...]:
        index, degree, lead = way
        is_meant = index == unknown and (degree == 1 or branch.keeps_products)
        is_product = branch.ring.unknowns[index].op == "inner"
        return not is_meant, degree > 1, not lead.is_constant(), not is_product, index

    for index, degree, lead in sorted(ways, key=rank):
        is_newest = index == min(equation.unknowns) or index == unknown
        if (degree == 1 or is_newest) and all(
            has_sign(branch, factor, True) for factor, _ in factors_of(lead)
        ):
            found = evident(branch, lead)
            assert found is not None
            yield Rule(equation, index, degree, tuple(found.evidence))
    yield Rule(equation)


def _take_roots(branch: Branch, equation: Known, root: int | None) -> bool:
    """From (k·root)² = s², conclude that k·root is s or −s."""
    gap = equation.gap
    if root is None or gap.degrees()[root] != 2 or gap.derivative(root).subs({root: 0}) != 0:
        return False
    factors = [factor for factor, _ in factors_of(gap)]
    if [factor.degrees()[root] for factor in factors] != [1, 1]:
        return False
    sides = []
    for side in (factors[0] - factors[0].subs({root: 0}), factors[0].subs({root: 0})):
        side *= signed(branch, side, "either").sign
        if (known := nonnegative(branch, side)) is None:
            raise NoCertificate("the sign of a root could not be derived")
        sides.append(known)
    (a, b), (left, right) = sides, (side.fact.says.args[1] for side in sides)
    squares = Node("=", Node("*", left, left), Node("*", right, right))
    difference = b.gap**2 - a.gap**2
    equal = concluded(branch, squares, difference, reduced(branch, difference), [equation])
    facts = a.fact, b.fact, equal.fact
    roots = branch.cite(Node("=", left, right), "Rsqr_inj", left, right, *facts)
    learn(branch, Known(roots, b.gap - a.gap), root)
    return True
