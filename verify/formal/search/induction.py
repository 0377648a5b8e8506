"""The hypothesis of an induction, as a formula. Coq checks its base and step like anything else."""

from typing import NamedTuple

from verify.formal.statement.context import Context
from verify.formal.statement.formula import (
    ONE,
    REAL,
    ZERO,
    Node,
    conjunction,
    nodes_in,
    substituted,
)
from verify.formal.statement.reader import Reader
from verify.language.claim import Claim


class Induction(NamedTuple):
    """`invariant` holds of `counter` = 0, 1, 2, …, and so of `horizon`."""

    horizon: Node
    counter: Node
    invariant: Node
    conclusion: Node  # of the theorem, before which the induction is made

    def at(self, count: Node) -> Node:
        return substituted(self.invariant, {self.counter: count})

    @property
    def parts(self) -> tuple[Node, Node]:
        k = self.counter
        step = Node(
            "->", Node("natural", k), Node("->", self.invariant, self.at(Node("+", k, ONE)))
        )
        return self.at(ZERO), Node("forall", k, step)


class _Carrying(Context):
    """That a function is finite at an element is carried along with the invariant."""

    def suppose(self, hypothesis: Node) -> None:
        self.require(hypothesis)


def inductions(claim: Claim, theorem: Node, reader: Reader) -> list[Induction]:
    """The ones worth trying. `reader` has read the claim's theorem."""
    term = claim.invariant or claim.statement
    varies = reader.sequences or any(node.op == "power" for node in nodes_in(theorem))
    if term is None or len(claim.integers) != 1 or not (varies or claim.invariant):
        return []
    inside = reader.within(_Carrying(is_open=False, is_assuming=False))
    holds, (n,) = inside.condition(term), reader.declared[claim.integers[0]]
    finite = [each for each in inside.context.conditions if each.op == "apply"]
    # The first element may lie outside the domain, if its value has the weight 0.
    later = [
        Node("->", Node("<", ZERO, n), each) if n in nodes_in(each) else each for each in finite
    ]
    k = reader.names.fresh("k", REAL)
    while theorem.op in ("forall", "let", "->", "and"):
        theorem = theorem.args[-1]
    invariants = dict.fromkeys(conjunction([*some, holds]) for some in (finite, later))
    return [Induction(n, k, substituted(each, {n: k}), theorem) for each in invariants]
