"""What the subgradients met of a convex function say of its values."""

import itertools
from collections.abc import Iterator

from verify.formal.certificate import Fact
from verify.formal.search import terms
from verify.formal.search.branch import Branch
from verify.formal.search.notions import member, unfolded
from verify.formal.search.quadratic import Instance
from verify.formal.search.vectors import form_of, is_same
from verify.formal.statement.formula import ONE, VECTOR, ZERO, Node, number, power

_TWO = number(2)


def consequences(branch: Branch, fact: Fact) -> list[Fact]:
    """Of a membership in a subdifferential."""
    graph, x, *rest = fact.says.args
    f = graph.args[0]
    if f.op == "multiple":
        holds, positive = terms.truth(branch, Node("<", ZERO, f.args[0]))
        scaled = member(Node("times", f.args[0], Node(graph.op, f.args[1])), x, *rest)
        if holds:
            return [branch.cite(scaled, "subgradient_of_multiple", positive, fact)]
    if f.op == "indicator":
        normal = member(Node("normal_cone", *f.args), x, *rest)
        return [branch.cite(normal, "subgradient_of_indicator", fact)]
    return [branch.cite(member(Node("finite", f), x), "subgradient_finite", fact)]


def missing_subgradients(branch: Branch) -> list[Fact]:
    """A smooth function has one wherever it was met, and a conjugate has the mirrored ones.

    A sum is finite wherever its parts are.
    """
    found = []
    for fact in branch.recorded("smooth"):
        f = fact.says.args[0]
        known = {each.says.args[1] for each in _met(branch, "subdifferential", f)}
        for point in (each.says.args[1] for each in _met(branch, "finite", f)):
            if not any(is_same(branch, point, x) for x in known) and branch.is_new(
                "gradient", f, point
            ):
                slope = branch.names.numbered("a", VECTOR)
                says = Node("exists", slope, member(Node("subdifferential", f), point, slope))
                found.append(branch.cite(says, "smooth_gradient", fact, point))
                known.add(point)
    for f in _differentiated(branch):
        points = (fact.says.args[1] for fact in branch.recorded("apply"))
        for point in dict.fromkeys(points) if f.op != "name" else ():
            says = member(Node("finite", f), point)
            if says not in branch.memberships and _is_on_record(branch, says):
                found.append(
                    branch.cite(
                        says, "same", terms.truth(branch, unfolded(branch, says) or says)[1]
                    )
                )
    for fact in branch.recorded("conjugate"):
        f, dual = fact.says.args
        for each in _met(branch, "subdifferential", f):
            says = member(Node("subdifferential", dual), *each.says.args[:0:-1])
            if says not in branch.memberships:
                found.append(branch.cite(says, "subgradient_of_conjugate", fact, each))
    return found


def _differentiated(branch: Branch) -> list[Node]:
    graphs = (says.args[0] for says in branch.memberships if says.op == "apply")
    return list(dict.fromkeys(graph.args[0] for graph in graphs if graph.op == "subdifferential"))


def _is_on_record(branch: Branch, says: Node) -> bool:
    """Whether a point is known to lie in the domain of each part of a function."""
    if says.op == "and":
        return all(_is_on_record(branch, part) for part in says.args)
    meaning = unfolded(branch, says)
    return says in branch.memberships or (meaning is not None and _is_on_record(branch, meaning))


def inequalities(branch: Branch) -> Iterator[Instance]:
    for fact in branch.recorded("conjugate"):
        f, dual = fact.says.args
        for here, there in itertools.product(*(_met(branch, "finite", each) for each in (f, dual))):
            x, u = here.says.args[1], there.says.args[1]
            values = Node("+", Node("value", f, x), Node("value", dual, u))
            says = Node("<=", Node("inner", u, x), values)
            yield Instance(says, "fenchel_young", (fact, here, there))
        for slope in _met(branch, "subdifferential", f):
            _, x, u = slope.says.args
            values = Node("+", Node("value", f, x), Node("value", dual, u))
            says = Node("<=", values, Node("inner", u, x))
            yield Instance(says, "conjugate_attained", (fact, slope))
    for fact in branch.recorded("strongly_convex") + branch.recorded("convex"):
        if not branch.recorded("smooth", fact.says.args[0]):  # Gradients would give these.
            yield from _chords(branch, fact)
    for f in _differentiated(branch):
        slopes = _met(branch, "subdifferential", f)
        yield from _between_points(branch, f, slopes)
        for bound, slope in itertools.product(branch.recorded("lipschitz_function", f), slopes):
            sides = Node("squared_norm", slope.says.args[2]), power(bound.says.args[1], 2)
            yield Instance(Node("<=", *sides), "subgradient_bounded", (bound, slope))


