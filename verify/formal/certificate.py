"""A proof as a value: a tree of cases, the facts used in each, and the reason for every fact.

It proves the formula of `statement.theorem`, in the same names. Nothing here is trusted: a
script for Coq is one rendering of it, and a text for people can be another.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import add, mul, neg, sub, truediv
from typing import Any, NamedTuple, TypeAlias

from verify.formal.statement.formula import NUMBERS, REAL, Node
from verify.language.registry.functions import FUNCTIONS_IN_COQ

OPERATIONS: dict[str, Callable[..., Any]] = {"+": add, "-": sub, "*": mul, "/": truediv, "neg": neg}
_POLYNOMIAL = ("number", "^", *OPERATIONS)
_NUMBERS = {
    *_POLYNOMIAL,
    *FUNCTIONS_IN_COQ,
    *("inv", "if", "Rmin", "Rmax", "root", "PI", "power", "inner", "norm", "squared_norm", "value"),
}


class NoCertificate(Exception):
    """A claim has no statement here, or the search gives up. The message says why."""


@dataclass(frozen=True, eq=False)
class Fact:
    """A proposition that holds in a case. The gap of a comparison is right − left."""

    says: Node


@dataclass(frozen=True)
class Cited:
    """A lemma of the prelude or of Coq's library, or a hypothesis, at some arguments."""

    rule: str | Fact
    arguments: tuple[Fact | Node, ...] = ()


class Summand(NamedTuple):
    """A weight times the gaps of some facts. A square s² enters as the fact 0 ≤ s².

    The weight is a positive number, or any polynomial if one of the facts is an equation.
    """

    weight: Node
    facts: tuple[Fact, ...]


@dataclass(frozen=True)
class Combination:
    """Σ multiplier × the gap of the comparison proved = Σ summands, as polynomials.

    The unknowns of the polynomials are the subformulas that `is_unknown` picks out.
    """

    multiplier: tuple[Summand, ...]
    summands: tuple[Summand, ...]


@dataclass(frozen=True)
class Linear:
    """An equation of vectors, by linearity: from `premise`, if any, once `equations` are put in."""

    equations: tuple[Fact, ...]
    linear_maps: tuple[Fact, ...]
    premise: Fact | None = None


@dataclass(frozen=True)
class Expansion:
    """⟨a, b⟩ multiplied out. A row has the coefficients of a and of b on a vector, and that vector.

    `forms` give a and b in those vectors, and are None for one of the vectors itself.
    """

    rows: tuple[tuple[Node, Node, Node], ...]
    forms: tuple[Fact | None, Fact | None]


@dataclass(frozen=True)
class Introduce:
    """The goal is about all values of a name, or defines it."""

    name: Node
    definition: Node | None = None


@dataclass(frozen=True)
class Suppose:
    """The goal has a hypothesis."""

    fact: Fact


@dataclass(frozen=True)
class Obtain:
    """`source` says that something exists: call it `name`, of which `fact` holds."""

    source: Fact
    name: Node
    fact: Fact


@dataclass(frozen=True)
class Have:
    fact: Fact
    reason: "Cited | Combination | Linear | Expansion | Proof"


@dataclass(frozen=True)
class Settle:
    """The goal is a conjunction, and `fact` is its first part."""

    fact: Fact


@dataclass(frozen=True)
class Done:
    """`fact` is the goal."""

    fact: Fact


@dataclass(frozen=True)
class Empty:
    """The case is pruned: `fact` says 0 < 0."""

    fact: Fact


@dataclass(frozen=True)
class Cases:
    """Two cases, a ≤ b and b < a, each with its proof."""

    branches: tuple[tuple[Fact, "Proof"], tuple[Fact, "Proof"]]


Step: TypeAlias = Introduce | Suppose | Obtain | Have | Settle


@dataclass(frozen=True)
class Proof:
    steps: tuple[Step, ...]
    ending: Done | Empty | Cases


@dataclass(frozen=True)
class Certificate:
    theorem: Node
    proof: Proof


def is_value(node: Node) -> bool:
    """Whether a formula is a number or a vector, and not a proposition, a set or an operator."""
    if node.op == "apply":
        return node.is_vector or node.args[0].type in ("function", NUMBERS)
    return node.is_vector or node.type == REAL or node.op in _NUMBERS


def is_unknown(node: Node) -> bool:
    """Whether a number is an unknown of the polynomials, and not itself a sum, product or power.

    A quotient a/b by anything but a literal number is the product of a and the unknown `inv` b.
    """
    if node.op == "inv":
        return not is_literal(node.args[0])
    return node.op not in _POLYNOMIAL


def is_literal(node: Node) -> bool:
    return node.op == "number" and node.value != 0


def trimmed(proof: Proof) -> Proof:
    """The proof without the facts and the case distinctions that nothing uses."""
    return _trimmed(proof)[0]


def _trimmed(proof: Proof) -> tuple[Proof, dict[Fact, None]]:
    """Also the facts from outside that it then uses."""
    rest, needed = _trimmed_ending(proof.ending)
    kept: list[Step] = []
    for step in reversed(proof.steps):
        match step:
            case Have(fact) if fact not in needed:
                continue
            case Have(fact, Proof() as inner):
                inner, used = _trimmed(inner)
                step, needed = Have(fact, inner), needed | used
            case Have(_, reason):
                needed |= dict.fromkeys(facts_used(reason))
            case Obtain(fact) | Settle(fact):
                needed[fact] = None
        if isinstance(step, Have | Obtain | Suppose):
            needed.pop(step.fact, None)
        kept.append(step)
    return Proof((*reversed(kept), *rest.steps), rest.ending), needed


def _trimmed_ending(ending: Done | Empty | Cases) -> tuple[Proof, dict[Fact, None]]:
    if not isinstance(ending, Cases):
        return Proof((), ending), {ending.fact: None}
    (first, left), (second, right) = ending.branches
    (left, in_left), (right, in_right) = _trimmed(left), _trimmed(right)
    if first not in in_left:
        return left, in_left
    if second not in in_right:
        return right, in_right
    del in_left[first], in_right[second]
    return Proof((), Cases(((first, left), (second, right)))), in_left | in_right


def facts_used(reason: object) -> Iterator[Fact]:
    """The facts that a reason rests on. For a whole proof, those from outside it."""
    parts: tuple[object, ...] = ()
    match reason:
        case Cited(rule, arguments):
            parts = (rule, *arguments)
        case Combination(multiplier, summands):
            parts = tuple(fact for summand in multiplier + summands for fact in summand.facts)
        case Linear(equations, linear_maps, premise):
            parts = (*equations, *linear_maps, premise)
        case Expansion(_, forms):
            parts = forms
        case Proof():
            parts = tuple(_trimmed(reason)[1])
    return (part for part in parts if isinstance(part, Fact))
