"""Formulas as polynomials and truth values. Each unknown is tied to its arguments on first use."""

from collections.abc import Callable

from verify.formal.certificate import OPERATIONS, Fact, NoCertificate, is_unknown
from verify.formal.search.branch import Branch
from verify.formal.search.equations import settle
from verify.formal.search.notions import unfolded
from verify.formal.search.reduction import concluded, reduced
from verify.formal.search.ring import Known, Poly
from verify.formal.search.signs import learn_definite_parts, signed
from verify.formal.statement.formula import ZERO, Node


def polynomial(branch: Branch, node: Node) -> Poly:
    if node not in branch.polynomials:
        if is_unknown(node):
            facts = branch.defining_facts(branch, node)
            branch.polynomials[node] = branch.ring.unknown(node)
            branch.take_first(facts)
        else:
            branch.polynomials[node] = arithmetic(branch, node, polynomial)
    return branch.polynomials[node]


def arithmetic(branch: Branch, node: Node, read: Callable[[Branch, Node], Poly]) -> Poly:
    """A number, sum, product or power, whose operands `read` gives."""
    if node.op == "number":
        return branch.ring.constant(node.value)
    if node.op == "inv":
        return branch.ring.constant(1 / node.args[0].value)
    if node.op == "/":
        return read(branch, node.args[0]) * read(branch, Node("inv", node.args[1]))
    operands = [read(branch, arg) for arg in node.args]
    return operands[0] ** node.value if node.op == "^" else OPERATIONS[node.op](*operands)


def gap_of(branch: Branch, comparison: Node) -> Poly:
    left, right = (polynomial(branch, side) for side in comparison.args)
    return right - left


def known(branch: Branch, fact: Fact) -> Known:
    return Known(fact, gap_of(branch, fact.says))


def ordered(branch: Branch, left: Node, right: Node, question: str) -> Fact:
    """A comparison of two numbers that holds, and answers a question as in `signs.signed`."""
    gap = gap_of(branch, Node("<=", left, right))
    settle(branch)
    learn_definite_parts(branch, gap)
    form = reduced(branch, gap)
    sign, evidence = (0, None) if form.rest == 0 else signed(branch, form.rest, question)
    if sign == 0 and question != "<":
        says = Node("=" if question == "=" else "<=", left, right)
    elif sign > 0:
        says = Node("<=" if question in ("<=", "either") else "<", left, right)
    else:
        says = Node("<=" if question in ("<", "either") else "<", right, left)
        gap, form = -gap, reduced(branch, -gap)
    if says not in branch.truths:
        branch.truths[says] = concluded(branch, says, gap, form, evidence).fact
    return branch.truths[says]


def truth(branch: Branch, says: Node) -> tuple[bool, Fact]:
    """Whether a proposition without quantifiers holds, with the fact of it or of its negation."""
    if says not in branch.truths and Node("not", says) not in branch.truths:
        holds, rule, arguments = _decided(branch, says)
        outcome = says if holds else Node("not", says)
        if outcome not in branch.truths:
            branch.truths[outcome] = branch.cite(outcome, rule, *arguments)
    holds = says in branch.truths
    return holds, branch.truths[says if holds else Node("not", says)]


def chosen(branch: Branch, choice: Node) -> Fact:
    """That an `if` equals one of its values."""
    test, yes, no = choice.args
    holds, fact = truth(branch, test)
    says = Node("=", choice, yes if holds else no)
    return branch.cite(says, "if_true" if holds else "if_false", yes, no, fact)


def _decided(branch: Branch, says: Node) -> tuple[bool, str, tuple[Fact | Node, ...]]:
    op, args = says.op, says.args
    if op == "True":
        return True, "I", ()
    if op == "=" and args[0].is_vector:
        distance = Node("⊖", *args)
        fact = ordered(branch, Node("inner", distance, distance), ZERO, "<=")
        holds = fact.says.op == "<="
        return holds, "equal_by_distance" if holds else "apart", (*args, fact)
    if op in ("<", "<=", "="):
        fact = ordered(branch, args[0], args[1], op)
        if fact.says is says:
            return True, "same", (fact,)
        if op == "=":
            return False, "Rlt_not_eq" if fact.says.args == args else "Rgt_not_eq", (*args, fact)
        return False, "Rle_not_lt" if op == "<" else "Rlt_not_le", (*args, fact)
    if op == "not":
        holds, fact = truth(branch, args[0])
        return not holds, "not_not" if holds else "same", (fact,)
    if op in _CONNECTIVES:
        decisive, by_first, by_second, by_both = _CONNECTIVES[op]
        holds, first = truth(branch, args[0])
        if holds == (op == "or"):
            return decisive, by_first, (first,)
        holds, second = truth(branch, args[1])
        if holds == decisive:
            return decisive, by_second, (second,)
        return not decisive, by_both, (first, second)
    if says in branch.memberships:
        return True, "same", (branch.memberships[says],)
    if (meaning := unfolded(branch, says)) is None:
        raise NoCertificate("a condition on an arbitrary operator or set would have to be decided")
    holds, fact = truth(branch, meaning)
    return holds, "same", (fact,)


# The value that one part can decide, and the lemmas by the first part, the second, and both.
_CONNECTIVES = {
    "and": (False, "not_first", "not_second", "conj"),
    "or": (True, "or_introl", "or_intror", "neither"),
    "->": (True, "by_premise", "by_conclusion", "not_implied"),
}
