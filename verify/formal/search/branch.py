"""One case of the search: what is known in it, and the steps that led there."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from verify.formal.certificate import Cited, Combination, Fact, Have, Step, Summand
from verify.formal.search.ring import Known, Poly, Product, Ring, common_denominator
from verify.formal.statement.formula import SPACE, ZERO, Node, power
from verify.formal.statement.names import Names

ABSURD = Node("<", ZERO, ZERO)


# The three signals below unwind the work in hand. A branch only ever gains facts, and remembers
# what it has done, so the work can be started again.


class Split(Exception):
    """The case must be split into poly ≥ 0 and poly < 0."""

    def __init__(self, poly: Poly) -> None:
        self.poly = poly

    def conditions(self, ring: Ring) -> tuple[Known, Known]:
        side = ring.formula(self.poly)
        above, below = Fact(Node("<=", ZERO, side)), Fact(Node("<", side, ZERO))
        return Known(above, self.poly), Known(below, -self.poly)


class Pruned(Exception):
    """The case is empty: `fact` says 0 < 0."""

    def __init__(self, fact: Fact) -> None:
        self.fact = fact


class Again(Exception):
    """Something new must be taken in first."""


class Rule(NamedTuple):
    """An equation that removes a power of one unknown, whose coefficient is the product `lead`.

    Without an `unknown`, it removes the multiples of its leading monomial.
    """

    equation: Known
    unknown: int | None = None
    degree: int = 0
    lead: tuple[Known, ...] = ()

    @property
    def eliminates(self) -> bool:
        return self.degree == 1


@dataclass
class Branch:
    ring: Ring
    names: Names
    goal: Node
    keeps_products: bool  # whether ‖v‖² is rewritten into inner products, and not the reverse
    # What ties an unknown to its arguments. It reads those as polynomials, and so meets others.
    defining_facts: Callable[["Branch", Node], list[Fact]]
    steps: list[Step] = field(default_factory=list)
    induction: Any = None  # the one that is still to be made
    guesses: int = 0  # the splits that no formula asked for

    # Propositions
    agenda: list[Fact] = field(default_factory=list)
    truths: dict[Node, Fact] = field(default_factory=dict)
    definitions: dict[Node, Node] = field(default_factory=dict)
    universals: list[Fact] = field(default_factory=list)
    memberships: dict[Node, Fact] = field(default_factory=dict)
    done: set[Any] = field(default_factory=set)

    # Numbers
    polynomials: dict[Node, Poly] = field(default_factory=dict)
    signs: dict[str, Known] = field(default_factory=dict)
    inequalities: dict[str, Known] = field(default_factory=dict)
    equations: list[tuple[Known, int | None]] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)

    # Vectors
    basis: dict[Node, int] = field(default_factory=dict)
    solved: dict[Node, Fact] = field(default_factory=dict)
    starts: dict[Node, Fact] = field(default_factory=dict)
    unsolved: list[Fact] = field(default_factory=list)
    linear_maps: dict[Node, tuple[Fact, Fact]] = field(default_factory=dict)
    forms: dict[Node, Fact] = field(default_factory=dict)
    proposals: dict[Node, list[Any]] = field(default_factory=dict)

    def fork(self) -> "Branch":
        twin = copy(self)
        for name in (member.name for member in fields(self)):
            if isinstance(getattr(self, name), list | dict | set):
                setattr(twin, name, copy(getattr(self, name)))
        twin.steps = []
        return twin

    def is_new(self, *task: Any) -> bool:
        """True the first time that it is asked in this case."""
        is_new = task not in self.done
        self.done.add(task)
        return is_new

    def take_first(self, facts: list[Fact]) -> None:
        """Interrupt the work in hand until these facts have been taken in."""
        if facts:
            self.agenda[:0] = facts
            raise Again

    def have(self, says: Node, reason: Any) -> Fact:
        self.steps.append(step := Have(Fact(says), reason))
        return step.fact

    def cite(self, says: Node, rule: str | Fact, *arguments: Fact | Node) -> Fact:
        return self.have(says, Cited(rule, arguments))

    def once(self, says: Node, rule: str | Fact, *arguments: Fact | Node) -> Fact:
        if says not in self.truths:
            self.truths[says] = self.cite(says, rule, *arguments)
        return self.truths[says]

    def recorded(self, op: str, subject: Node | None = None) -> list[Fact]:
        """The memberships ("apply") in a graph or set, or the properties of one kind."""
        return [
            fact
            for says, fact in self.memberships.items()
            if says.op == op and subject in (None, says.args[0])
        ]

    def square_of(self, base: Node) -> Fact:
        if base.is_vector:
            says = Node("<=", ZERO, Node("inner", base, base))
            return self.once(says, "inner_nonneg", SPACE, base)
        return self.once(Node("<=", ZERO, power(base, 2)), "square_nonneg", base)

    def combine(
        self, says: Node, gap: Poly, multiplier: list[Product], summands: list[Product]
    ) -> Known:
        """A comparison, because Σ multiplier × gap = Σ summands."""
        nothing = self.ring.one * 0
        left, right = (sum((p.value for p in side), nothing) for side in (multiplier, summands))
        assert left * gap == right, "a combination is no identity"
        scale = common_denominator(w for p in multiplier + summands for w in p.weight.coeffs())

        def written(products: list[Product]) -> tuple[Summand, ...]:
            return tuple(
                Summand(self.ring.formula(weight * scale), tuple(known.fact for known in factors))
                for weight, factors in products
                if weight != 0
            )

        return Known(self.have(says, Combination(written(multiplier), written(summands))), gap)

    def prune(self, summands: list[Product]) -> Pruned:
        """The signal that a sum which is positive vanishes."""
        one = self.ring.one
        return Pruned(self.combine(ABSURD, one * 0, [Product(one)], summands).fact)

    def compared(self, op: str, poly: Poly) -> Node:
        return Node(op, ZERO, self.ring.formula(poly))