def _chords(branch: Branch, convex: Fact) -> Iterator[Instance]:
    """The definition of convexity, wherever a point met lies between two others."""
    f, mu = (*convex.says.args, ZERO)[:2]
    domains = _met(branch, "finite", f)
    for (first, last), middle in itertools.product(itertools.combinations(domains, 2), domains):
        x, y, z = (fact.says.args[1] for fact in (first, last, middle))
        whole, part = (form_of(branch, Node("⊖", end, x)) for end in (y, z))
        pivot = next(iter(whole), None)
        if pivot not in part or whole == part:
            continue
        share = part[pivot] // whole[pivot]
        if part != {e: weight * share for e, weight in whole.items()}:
            continue
        t, step = branch.ring.formula(share), Node("⊖", y, x)
        holds, between = terms.truth(branch, Node("and", Node("<=", ZERO, t), Node("<=", t, ONE)))
        rest, inside = Node("-", ONE, t), Node("value", f, Node("⊕", x, Node("⊙", t, step)))
        low = Node("+", inside, Node("*", _parabola(mu, step), Node("*", t, rest)))
        high = Node("+", Node("*", rest, Node("value", f, x)), Node("*", t, Node("value", f, y)))
        if holds:
            yield Instance(Node("<=", low, high), "chord", (convex, first, last, between))


def _between_points(branch: Branch, f: Node, slopes: list[Fact]) -> Iterator[Instance]:
    strong = branch.recorded("strongly_convex", f)
    is_interpolated = False
    for convex in strong or branch.recorded("convex", f):
        mu = convex.says.args[1] if strong else ZERO
        for smooth in branch.recorded("smooth", f):
            holds, order = terms.truth(branch, Node("<", mu, smooth.says.args[1]))
            is_interpolated |= holds
            for pair in itertools.permutations(slopes, 2) if holds else ():
                says = _interpolation(f, mu, smooth.says.args[1], *pair)
                yield Instance(says, "interpolation", (convex, smooth, order, *pair))
    if is_interpolated:
        return
    domains: list[Fact] = []
    for fact in _met(branch, "finite", f):
        if not any(is_same(branch, fact.says.args[1], each.says.args[1]) for each in domains):
            domains.append(fact)
    for slope, domain in itertools.product(slopes, domains):
        (_, x, u), (_, y) = slope.says.args, domain.says.args
        if is_same(branch, x, y):
            continue
        step, top = Node("⊖", y, x), Node("value", f, y)
        tangent = Node("+", Node("value", f, x), Node("inner", u, step))
        if not strong:
            yield Instance(Node("<=", tangent, top), "subgradient_below", (slope, domain))
        for convex in strong:
            below = Node("+", tangent, _parabola(convex.says.args[1], step))
            yield Instance(Node("<=", below, top), "strongly_below", (convex, slope, domain))
        for smooth in branch.recorded("smooth", f):
            above = Node("+", tangent, _parabola(smooth.says.args[1], step))
            yield Instance(Node("<=", top, above), "smoothly_above", (smooth, slope, y))


def _interpolation(f: Node, mu: Node, bound: Node, first: Fact, second: Fact) -> Node:
    (_, x, u), (_, y, v) = first.says.args, second.says.args
    step = Node("⊖", y, x)
    rise = Node("-", Node("value", f, y), Node("value", f, x))
    excess = Node("-", Node("-", rise, Node("inner", u, step)), _parabola(mu, step))
    change = Node("⊖", Node("⊖", v, u), Node("⊙", mu, step))
    weight = Node("*", _TWO, Node("-", bound, mu))
    return Node("<=", Node("squared_norm", change), Node("*", weight, excess))


def _parabola(curvature: Node, step: Node) -> Node:
    return Node("*", Node("/", curvature, _TWO), Node("squared_norm", step))


def _met(branch: Branch, op: str, f: Node) -> list[Fact]:
    return branch.recorded("apply", Node(op, f))
