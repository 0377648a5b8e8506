"""Vectors as combinations of a few basic ones, and inner products as their Gram matrix."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce
from typing import TypeAlias

from verify.formal.certificate import Expansion, Fact, Linear
from verify.formal.search import elements, terms
from verify.formal.search.branch import Branch
from verify.formal.search.ring import Poly
from verify.formal.statement.formula import VECTORS, ZERO, Node, nodes_in, substituted

Form: TypeAlias = dict[Node, Poly]


@dataclass
class _Reading:
    """Reads vectors into forms, and notes the facts that this uses."""

    branch: Branch
    equations: dict[Fact, None] = field(default_factory=dict)
    maps: dict[Fact, None] = field(default_factory=dict)
    solved: dict[Node, Form] = field(default_factory=dict)

    def reason(self, premise: Fact | None = None) -> Linear:
        return Linear(tuple(self.equations), tuple(self.maps), premise)

    def form(self, vector: Node) -> Form:
        branch, args, one = self.branch, vector.args, self.branch.ring.one
        match vector.op:
            case "zero":
                return {}
            case "⊕" | "⊖":
                sign = one if vector.op == "⊕" else -one
                return _sum([(one, self.form(args[0])), (sign, self.form(args[1]))])
            case "⊙":
                return _sum([(terms.polynomial(branch, args[0]), self.form(args[1]))])
            case "linear":
                self.maps[branch.linear_maps[args[0]][0]] = None
                parts = self.form(args[1]).items()
                return _sum([(c, self._basic(Node("linear", args[0], e))) for e, c in parts])
        return self._basic(vector)

    def _basic(self, vector: Node) -> Form:
        branch = self.branch
        if vector not in branch.solved:
            if vector.op == "if":
                branch.solved[vector] = terms.chosen(branch, vector)
            elif vector in branch.definitions:
                says = Node("=", vector, branch.definitions[vector])
                branch.solved[vector] = branch.cite(says, "eq_refl")
            elif vector.op == "apply" and vector.args[0].type == VECTORS:
                for fact in () if vector in branch.basis else elements.defined(branch, vector):
                    branch.solved[vector] = fact
            elif vector.op == "apply" and vector not in branch.basis:
                for fact in congruence(branch, vector, branch.basis):
                    branch.solved[vector] = fact
            elif vector.op == "linear" and vector.args[1].op == "linear":
                branch.take_first(_operator_equations(branch, vector.args[1].args[1]))
        if vector in branch.solved:
            self.equations[branch.solved[vector]] = None
            if vector not in self.solved:
                self.solved[vector] = self.form(branch.solved[vector].says.args[1])
            return self.solved[vector]
        branch.basis.setdefault(vector, len(branch.basis))
        return {vector: branch.ring.one}


def form_of(branch: Branch, vector: Node) -> Form:
    return _Reading(branch).form(vector)


def is_same(branch: Branch, first: Node, second: Node) -> bool:
    return first is second or form_of(branch, first) == form_of(branch, second)


def congruence(branch: Branch, image: Node, others: Iterable[Node]) -> list[Fact]:
    """That the value of a map or function equals one met before, if the points are the same."""
    function, point = image.args
    form_of(branch, point)
    for other in list(others):
        if (other.op, *other.args[:1]) == (image.op, function):
            reading = _Reading(branch)
            if not reading.form(Node("⊖", point, other.args[1])):
                same = branch.have(Node("=", point, other.args[1]), reading.reason())
                applied = Node("value", function) if image.op == "value" else function
                return [branch.cite(Node("=", image, other), "f_equal", applied, same)]
    return []


def _operator_equations(branch: Branch, point: Node) -> list[Fact]:
    """Each assumed equation such as S² = −Id, at one vector."""
    return [
        branch.cite(substituted(fact.says.args[1], {fact.says.args[0]: point}), fact, point)
        for fact in branch.universals
        if fact.says.args[1].op == "=" and branch.is_new(fact, point)
    ]


def _sum(parts: list[tuple[Poly, Form]]) -> Form:
    total: Form = {}
    for factor, form in parts:
        for vector, weight in form.items():
            total[vector] = total.get(vector, 0) + factor * weight
    return {vector: weight for vector, weight in total.items() if weight != 0}


def written(branch: Branch, form: Form) -> Node:
    parts = [e if c == 1 else Node("⊙", branch.ring.formula(c), e) for e, c in form.items()]
    return reduce(lambda left, right: Node("⊕", left, right), parts) if parts else Node("zero")


def solve(branch: Branch, equation: Fact) -> None:
    """Remove a basic vector by an equation, if one has a constant coefficient in it."""
    reading = _Reading(branch)
    form = reading.form(Node("⊖", *equation.says.args))
    inside = set(nodes_in(*(arg for vector in form for arg in vector.args)))
    free = [e for e, weight in form.items() if weight.is_constant() and e not in inside]
    if not free:
        branch.unsolved += [equation] if form else []
        return
    # Solving for an image under a linear map is right only where it is the longest, as in S²x.
    gone = max(free, key=lambda e: (e.op != "linear" or e.args[1].op == "linear", branch.basis[e]))
    rest = _sum([(-1 / form.pop(gone), form)])
    says = Node("=", gone, written(branch, rest))
    branch.solved[gone] = branch.have(says, reading.reason(equation))
    branch.forms.clear()
    for product in [node for node in branch.polynomials if node.op == "inner"]:
        if all(side in branch.basis for side in product.args) and gone in set(nodes_in(product)):
            del branch.polynomials[product]
            branch.agenda.append(branch.cite(Node("=", product, product), "eq_refl"))


def entry(branch: Branch, a: Node, b: Node) -> Node:
    return Node("inner", *sorted((a, b), key=branch.basis.__getitem__))


def multiplied(branch: Branch, left: Form, right: Form) -> Poly:
    products = (
        s * t * terms.polynomial(branch, entry(branch, e, f))
        for e, s in left.items()
        for f, t in right.items()
    )
    return sum(products, branch.ring.one * 0)


def product_facts(branch: Branch, a: Node, b: Node) -> list[Fact]:
    """The expansion of ⟨a, b⟩, or what is known of it if it is an entry of the Gram matrix."""
    (left, first), (right, second) = _shown_form(branch, a), _shown_form(branch, b)
    product, ring = Node("inner", a, b), branch.ring
    if first is None and second is None and entry(branch, a, b) is product:
        return _entry_facts(branch, a, b)
    value = multiplied(branch, left, right)
    rows = tuple(
        (*(ring.formula(form[e]) if e in form else ZERO for form in (left, right)), e)
        for e in sorted({*left, *right}, key=branch.basis.__getitem__)
    )
    says = Node("=", product, ring.formula(value))
    branch.polynomials[says.args[1]] = value
    return [branch.have(says, Expansion(rows, (first, second)))]  # type: ignore[arg-type]


def _shown_form(branch: Branch, vector: Node) -> tuple[Form, Fact | None]:
    reading = _Reading(branch)
    form = reading.form(vector)
    if vector in form:
        return form, None
    if vector not in branch.forms:
        says = Node("=", vector, written(branch, form))
        branch.forms[vector] = branch.have(says, reading.reason())
    return form, branch.forms[vector]


def _entry_facts(branch: Branch, a: Node, b: Node) -> list[Fact]:
    facts = []
    if a is b and not branch.keeps_products:
        facts.append(branch.square_of(a))
    for image, other in ((a, b), (b, a)):
        if image.op != "linear":
            continue
        point, relation = image.args[1], branch.linear_maps[image.args[0]][1]
        mirrored = Node("linear", relation.says.args[-1], other)
        # Where all pairs of vectors are looked at, each new image would call for another.
        is_wanted = mirrored in branch.basis or other.op != "linear" or not branch.keeps_products
        if is_wanted and branch.is_new("adjoint", image, other):
            moved = Node("inner", point, mirrored)
            value = Node("neg", moved) if relation.says.op == "skew" else moved
            says = Node("=", Node("inner", image, other), value)
            facts.append(branch.cite(says, relation, point, other))
    return facts
