"""Prove the comparison that a case must end in."""

import itertools
from collections.abc import Iterator, Sequence

from verify.formal.certificate import Fact, NoCertificate
from verify.formal.search import terms
from verify.formal.search.branch import Branch, Split
from verify.formal.search.feasibility import may_fail
from verify.formal.search.instances import graph_instances, instances, unknowns_met
from verify.formal.search.multipliers import by_multipliers
from verify.formal.search.reduction import concluded, reduced, square
from verify.formal.search.ring import Known, Poly, Product, factors_of, primitive, unknowns_of
from verify.formal.search.signs import (
    FEW_COLUMNS,
    MANY_COLUMNS,
    as_hints,
    completing_squares,
    connected,
    derived,
    evident,
    has_sign,
)
from verify.formal.statement.formula import ZERO, Node, nodes_in, number, total
from verify.formal.statement.printing import to_coq

_A_GLANCE = 200  # columns, which cost less than a question to Z3
_MOST_GUESSES = 4
_MOST_LEMMAS = 40


def comparison(branch: Branch, says: Node) -> Fact:
    gap, (left, right) = terms.gap_of(branch, says), says.args
    if (found := _without_hints(branch, says, gap)) is not None:
        return found.fact
    if says.op == "=":
        below, above = (
            comparison(branch, Node("<=", *pair)) for pair in ((left, right), (right, left))
        )
        return branch.cite(says, "Rle_antisym", left, right, below, above)
    if says in branch.truths:
        return branch.truths[says]
    branch.truths[says] = fact = _inequality(branch, says, gap)
    return fact


def _without_hints(branch: Branch, says: Node, gap: Poly) -> Known | None:
    form = reduced(branch, gap)
    if form.rest == 0:
        return None if says.op == "<" else concluded(branch, says, gap, form, None)
    found = None if says.op == "=" else evident(branch, form.rest)
    if found and found.sign > 0 and (says.op == "<=" or all(k.is_strict for k in found.evidence)):
        return concluded(branch, says, gap, form, found.evidence)
    return None


def _inequality(branch: Branch, says: Node, gap: Poly) -> Fact:
    left, right = says.args
    is_about_vectors = any(
        branch.ring.unknowns[index].op in ("inner", "norm", "value")
        for index in unknowns_of(reduced(branch, gap).rest)
    )
    if not (branch.keeps_products and is_about_vectors):
        return _by_products(branch, says, gap).fact
    if says.op == "<=" and left is not ZERO and _has_a_norm(branch, gap):
        squares = Node("<=", Node("*", left, left), Node("*", right, right))
        if not _has_a_norm(branch, terms.gap_of(branch, squares)):
            parts = comparison(branch, Node("<=", ZERO, right)), comparison(branch, squares)
            return branch.cite(says, "le_by_squares", left, right, *parts)
    lemmas = graph_instances(branch)
    found = by_multipliers(branch, says, gap, lemmas)
    if found is None and len(lemmas) > _MOST_LEMMAS:
        raise _failure(says)
    return (found or _by_products(branch, says, gap)).fact


def _has_a_norm(branch: Branch, gap: Poly) -> bool:
    indices = unknowns_of(reduced(branch, gap).rest)
    return any(branch.ring.unknowns[index].op == "norm" for index in indices)


