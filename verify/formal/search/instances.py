"""The inequalities that a goal may need: hypotheses at the points met, and classical lemmas."""

import itertools
from collections.abc import Iterator

from verify.formal.certificate import Fact
from verify.formal.search import elements, subgradients, terms
from verify.formal.search.branch import Branch
from verify.formal.search.notions import member
from verify.formal.search.quadratic import Instance
from verify.formal.search.reduction import concluded, reduced, square
from verify.formal.search.ring import Known, Product
from verify.formal.statement.formula import ONE, VECTORS, ZERO, Node, power, substituted, total

_MOST_EXPONENTIALS = 8


def instances(branch: Branch) -> list[Known]:
    """They are not kept among the facts of the case, where they would slow every question."""
    branch.take_first([*_vanishing_products(branch), *_exponential_equations(branch)])
    found = [instance.known(branch) for instance in graph_instances(branch)]
    lemmas = *_cauchy_schwarz(branch), *_lagrange(branch), *_tangents(branch)
    return found + [terms.known(branch, fact) for fact in lemmas]


def graph_instances(branch: Branch) -> list[Instance]:
    branch.take_first(elements.selections(branch))
    _graph_points(branch)
    branch.take_first(subgradients.missing_subgradients(branch))
    return [*_of_hypotheses(branch), *subgradients.inequalities(branch)]


def unknowns_met(branch: Branch, op: str) -> list[Node]:
    return [node for node in branch.polynomials if node.op == op]


def _graph_points(branch: Branch) -> None:
    """Each value met of a map lies on its graph, as does that of a linear map at 0."""
    images = [vector for vector in branch.basis if vector.op in ("apply", "linear")]
    images = [image for image in images if image.args[0].type != VECTORS]
    images += [Node("linear", map_, Node("zero")) for map_ in branch.linear_maps]
    for image in images:
        says = member(Node("graph", image.args[0]), image.args[1], image)
        branch.memberships[says] = branch.once(says, "eq_refl")


def _of_hypotheses(branch: Branch) -> Iterator[Instance]:
    """Each universal hypothesis, wherever memberships meet its premises."""
    for universal in branch.universals:
        names, premises, body = list[Node](), list[Node](), universal.says
        while body.op in ("forall", "->"):
            (names if body.op == "forall" else premises).append(body.args[0])
            body = body.args[1]
        if not premises or any(premise.op != "apply" for premise in premises):
            continue
        choices = [branch.recorded("apply", premise.args[0]) for premise in premises]
        for facts in itertools.product(*choices):
            patterns = (arg for premise in premises for arg in premise.args[1:])
            points = (arg for fact in facts for arg in fact.says.args[1:])
            values = dict(zip(patterns, points, strict=True))
            if values.keys() == set(names) and not _is_repeated(facts, choices[0]):
                arguments: tuple[Node | Fact, ...] = *(values[name] for name in names), *facts
                yield Instance(substituted(body, values), universal, arguments)


def _is_repeated(facts: tuple[Fact, ...], order: list[Fact]) -> bool:
    """An inequality between two points of one graph is symmetric."""
    if len(facts) != 2 or facts[1] not in order:
        return False
    return order.index(facts[0]) >= order.index(facts[1])


def _cauchy_schwarz(branch: Branch) -> Iterator[Fact]:
    for first, second in itertools.combinations(unknowns_met(branch, "norm"), 2):
        vectors = *first.args, *second.args
        product, bound = Node("inner", *vectors), Node("*", first, second)
        yield from _bounded(branch, product, bound, "cauchy_schwarz", *vectors)


def _bounded(
    branch: Branch, product: Node, bound: Node, rule: str, *arguments: Fact | Node
) -> tuple[Fact, Fact]:
    """The two halves of −bound ≤ product ≤ bound, which the rule gives."""
    low, high = Node("<=", Node("neg", bound), product), Node("<=", product, bound)
    both = branch.once(Node("and", low, high), rule, *arguments)
    return branch.once(low, "proj1", both), branch.once(high, "proj2", both)


