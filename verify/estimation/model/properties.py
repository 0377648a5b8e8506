"""Statements about whole operators and functions: assumed of the names, or denied at new points."""

from verify.estimation.model import operators
from verify.estimation.model.classes import factors, sector_of
from verify.estimation.model.expressions import Expressions
from verify.estimation.model.operators import Conjugate, JointSubdifferential, Operator
from verify.language.printing import to_text
from verify.language.registry import ALL_PROPERTIES, PROPERTIES
from verify.language.terms import Sort, Term
from verify.semantics.errors import Unsupported
from verify.semidefinite.coefficients import ONE, Coefficient
from verify.semidefinite.forms import Vector, constant, square
from verify.semidefinite.problem import Kind, Origin, Relation

_OF_THE_GRADIENT = {"smooth": "lipschitz", "strongly_convex": "strongly_monotone"}


def is_property(term: Term) -> bool:
    is_equation = term.head == "eq" and term.args[0].sort is Sort.OPERATOR
    return is_equation or term.head in ALL_PROPERTIES


def assume(expressions: Expressions, term: Term) -> None:
    """An assumption that says nothing of a single name is left out, which is safe for a proof."""
    if term.head == "eq":
        is_used = _assume_symmetry(expressions, term)
    elif _bounds_subgradients(term):
        is_used = _assume_limit(expressions, term)
    else:
        is_used = _assume_sector(expressions, term)
    if not is_used:
        expressions.graphs.branch.inexact = f"the assumption {to_text(term)} has no rule"


def deny(expressions: Expressions, term: Term, origin: Origin) -> None:
    graphs, branch = expressions.graphs, expressions.graphs.branch

    def graph_point(operator: Operator) -> tuple[Vector, Vector]:
        point = branch.vectors.new("p")
        return point, graphs.image(operator, point, chosen=False)

    if term.head == "eq":
        left, right = map(expressions.value, term.args)
        if left != right and not all(map(graphs.is_single_valued, (left, right))):
            raise Unsupported("an operator is not known to have exactly one value at each point")
        difference = operators.added(left, operators.scaled(right, -ONE))
        image = Vector() if left == right else graph_point(difference)[1]
        branch.state(square(image), Relation.POSITIVE, origin)
        return
    head, operator, bound = _on_operator(expressions, term)
    if term.args[0].sort is Sort.FUNCTION and _may_be_improper(operator):
        raise Unsupported("a sum of functions may be infinite everywhere")
    is_negative = PROPERTIES[head].is_squared and not branch.holds(bound, ">=")
    x, u = graph_point(operator)
    if _bounds_subgradients(term):
        excess = constant(ONE) if is_negative else square(u) - constant(bound**2)
    else:
        y, v = graph_point(operator)
        margin = sector_of(head, *factors(head, bound)).form(x - y, u - v)
        excess = square(x - y) + square(u - v) if is_negative else margin * -ONE
    branch.state(excess, Relation.POSITIVE, origin)


def _bounds_subgradients(term: Term) -> bool:
    return term.head == "lipschitz" and term.args[0].sort is Sort.FUNCTION


def _may_be_improper(operator: Operator) -> bool:
    if isinstance(operator, operators.Inverse):
        return _may_be_improper(operator.operator)
    if isinstance(operator, operators.Sum):
        return any(_may_be_improper(part) for _, part in operator.terms)
    return isinstance(operator, JointSubdifferential)


def _on_operator(expressions: Expressions, term: Term) -> tuple[str, Operator, Coefficient]:
    subject = expressions.value(term.args[0])
    if term.args[0].sort is Sort.FUNCTION:
        subject = expressions.graphs.subdifferential(subject)
    head = _OF_THE_GRADIENT.get(term.head, term.head)
    if head not in PROPERTIES:
        raise Unsupported(f"no rule is known for `{term.head}`")
    return head, subject, expressions.coefficient(term.args[1])


def _assume_sector(expressions: Expressions, term: Term) -> bool:
    branch = expressions.graphs.branch
    head, operator, bound = _on_operator(expressions, term)
    found = operators.pulled_back(operator, factors(head, bound), lambda c: branch.holds(c, "!="))
    if found is None:
        return False
    member = expressions.graphs.members[found[0].name]
    if PROPERTIES[head].is_squared:
        branch.require(bound, ">=")  # The graph has two points.
    sector = sector_of(head, *found[1])
    is_monotone = member.is_function or member.kind is Kind.MONOTONE
    if is_monotone and all(branch.knows(weight, ">=") for weight in sector[1:]):
        return True  # It follows from monotonicity.
    passes_to_adjoint = not found[0].is_adjoint or branch.holds(sector.changes, "<=")
    if member.kind is Kind.SET or not passes_to_adjoint:
        return False
    member.restrict(to_text(term), *found[1])
    return not (member.is_function and member.exteriors)


def _assume_limit(expressions: Expressions, term: Term) -> bool:
    """f is M-Lipschitz if no subgradient is longer, and f* is if no point of dom f is."""
    members, branch = expressions.graphs.members, expressions.graphs.branch
    function, bound = expressions.value(term.args[0]), expressions.coefficient(term.args[1])
    (weight, part), *others = function
    if others or not branch.holds(weight, ">"):
        return False
    if not isinstance(part, Conjugate):
        if members[part].kind is Kind.SET:
            return False
        members[part].limit("image", bound / weight)
        return True
    (factor, inside), *others = part.function
    if others or isinstance(inside, Conjugate) or not branch.holds(factor, ">"):
        return False
    members[inside].limit("point", bound / weight)
    return True


def _assume_symmetry(expressions: Expressions, term: Term) -> bool:
    """K* = K or K* = −K, in any arrangement."""
    left, right = map(expressions.value, term.args)
    whole = operators.as_sum(operators.added(left, operators.scaled(right, -ONE)))
    match whole.terms:
        case (a, operators.Named(name, side)), (b, operators.Named(other, other_side)):
            member = expressions.graphs.members[name]
            is_pair = (name, side) == (other, not other_side) and a in (b, -b)
            is_pair = is_pair and expressions.graphs.branch.holds(a, "!=")
            if is_pair and not (whole.scale or whole.offset or member.adjoint_rows):
                member.symmetry = 1 if a == -b else -1
                expressions.forget_operators()
                return True
    return False