def _by_products(branch: Branch, says: Node, gap: Poly) -> Known:
    one, strict = branch.ring.one, says.op == "<"
    distance = _distance(branch, says)
    lemmas = as_hints(branch, instances(branch))
    hints = lemmas + as_hints(branch, [*distance, *_squares(branch, says)])
    # For a convex function, the goal holds even without the squared distance between the points.
    half = [Product(one / 2, (known,)) for known in distance]
    targets = [gap - sum(part.value for part in half), gap] if distance else [gap]
    forms = [(target, reduced(branch, target)) for target in targets]
    for least, most in itertools.pairwise((0, _A_GLANCE, FEW_COLUMNS, MANY_COLUMNS)):
        for target, form in list(forms):
            if least == _A_GLANCE and may_fail(
                form.rest, strict, connected(branch, form.rest, lemmas) + lemmas
            ):
                forms.remove((target, form))
                continue
            evidence = None
            if form.rest != 0 or strict:
                evidence = _evidence(branch, form.rest, strict, hints, least, most)
                if evidence is None:
                    continue
            if target is gap:
                return concluded(branch, says, gap, form, evidence)
            stronger = Node("<=", Node("+", says.args[0], _halved(distance)), says.args[1])
            known = concluded(branch, stronger, target, form, evidence)
            return branch.combine(says, gap, [Product(one)], [Product(one, (known,)), *half])
    if not branch.keeps_products and (found := by_multipliers(branch, says, gap, ())):
        return found
    for poly in (
        _guesses(branch, reduced(branch, gap).rest) if branch.guesses < _MOST_GUESSES else ()
    ):
        branch.guesses += 1
        raise Split(poly)
    raise _failure(says)


def _failure(says: Node) -> NoCertificate:
    return NoCertificate(f"no combination of products and squares shows {to_coq(says)[:200]}")


def _evidence(
    branch: Branch, poly: Poly, strict: bool, hints: Sequence[Known], least: int, most: int
) -> list[Known] | None:
    """Facts whose product is the polynomial: its factors of known sign, and what remains."""
    unsigned = branch.ring.one
    for factor, exponent in factors_of(poly):
        if (strict or exponent % 2) and not has_sign(branch, factor, strict):
            unsigned *= factor**exponent
    found = evident(branch, poly / unsigned) if poly != 0 else None
    attempts = [(primitive(poly), list[Known]())]
    if found is not None:
        if unsigned.is_constant() and found.sign > 0:
            return found.evidence
        if not unsigned.is_constant() and found.evidence:
            is_strict = all(known.is_strict for known in found.evidence)
            attempts = [(unsigned * found.sign, found.evidence), *([] if is_strict else attempts)]
    for target, evidence in attempts:
        near = [hint for hint in hints if hint.unknowns & unknowns_of(target) or target == 0]
        facts = (
            connected(branch, target, near)
            if not target.is_constant()
            else list(branch.inequalities.values())
        )
        near += completing_squares(branch, target, facts)
        if known := derived(branch, target, strict, facts, near, most, least):
            return [known, *evidence]
    return None


def _distance(branch: Branch, says: Node) -> list[Known]:
    """If the goal compares a function at two points, the squares in their squared distance."""
    values = [
        node for node in nodes_in(says) if node.op == "apply" and node.args[0].type == "function"
    ]
    if len(values) != 2:
        return []
    pairs = zip(values[0].args[1:], values[1].args[1:], strict=True)
    steps = (Node("⊖" if u.is_vector else "-", y, u) for u, y in pairs)
    return [terms.known(branch, branch.square_of(step)) for step in steps]


def _halved(distance: Sequence[Known]) -> Node:
    return Node("/", total([known.fact.says.args[1] for known in distance]), number(2))


def _squares(branch: Branch, says: Node) -> Iterator[Known]:
    """The squared norms in the goal, and the squared differences of the norms and roots met."""
    for node in nodes_in(says):
        if node.op == "squared_norm":
            yield terms.known(branch, branch.square_of(*node.args))
    for op in ("norm", "sqrt"):
        for first, second in itertools.combinations(unknowns_met(branch, op), 2):
            yield square(branch, terms.polynomial(branch, first) - terms.polynomial(branch, second))


def _guesses(branch: Branch, poly: Poly) -> Iterator[Poly]:
    """Splits that may help: on a factor of the goal, or on whether a weak inequality is tight."""
    factors = [factor for factor, exponent in factors_of(poly) if exponent % 2]
    yield from [factor for factor in factors if evident(branch, factor) is None][:-1]
    weak = [k for k in connected(branch, poly) if k.fact.says.op == "<="]
    for known in sorted(weak, key=lambda known: (len(known.gap), -min(known.unknowns))):
        if str(-known.gap) not in branch.signs:
            yield -known.gap