def _lagrange(branch: Branch) -> Iterator[Fact]:
    """The Cauchy–Schwarz inequality in coordinates, by Lagrange's identity."""
    lengths = {
        root: bases for root in unknowns_met(branch, "sqrt") if (bases := _bases(*root.args))
    }
    for (first, a), (second, b) in itertools.combinations(lengths.items(), 2):
        if len(a) != len(b) or len(a) == 1:
            continue
        product, bound = (
            total([Node("*", *two) for two in zip(a, b, strict=True)]),
            Node("*", first, second),
        )
        crossed = (
            terms.polynomial(branch, Node("-", Node("*", a[i], b[j]), Node("*", a[j], b[i])))
            for i, j in itertools.combinations(range(len(a)), 2)
        )
        squares = [Product(branch.ring.one, (square(branch, base),)) for base in crossed]
        says = Node("<=", power(product, 2), power(bound, 2))
        gap = terms.gap_of(branch, says)
        form = reduced(branch, gap - sum(part.value for part in squares))
        if form.rest != 0:
            continue
        if says not in branch.truths:
            one = branch.ring.one
            summands = [*(part.times(one, form.scale) for part in squares), *form.multiples]
            branch.truths[says] = branch.combine(
                says, gap, [Product(one, form.scale)], summands
            ).fact
        numbers = *first.args, *second.args, product
        yield from _bounded(branch, product, bound, "between_roots", *numbers, branch.truths[says])


def _bases(radicand: Node) -> list[Node]:
    """What is squared in a sum of squares; nothing for any other formula."""
    if radicand.op == "+":
        left, right = map(_bases, radicand.args)
        return left + right if left and right else []
    return list(radicand.args) if (radicand.op, radicand.value) == ("^", 2) else []


def _vanishing_products(branch: Branch) -> list[Fact]:
    """A vector of length 0 is orthogonal to all others, and equal vectors have equal products."""
    basis = [vector for vector in branch.basis if vector not in branch.solved]
    null = [
        norm.args[0]
        for norm in unknowns_met(branch, "norm")
        if reduced(branch, terms.polynomial(branch, norm)).rest == 0
    ]
    lengths = {v: terms.ordered(branch, Node("inner", v, v), ZERO, "<=") for v in null}
    facts = [
        branch.cite(Node("=", Node("inner", v, e), ZERO), "null_vector", v, e, lengths[v])
        for v, e in itertools.product(null, basis)
        if branch.is_new("null", v, e)
    ]
    for equation, e in itertools.product(branch.unsolved, basis):
        if e.op != "linear" and branch.is_new(equation, e):
            says = Node("=", *(Node("inner", side, e) for side in equation.says.args))
            facts.append(branch.cite(says, "equal_products", *equation.says.args, e, equation))
    return facts


def _exponents(branch: Branch) -> list[Node]:
    met = [
        node.args[0]
        for node in unknowns_met(branch, "exp")
        if node.args[0].op != "neg" or node.args[0].args != (ONE,)
    ]
    return list(dict.fromkeys([ZERO, *met]))[:_MOST_EXPONENTIALS] if met else []


def _exponential_equations(branch: Branch) -> list[Fact]:
    """a + b = c exactly if exp a × exp b = exp c: where one is known, the other follows."""
    exponents = _exponents(branch)
    if exponents and branch.is_new("exp 0"):
        return [branch.cite(Node("=", Node("exp", ZERO), ONE), "exp_0")]
    for (a, b), c in itertools.product(itertools.combinations(exponents, 2), exponents):
        added = Node("=", Node("+", a, b), c)
        multiplied = Node("=", Node("*", Node("exp", a), Node("exp", b)), Node("exp", c))
        for premise, says, rule in (
            (added, multiplied, "exp_of_sum"),
            (multiplied, added, "sum_of_exponents"),
        ):
            form = reduced(branch, gap := terms.gap_of(branch, premise))
            is_news = reduced(branch, terms.gap_of(branch, says)).rest != 0
            if form.rest == 0 and is_news and branch.is_new(says):
                fact = concluded(branch, premise, gap, form, None).fact
                return [branch.cite(says, rule, a, b, c, fact)]
    return []


def _tangents(branch: Branch) -> Iterator[Fact]:
    for a, b in itertools.permutations(_exponents(branch), 2):
        tangent = Node("*", Node("exp", a), Node("-", Node("+", ONE, b), a))
        yield branch.once(Node("<=", tangent, Node("exp", b)), "exp_tangent", a, b)
