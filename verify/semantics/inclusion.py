"""Whether w ∈ A(u), from the definitions of the operators."""

from numerics.arithmetic import Vector
from verify.language.terms import Term
from verify.semantics.cones import Cone, Membership
from verify.semantics.errors import Unsupported
from verify.semantics.operators import apply, as_relations, is_abstract, is_affine
from verify.semantics.scope import Choice, Scope
from verify.semantics.sets import normal_cone
from verify.semantics.summands import Summand, as_sum


def membership(scope: Scope, operator: Term, point: Vector, value: Vector) -> Membership | None:
    """Show that value ∈ operator(point), or return None if it is not."""
    parts = as_sum(scope, operator)
    implicit = [summand for summand in parts.summands if _is_implicit(scope, summand.operator)]
    kept = implicit[0] if len(implicit) == 1 else None
    others = [summand for summand in parts.summands if summand is not kept]
    image = _image_of_sum(scope, parts.scale * point + parts.offset, others, point)
    if image is None:
        return None
    if kept is None:
        return image.membership(scope, value)
    if not image.is_point or kept.weight == 0:
        raise Unsupported("an inverse or an arbitrary operator is added to a normal cone")
    value = (value - image.apex) / kept.weight
    if kept.operator.head == "inverse":
        return membership(scope, kept.operator.args[0], value, point)
    if kept.operator.head == "compose":
        return _through_composition(scope, kept.operator, point, value)
    resolved = scope.values[kept.operator.value].resolvent(point + value, 1)
    return Membership() if scope.is_zero(resolved - point) else None


def image(scope: Scope, operator: Term, point: Vector) -> Cone | None:
    """The whole value of an operator at a point; None if it is empty."""
    parts = as_sum(scope, operator)
    return _image_of_sum(scope, parts.scale * point + parts.offset, list(parts.summands), point)


def _through_composition(
    scope: Scope, composition: Term, point: Vector, value: Vector
) -> Membership | None:
    """Undo an outer map that only scales and shifts, or else apply a single-valued inner one."""
    outer, inner = composition.args
    last = as_sum(scope, outer)
    if not last.summands and last.scale != 0:
        return membership(scope, inner, point, (value - last.offset) / last.scale)
    first = image(scope, inner, point)
    if first is not None and not first.is_point:
        raise Unsupported("a set-valued operator follows a normal cone")
    return None if first is None else membership(scope, outer, first.apex, value)


def _is_implicit(scope: Scope, operator: Term) -> bool:
    """Whether we can test the operator's graph but not list its values."""
    if is_abstract(scope, operator):
        return not scope.values[operator.value].is_single_valued
    if operator.head == "compose" and not is_affine(scope, operator):
        parts = (part for factor in operator.args for _, part in as_sum(scope, factor).summands)
        return any(_is_implicit(scope, part) for part in parts)
    return operator.head == "inverse"


def _image_of_sum(
    scope: Scope, apex: Vector, summands: list[Summand], point: Vector
) -> Cone | None:
    total = Cone(apex)
    for weight, operator in summands:
        part = _image_of_part(scope, operator, point)
        if part is None:
            return None
        total += part.scaled(weight)
    return total


def _image_of_part(scope: Scope, operator: Term, point: Vector) -> Cone | None:
    if operator.head == "normal_cone":
        return normal_cone(scope, operator.args[0], point)
    if operator.head == "compose":
        outer, inner = operator.args
        return _image_of_composition(scope, outer, inner, point)
    if _is_implicit(scope, operator) and not is_affine(scope, operator):
        raise Unsupported("a set-valued operator is composed, or added to another")
    with as_relations():
        return Cone(apply(scope.choosing(Choice.SOLE), operator, point))


def _image_of_composition(scope: Scope, outer: Term, inner: Term, point: Vector) -> Cone | None:
    first = image(scope, inner, point)
    if first is None:
        return None
    if first.is_point:
        return image(scope, outer, first.apex)
    if not is_affine(scope, outer):
        raise Unsupported("a nonlinear operator follows a normal cone")
    with as_relations():
        offset = apply(scope, outer, scope.zero)
        return first.mapped(lambda vector: apply(scope, outer, vector) - offset) + Cone(offset)
