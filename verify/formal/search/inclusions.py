"""Goals which say that a point lies on a graph or in a set, or that such a point exists."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from verify.formal.certificate import Fact, NoCertificate
from verify.formal.search.branch import Branch
from verify.formal.search.instances import graph_instances
from verify.formal.search.notions import image
from verify.formal.search.vectors import form_of, is_same
from verify.formal.statement.formula import Node, nodes_in, substituted


def included(branch: Branch, says: Node, establish: Callable[[Branch, Node], Fact]) -> Fact:
    """By a membership of the case, whose points are shown to be the right ones."""
    if says.op == "apply" and says.args[0].op == "finite":
        for smooth in branch.recorded("smooth", *says.args[0].args):
            branch.agenda.append(finite := branch.cite(says, "smooth_finite", smooth, says.args[1]))
            return finite
    for point in says.args[1:] if says.op == "apply" else ():
        form_of(branch, point)
    graph_instances(branch)
    if says.op == "exists":
        bound, body = says.args
        for witness in _witnesses(branch, bound, body):
            with suppress(NoCertificate):
                fact = establish(branch, substituted(body, {bound: witness}))
                return branch.cite(says, "ex_intro", Node("_"), witness, fact)
    elif says.op == "apply":
        for known in _on(branch, says.args[0], says.args[1]):
            with suppress(NoCertificate):
                pairs = zip(known.says.args[1:], says.args[1:], strict=True)
                equal = [establish(branch, Node("=", *pair)) for pair in pairs]
                rule = "moved_pair" if equal[1:] else "moved"
                branch.agenda.append(fact := branch.cite(says, rule, says.args[0], known, *equal))
                return fact
    raise NoCertificate("no point that the claim names shows an inclusion or a property")


def _witnesses(branch: Branch, bound: Node, body: Node) -> Iterator[Node]:
    for part in nodes_in(body):
        if part.op == "apply" and part.args[2:] == (bound,):
            graph, point = part.args[:2]
            if graph.op == "graph":
                yield image(*graph.args, point)
            elif graph.op == "resolvent":
                yield from (known.says.args[1] for known in _on(branch, graph.args[0], point))
            yield from (known.says.args[2] for known in _on(branch, graph, point))
            return


def _on(branch: Branch, graph: Node, point: Node) -> list[Fact]:
    """The memberships in a graph or set, those that are plainly at the point first."""
    facts = branch.recorded("apply", graph)
    return sorted(facts, key=lambda fact: not is_same(branch, fact.says.args[1], point))
