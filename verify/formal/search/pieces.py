"""Split a case only as far as the value of a piecewise definition needs.

sign(x)·max(|x| − t, 0) takes five cases to evaluate, and has three formulas. All that follows a
definition is proved once in each case, so it pays to have one case for each formula.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import islice

from verify.formal.certificate import Have
from verify.formal.search import terms
from verify.formal.search.branch import Branch, Pruned, Split
from verify.formal.search.feasibility import may_fail
from verify.formal.search.hypotheses import worked_out
from verify.formal.search.reduction import reduced
from verify.formal.search.ring import Known, Poly, primitive
from verify.formal.search.signs import connected, signed
from verify.formal.statement.formula import ZERO, Node, nodes_in

_PIECEWISE = ("if", "Rabs", "Rmin", "Rmax", "sign")
_MOST_LEAVES = 8  # Beyond these, choosing the splits costs more than it saves.


def is_symmetric(definition: Node) -> bool:
    """Whether evaluating it splits on a sign that its value may not depend on."""
    return any(part.op in ("Rabs", "sign") for part in nodes_in(definition))


def _is_piecewise(node: Node) -> bool:
    return any(part.op in _PIECEWISE for part in nodes_in(node))


def single_formula(branch: Branch, definition: Node) -> Node | None:
    """A formula that the definition equals in the whole case, after a `Split` if it needs one."""
    splits: list[Poly] = []
    leaves = list(islice(_leaves(branch.fork(), definition, splits), _MOST_LEAVES + 1))
    if len(leaves) > _MOST_LEAVES:
        return None
    formulas = dict.fromkeys(_resolved(definition, _choices(leaf)) for leaf in leaves)
    fits = {
        formula: {place for place, leaf in enumerate(leaves) if _equal(leaf, definition, formula)}
        for formula in sorted(formulas, key=lambda formula: formula.size)
    }
    for formula, places in fits.items():
        if len(places) == len(leaves):
            return formula
    costs = []
    for poly in (side * split for split in splits for side in (1, -1)):
        if not _is_piecewise(branch.ring.formula(poly)):
            sides = [_reached(leaves, -poly, True), _reached(leaves, poly, False)]
            if all(0 < len(side) < len(leaves) for side in sides):
                costs.append((sum(_cover(side, list(fits.values())) for side in sides), poly))
    if costs:
        _split(branch, min(costs, key=lambda cost: cost[0])[1])
    return None


def _split(branch: Branch, poly: Poly) -> None:
    """Raise `Split` for a polynomial that was met in another case, unless its sign is known."""
    rest = reduced(branch, terms.polynomial(branch, branch.ring.formula(poly))).rest
    if rest != 0:
        signed(branch, rest, "<=")


def _leaves(
    branch: Branch, node: Node, splits: list[Poly], chosen: Known | None = None
) -> Iterator[Branch]:
    """The cases in which a number can be evaluated. Each keeps the steps of those above it."""
    try:
        worked_out(branch, lambda: terms.polynomial(branch, node), chosen)
    except Pruned:
        return
    except Split as split:
        splits += [split.poly] * (split.poly not in splits and -split.poly not in splits)
        for condition in split.conditions(branch.ring):
            twin = branch.fork()
            twin.steps += branch.steps
            yield from _leaves(twin, node, splits, condition)
    else:
        yield branch


def _choices(leaf: Branch) -> dict[Node, Node]:
    said = (step.fact.says for step in leaf.steps if isinstance(step, Have))
    pairs = [says.args for says in said if says.op == "=" and says.args[0].op in _PIECEWISE]
    return {pair[0]: pair[1] for pair in reversed(pairs)}


def _resolved(definition: Node, choices: Mapping[Node, Node]) -> Node:
    @cache
    def visit(node: Node) -> Node:
        if node in choices:
            return visit(choices[node])
        if node.is_vector:
            return node
        args = tuple(map(visit, node.args))
        is_null = (node.op == "*" and ZERO in args) or (node.op == "/" and args[0] is ZERO)
        return ZERO if is_null else Node(node.op, *args, value=node.value)

    return visit(definition)


def _equal(leaf: Branch, first: Node, second: Node) -> bool:
    branch = leaf.fork()
    try:
        gap = worked_out(branch, lambda: terms.gap_of(branch, Node("=", first, second)))
    except (Pruned, Split):
        return False
    return bool(reduced(branch, gap).rest == 0)


def _reached(leaves: Sequence[Branch], poly: Poly, is_strict: bool) -> set[int]:
    """The leaves with a point where poly ≥ 0, or > 0, fails."""
    return {place for place, leaf in enumerate(leaves) if _may_fail(leaf, poly, is_strict)}


def _may_fail(leaf: Branch, poly: Poly, is_strict: bool) -> bool:
    rest = reduced(leaf, poly).rest
    if rest == 0:
        return is_strict
    if str(primitive(rest)) in leaf.signs:
        return is_strict and not leaf.signs[str(primitive(rest))].is_strict
    opposite = leaf.signs.get(str(primitive(-rest)))
    if opposite is not None and (is_strict or opposite.is_strict):
        return True
    return may_fail(rest, is_strict, connected(leaf, rest))


def _cover(places: set[int], fits: Sequence[set[int]]) -> int:
    """How many formulas serve for these leaves, taking the most useful first."""
    best = max(fits, key=lambda fit: len(fit & places))
    return 1 + _cover(places - best, fits) if best & places else len(places)
