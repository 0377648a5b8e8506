"""Strong monotonicity, Lipschitz continuity, cocoercivity and equality of operators."""

from dataclasses import replace

from numerics.arithmetic import Arithmetic, Scalar, Vector
from numerics.equations.linear import is_monotone
from verify.language import nodes
from verify.language.terms import Term
from verify.semantics.errors import Unsupported
from verify.semantics.operators import affine_parts, apply
from verify.semantics.scope import Scope, unit_vectors
from verify.semantics.summands import as_sum

PROPERTIES = ("strongly_monotone", "lipschitz", "cocoercive")


def margin(
    arithmetic: Arithmetic, head: str, constant: Scalar, step: Vector, change: Vector
) -> Scalar:
    """What a property keeps nonnegative when a step in the point changes the value by `change`."""
    return _form(arithmetic, head, constant, (step, change), (step, change))


def has_property(scope: Scope, term: Term) -> bool:
    """Decide a property of an affine operator, or show that a normal cone keeps it."""
    operator, constant = term.args[0], scope.value(term.args[1])
    if term.head == "lipschitz" and constant < 0:
        return False
    parts = as_sum(scope, operator)
    if term.head == "strongly_monotone" and any(
        part.head == "normal_cone" for _, part in parts.summands
    ):
        if parts.scale >= constant and all(
            part.head == "normal_cone" and weight > 0 for weight, part in parts.summands
        ):
            for _, cone in parts.summands:
                apply(scope, replace(cone, head="projector"), scope.zero)  # Its set must exist.
            return True
        raise Unsupported("the modulus of a sum with a normal cone is not known")
    arithmetic = scope.arithmetic
    rows, _ = affine_parts(scope, operator)
    columns = map(arithmetic.vector, zip(*rows, strict=True))
    graph = list(zip(unit_vectors(scope), columns, strict=True))
    form = [[_form(arithmetic, term.head, constant, a, b) for b in graph] for a in graph]
    return is_monotone(arithmetic, form)


def are_equal(scope: Scope, left: Term, right: Term) -> bool:
    rows, offset = affine_parts(scope, nodes.operator("sub", left, right))
    return scope.is_zero(offset) and all(entry == 0 for row in rows for entry in row)


def _form(
    arithmetic: Arithmetic,
    head: str,
    constant: Scalar,
    first: tuple[Vector, Vector],
    second: tuple[Vector, Vector],
) -> Scalar:
    """The bilinear form, on pairs (step, change), whose quadratic form is the margin."""
    inner = arithmetic.inner
    (step, change), (other_step, other_change) = first, second
    if head == "lipschitz":
        return constant * constant * inner(step, other_step) - inner(change, other_change)
    if head == "cocoercive":
        return inner(step, other_change) - constant * inner(change, other_change)
    return inner(step, other_change) - constant * inner(step, other_step)
