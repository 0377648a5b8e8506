"""Take in what holds in a case, down to comparisons, equations of vectors and memberships."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from verify.formal.certificate import Cited, Fact, Obtain, is_unknown
from verify.formal.search import subgradients, terms, vectors
from verify.formal.search.branch import ABSURD, Again, Branch, Pruned
from verify.formal.search.equations import settle
from verify.formal.search.notions import between_points, unfolded
from verify.formal.search.reduction import learn
from verify.formal.search.ring import Known
from verify.formal.search.signs import learn_definite_parts
from verify.formal.statement.formula import NUMBERS, VECTORS, ZERO, Node

T = TypeVar("T")


def worked_out(branch: Branch, work: Callable[[], T | None], chosen: Known | None = None) -> T:
    """Take in the condition of a case, and repeat some work in it until that has a result.

    What is learnt on the way is taken in before each round. `Split` and `Pruned` pass through.
    """
    if chosen is not None:
        learn(branch, chosen)
    while True:
        with suppress(Again):
            _catch_up(branch)
            if (result := work()) is not None:
                return result


def _catch_up(branch: Branch) -> None:
    settle(branch)
    while branch.agenda:
        fact = branch.agenda[0]
        parts = _taken_in(branch, fact)
        branch.agenda.remove(fact)
        branch.agenda[:0] = parts
        settle(branch)


def _taken_in(branch: Branch, fact: Fact) -> list[Fact]:
    """The parts of a fact that are still to be taken in."""
    says, args = fact.says, fact.says.args
    match says.op:
        case "=" if _is_a_start(branch, args[0]):
            branch.starts[args[0]] = fact
        case "natural" if says not in branch.memberships:
            branch.memberships[says] = fact
            return [branch.cite(Node("<=", ZERO, *args), "natural_nonneg", fact)]
        case "=" if args[0].is_vector:
            vectors.solve(branch, fact)
        case "<" | "<=" | "=":
            known = terms.known(branch, fact)
            learn_definite_parts(branch, known.gap)
            learn(branch, known, branch.ring.indices.get(_subject(says)))
        case "and":
            return [branch.cite(args[0], "proj1", fact), branch.cite(args[1], "proj2", fact)]
        case "exists":
            branch.steps.append(step := Obtain(fact, args[0], Fact(args[1])))
            branch.basis[args[0]] = len(branch.basis)
            return [step.fact]
        case "forall":
            branch.universals.append(fact)
        case "->":
            holds, premise = terms.truth(branch, args[0])
            return [branch.cite(args[1], fact, premise)] * holds
        case "not" | "or":
            holds, opposite = terms.truth(branch, says)
            if not holds:
                raise Pruned(branch.cite(ABSURD, "clash", fact, opposite))
        case "skew":
            branch.linear_maps[args[0]] = _linearity(branch, "skew_linear", fact), fact
        case "adjoint_pair":
            swapped = branch.cite(Node(says.op, *args[::-1]), "adjoint_swap", *args, fact)
            for pair in (fact, swapped):
                branch.linear_maps[pair.says.args[0]] = (
                    _linearity(branch, "adjoint_linear", pair),
                    pair,
                )
        case "lipschitz" | "averaged":
            rule = f"{says.op}_squared"
            squared = branch.cite(between_points(branch, rule, *args), rule, *args, fact)
            return [squared, *_of_the_adjoint(branch, fact)]
        case "apply" if args[0].op == "subdifferential" and says not in branch.memberships:
            parts = subgradients.consequences(branch, fact)
            if parts[0].says.args[0].op == "finite":
                branch.memberships[says] = fact
            return parts
        case _ if says not in branch.memberships:
            branch.memberships[says] = fact
            if (meaning := unfolded(branch, says)) is not None:
                return [branch.have(meaning, Cited(fact))]
    return []


def _is_a_start(branch: Branch, side: Node) -> bool:
    is_element = side.op == "apply" and side.args[0].type in (NUMBERS, VECTORS)
    is_new = side not in branch.starts and branch.induction is not None
    return is_element and side.args[1].op == "number" and is_new


def _of_the_adjoint(branch: Branch, fact: Fact) -> list[Fact]:
    graph, bound = fact.says.args
    if (
        fact.says.op != "lipschitz"
        or graph.op != "graph"
        or graph.args[0] not in branch.linear_maps
    ):
        return []
    pair = branch.linear_maps[graph.args[0]][1]
    if pair.says.op == "skew" or not branch.is_new("bound", frozenset(pair.says.args), bound):
        return []
    says = Node("lipschitz", Node("graph", pair.says.args[1]), bound)
    return [branch.cite(says, "adjoint_lipschitz", pair, fact)]


def _linearity(branch: Branch, rule: str, fact: Fact) -> Fact:
    return branch.cite(Node("linear_map", fact.says.args[0]), rule, *fact.says.args, fact)


def _subject(equation: Node) -> Node:
    """The first unknown on the left, which an equation that defines something is about."""
    node = equation.args[0]
    while node.args and not is_unknown(node):
        node = node.args[0]
    return node
