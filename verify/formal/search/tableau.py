"""The search from the top: take a theorem apart, and follow each case to its end."""

from contextlib import suppress

from verify.formal.certificate import (
    Cases,
    Certificate,
    Done,
    Empty,
    Fact,
    Introduce,
    NoCertificate,
    Proof,
    Settle,
    Suppose,
    trimmed,
)
from verify.formal.search import terms
from verify.formal.search.branch import ABSURD, Branch, Pruned, Split
from verify.formal.search.goals import comparison
from verify.formal.search.hypotheses import worked_out
from verify.formal.search.inclusions import included
from verify.formal.search.induction import Induction, inductions
from verify.formal.search.notions import subgradient_inequality, unfolded
from verify.formal.search.pieces import is_symmetric, single_formula
from verify.formal.search.ring import Full, Known, Ring
from verify.formal.search.unknowns import defining_facts
from verify.formal.statement.context import Unstatable
from verify.formal.statement.formula import REAL, VECTOR, ZERO, Node, nodes_in
from verify.formal.statement.names import Names
from verify.formal.statement.theorem import stated
from verify.language.claim import Claim

_RING_SIZES = (40, 160, 640)
_CONNECTIVES = ("and", "or", "->", "not")
_ABSTRACT_TYPES = ("Operator X", "X -> X", "X -> Prop", "Function X")


def certificate_of(claim: Claim) -> Certificate:
    """The theorem of a claim with its proof, or `NoCertificate`."""
    try:
        whole, reader = stated(claim)
        ways = inductions(claim, whole, reader)
    except Unstatable as refusal:
        raise NoCertificate(str(refusal)) from None
    for induction in ways[:-1]:
        with suppress(NoCertificate):
            return certify(whole, induction)
    return certify(whole, *ways[-1:])


def certify(theorem: Node, induction: Induction | None = None) -> Certificate:
    """A certificate for a theorem, or `NoCertificate`. There is no limit on the time here."""
    nodes = list(nodes_in(theorem, *(induction or ())))
    is_abstract = any(node.type in _ABSTRACT_TYPES or node.op == "adjoint_pair" for node in nodes)
    for size in _RING_SIZES[is_abstract:]:
        names = Names(node.value[0] for node in nodes if node.op == "name")
        branch = Branch(Ring(size), names, theorem, is_abstract, defining_facts)
        branch.induction = induction
        with suppress(Full):
            return Certificate(theorem, trimmed(_proof(branch)))
    raise NoCertificate("the proof would have too many unknowns")


def _proof(branch: Branch, chosen: Known | None = None) -> Proof:
    ending: Done | Empty | Cases
    try:
        ending = Done(worked_out(branch, lambda: _advance(branch), chosen))
    except Pruned as pruned:
        ending = Empty(pruned.fact)
    except Split as split:
        first, second = ((k.fact, _proof(branch.fork(), k)) for k in split.conditions(branch.ring))
        ending = Cases((first, second))
    return Proof(tuple(branch.steps), ending)


def _aside(branch: Branch, goal: Node) -> Proof:
    """A proof whose cases and names do not outlast it."""
    aside = branch.fork()
    aside.goal = goal
    return _proof(aside)


def _advance(branch: Branch) -> Fact | None:
    """Take one step into the goal, or return the fact that it holds."""
    goal, steps = branch.goal, branch.steps
    if branch.induction and _is_conclusion(goal, branch.induction):
        _induct(branch, branch.induction)
        return None
    if goal.op == "let" and _evaluate(branch, *goal.args):
        return None
    if goal.op in ("forall", "let"):
        bound, *definition, branch.goal = goal.args
        steps.append(Introduce(bound, *definition))
        branch.definitions.update((bound, value) for value in definition)
        if bound.type == VECTOR and not definition:
            branch.basis[bound] = len(branch.basis)
    elif goal.op == "->":
        steps.append(step := Suppose(Fact(goal.args[0])))
        branch.agenda.append(step.fact)
        branch.goal = goal.args[1]
    elif goal.op == "and":
        steps.append(Settle(_established(branch, goal.args[0])))
        branch.goal = goal.args[1]
    elif (meaning := unfolded(branch, goal)) is not None:
        branch.goal = meaning
    else:
        return _established(branch, goal)
    return None


def _is_conclusion(goal: Node, induction: Induction) -> bool:
    """Whether all the hypotheses have been taken in. The goals of side proofs do not count."""
    while goal.op == "and":
        goal = goal.args[1]
    return goal is induction.conclusion


def _induct(branch: Branch, induction: Induction) -> None:
    branch.induction = None
    facts = [branch.have(says, _aside(branch, says)) for says in induction.parts]
    n, predicate = induction.horizon, Node("fun", induction.counter, induction.invariant)
    natural = branch.memberships[Node("natural", n)]
    branch.agenda.append(
        branch.cite(induction.at(n), "by_induction", predicate, *facts, n, natural)
    )


def _evaluate(branch: Branch, bound: Node, definition: Node, rest: Node) -> bool:
    """Go on with one formula for a piecewise number, and evaluate its pieces aside."""
    if bound.type != REAL or not is_symmetric(definition):
        return False
    if (formula := single_formula(branch, definition)) is None:
        return False
    says = Node("=", definition, formula)
    evaluated = branch.have(says, _aside(branch, says))
    branch.steps.append(Introduce(bound, definition))
    branch.agenda.append(branch.cite(Node("=", bound, formula), "same", evaluated))
    branch.goal = rest
    return True


def _established(branch: Branch, says: Node) -> Fact:
    if says not in branch.truths:
        branch.truths[says] = _establishing(branch, says)
    return branch.truths[says]


def _establishing(branch: Branch, says: Node) -> Fact:
    op, args = says.op, says.args
    if op == "=" and args[0].is_vector:
        distance = Node("⊖", *args)
        vanishes = comparison(branch, Node("<=", Node("inner", distance, distance), ZERO))
        return branch.cite(says, "equal_by_distance", *args, vanishes)
    if op in ("<", "<=", "="):
        return comparison(branch, says)
    if op == "and":
        return branch.cite(says, "conj", *(_established(branch, part) for part in args))
    if op == "->" and args[1].op in ("not", "<", "<="):
        with suppress(Split):  # A denominator that never vanishes needs no cases.
            holds, fact = terms.truth(branch, args[1])
            if holds:
                return branch.cite(says, "by_conclusion", fact)
    if op in ("or", "->") and terms.truth(branch, args[0])[0] == (op == "->"):
        rule = "or_intror" if op == "or" else "by_conclusion"
        return branch.cite(says, rule, _established(branch, args[1]))
    if op in (*_CONNECTIVES, "True") or says in branch.memberships:
        holds, fact = terms.truth(branch, says)
        if not holds:
            raise Pruned(comparison(branch, ABSURD))
        return fact
    meaning = says if op == "forall" else unfolded(branch, says)
    if op == "apply" and args[0].op == "subdifferential":
        with suppress(NoCertificate):
            return included(branch, says, _established)
        meaning = subgradient_inequality(branch, *args[0].args, *args[1:])
    if meaning is None:
        return included(branch, says, _established)
    if meaning.op == "exists" or not any(
        node.op in ("forall", "apply") for node in nodes_in(meaning)
    ):
        return branch.cite(says, "same", _established(branch, meaning))
    return branch.have(says, _aside(branch, meaning))
