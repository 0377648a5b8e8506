"""What the starts and rules of a sequence say of one element, and what a selection picks."""

from verify.formal.certificate import Fact
from verify.formal.search import terms
from verify.formal.search.branch import Branch
from verify.formal.search.notions import member
from verify.formal.search.reduction import reduced
from verify.formal.search.ring import Product, as_fraction, unknowns_of
from verify.formal.statement.formula import ONE, ZERO, Node, number, substituted


def defined(branch: Branch, element: Node) -> list[Fact]:
    """The element's definition; or that it equals the one with the plainest index."""
    sequence, index = element.args
    poly = terms.polynomial(branch, index)
    offset = int(as_fraction(poly(*[0] * poly.context().nvars())))
    count = next((branch.ring.unknowns[each] for each in unknowns_of(poly)), ZERO)
    plain = Node("+", count, number(offset)) if offset else count
    plain = Node("apply", sequence, number(offset) if count is ZERO else plain)
    known = branch.starts.get(plain) or _by_rule(branch, sequence, count, offset)
    if known is None and plain is element:
        return []
    known = known or branch.cite(Node("=", plain, plain), "eq_refl")
    given, value = known.says.args
    same = Node("=", index, given.args[1])
    moved = branch.combine(same, poly * 0, [Product(branch.ring.one)], []).fact
    return [branch.cite(Node("=", element, value), "at_index", sequence, moved, known)]


def _by_rule(branch: Branch, sequence: Node, count: Node, offset: int) -> Fact | None:
    for rule in branch.universals:
        k, body = rule.says.args
        if body.args[:1] != (Node("natural", k),) or body.args[1].args[0].args[:1] != (sequence,):
            continue
        index = body.args[1].args[0].args[1]
        steps = offset - (0 if index is k else int(index.args[1].value))
        if steps < 0:
            return None
        natural = branch.memberships.get(Node("natural", count))
        natural = natural or branch.once(Node("natural", ZERO), "natural_zero")
        for _ in range(steps):
            count, before = Node("+", count, ONE), count
            natural = branch.once(Node("natural", count), "natural_next", before, natural)
        return branch.once(substituted(body.args[1], {k: count}), rule, count, natural)
    return None


def of_a_power(branch: Branch, node: Node) -> list[Fact]:
    base, count = node.args
    if count is ZERO:
        return [branch.cite(Node("=", node, ONE), "power_zero", base)]
    if count.op == "+" and (natural := branch.memberships.get(Node("natural", count.args[0]))):
        product = Node("*", base, Node("power", base, count.args[0]))
        return [branch.cite(Node("=", node, product), "power_next", base, natural)]
    for other in [met for met in branch.polynomials if met.op == "power" and met.args[1] is count]:
        same = Node("=", base, other.args[0])
        if reduced(branch, terms.gap_of(branch, same)).rest == 0:
            equal = terms.truth(branch, same)[1], branch.cite(Node("=", count, count), "eq_refl")
            return [
                branch.cite(
                    Node("=", node, other), "f_equal2", Node("name", value=("power", "")), *equal
                )
            ]
    holds, sign = terms.truth(branch, Node("<=", ZERO, base))
    return [branch.cite(Node("<=", ZERO, node), "power_nonneg", count, sign)] if holds else []


def selections(branch: Branch) -> list[Fact]:
    """Each value met of a selection lies on its graph, if that has a value everywhere."""
    found = []
    for selects in branch.recorded("selects"):
        graph, selection = selects.says.args
        if (total := _is_total(branch, graph)) is None:
            continue
        for image in branch.basis:
            if image.args[:1] == (selection,) and branch.is_new("selected", image):
                on_graph = member(graph, image.args[1], image)
                found.append(branch.cite(on_graph, "selected", selects, total, image.args[1]))
    return found


def _is_total(branch: Branch, graph: Node) -> Fact | None:
    says = Node("everywhere_defined", graph)
    if graph.op == "subdifferential" and (smooth := branch.recorded("smooth", *graph.args)):
        return branch.once(says, "smooth_gradient", smooth[0])
    return branch.memberships.get(says)
