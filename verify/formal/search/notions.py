"""What the prelude's definitions say. Coq compares each unfolding with the definition itself."""

from verify.formal.search.branch import Branch
from verify.formal.statement.formula import (
    MAP,
    ONE,
    VECTOR,
    ZERO,
    Node,
    for_all,
    number,
    power,
    substituted,
)


def member(graph: Node, *points: Node) -> Node:
    return Node("apply", graph, *points)


def image(map_: Node, *points: Node) -> Node:
    """The value of a map. One that is given by a formula has the points put into it."""
    if map_.op == "fun":
        return substituted(map_.args[-1], dict(zip(map_.args[:-1], points, strict=True)))
    return Node("apply" if map_.type == MAP else "linear", map_, *points)


def unfolded(branch: Branch, node: Node) -> Node | None:
    """One level of a defined formula; None for any other."""
    if node.op == "apply":
        head, *points = node.args
        head = branch.definitions.get(head, head)
        if head.op == "fun":
            return image(head, *points)
        if head.op == "finite":
            return _domain(*head.args, *points)
        return None if head.op == "name" else _graph(branch, head, *points)
    if node.op == "value":
        return _value(*node.args)
    if node.op in ("monotone", "strongly_monotone", "cocoercive", "lipschitz", "averaged"):
        return between_points(branch, node.op, *node.args)
    return None


def _value(function: Node, x: Node) -> Node | None:
    match function.op, function.args:
        case "indicator", _:
            return ZERO
        case "multiple", (factor, f):
            return Node("*", factor, Node("value", f, x))
        case "sum_of", parts:
            return Node("+", *(Node("value", f, x) for f in parts))
    return None


def _domain(function: Node, x: Node) -> Node | None:
    match function.op, function.args:
        case "indicator", (region,):
            return member(region, x)
        case "multiple", (_, f):
            return member(Node("finite", f), x)
        case "sum_of", parts:
            return Node("and", *(member(Node("finite", f), x) for f in parts))
    return None


def _graph(branch: Branch, operator: Node, x: Node, u: Node) -> Node | None:
    def some(letter: str) -> Node:
        return branch.names.numbered(letter, VECTOR)

    def there_is(point: Node, *parts: Node) -> Node:
        return Node("exists", point, Node("and", *parts))

    match operator.op, operator.args:
        case "graph", (map_,):
            return Node("=", u, image(map_, x))
        case "plus", (left, right):
            a, b = some("a"), some("a")
            rest = Node("and", member(right, x, b), Node("=", u, Node("⊕", a, b)))
            return Node("exists", a, there_is(b, member(left, x, a), rest))
        case "times", (factor, inside):
            a = some("a")
            return there_is(a, member(inside, x, a), Node("=", u, Node("⊙", factor, a)))
        case "compose", (outer, inside):
            y = some("p")
            return there_is(y, member(inside, x, y), member(outer, y, u))
        case "inverse", (inside,):
            return member(inside, u, x)
        case "resolvent", (inside,):
            return member(inside, u, Node("⊖", x, u))
        case "reflector", (inside,):
            p = some("p")
            mirrored = Node("=", u, Node("⊖", Node("⊙", number(2), p), x))
            return there_is(p, member(Node("resolvent", inside), x, p), mirrored)
        case "normal_cone", (region,):
            y = some("y")
            obtuse = Node("<=", Node("inner", u, Node("⊖", y, x)), ZERO)
            everywhere = Node("forall", y, Node("->", member(region, y), obtuse))
            return Node("and", member(region, x), everywhere)
    return None


def subgradient_inequality(branch: Branch, f: Node, x: Node, u: Node) -> Node:
    y, finite = branch.names.numbered("y", VECTOR), Node("finite", f)
    tangent = Node("+", Node("value", f, x), Node("inner", u, Node("⊖", y, x)))
    below = Node("->", member(finite, y), Node("<=", tangent, Node("value", f, y)))
    return Node("and", member(finite, x), Node("forall", y, below))


def between_points(branch: Branch, kind: str, operator: Node, constant: Node = ZERO) -> Node:
    """A property of an operator, as an inequality between any two points of its graph."""
    x, u, y, v = (branch.names.numbered(letter, VECTOR) for letter in "xuyv")
    step, change = Node("⊖", x, y), Node("⊖", u, v)
    product = Node("inner", step, change)
    relaxed = Node("⊖", change, Node("⊙", Node("-", ONE, constant), step))
    sides = {
        "monotone": (ZERO, product),
        "strongly_monotone": (Node("*", constant, Node("squared_norm", step)), product),
        "cocoercive": (Node("*", constant, Node("squared_norm", change)), product),
        "lipschitz": (Node("norm", change), Node("*", constant, Node("norm", step))),
        "averaged": (Node("norm", relaxed), Node("*", constant, Node("norm", step))),
        "averaged_squared": (
            Node("squared_norm", relaxed),
            Node("*", power(constant, 2), Node("squared_norm", step)),
        ),
        "lipschitz_squared": (
            Node("squared_norm", change),
            Node("*", power(constant, 2), Node("squared_norm", step)),
        ),
    }
    holds = Node("->", member(operator, y, v), Node("<=", *sides[kind]))
    return for_all((x, u, y, v), Node("->", member(operator, x, u), holds))
