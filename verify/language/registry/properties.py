"""The properties of an operator that compare any two points of its graph."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from numerics.arithmetic import Scalar
from verify.language.registry.definition import BuiltIn
from verify.language.terms import Sort


@dataclass(frozen=True, kw_only=True)
class Property(BuiltIn):
    """A condition that may only be assumed, or be a whole statement.

    Attributes
    ----------
    adjective
        As in "A is L-Lipschitz".
    margin
        What it keeps nonnegative, from the inner product, the constant, and the differences
        dx of two points and du of their values. It must be linear in the inner products.
    factors
        The same margin as ⟨a·dx + b·du, c·dx + d·du⟩, by the weights (a, b) and (c, d) for a
        constant. Performance estimation needs them.
    is_squared
        Whether the margin squares an inequality, which it stands for only if the constant is ≥ 0.
    single_valued
        "ge" or "gt": how the constant must compare with 0 for a maximally monotone operator with
        the property to have exactly one value at every point.
    is_in_coq
        Whether the prelude's `operators.v` defines it, under its head.
    """

    parameters: Mapping[str, Sort] = field(
        default_factory=lambda: {"A": Sort.OPERATOR, "constant": Sort.SCALAR}
    )
    result: Sort = Sort.CONDITION
    adjective: str
    margin: Callable[[Callable[[Any, Any], Scalar], Scalar, Any, Any], Scalar]
    factors: Callable[[Scalar], tuple[tuple[Scalar, Scalar], ...]] | None = None
    is_squared: bool = False
    single_valued: str | None = None
    is_in_coq: bool = False


_DEFINITIONS = (
    Property(
        name="strongly_monotone",
        adjective="strongly monotone",
        margin=lambda inner, mu, dx, du: inner(dx, du) - mu * inner(dx, dx),
        factors=lambda mu: ((1, 0), (-mu, 1)),
        is_in_coq=True,
    ),
    Property(
        name="lipschitz",
        adjective="Lipschitz",
        margin=lambda inner, bound, dx, du: bound**2 * inner(dx, dx) - inner(du, du),
        factors=lambda bound: ((bound, 1), (bound, -1)),
        is_squared=True,
        single_valued="ge",
        is_in_coq=True,
    ),
    Property(
        name="cocoercive",
        adjective="cocoercive",
        margin=lambda inner, beta, dx, du: inner(dx, du) - beta * inner(du, du),
        factors=lambda beta: ((1, -beta), (0, 1)),
        single_valued="gt",
        is_in_coq=True,
    ),
    Property(
        name="averaged",
        adjective="averaged",
        margin=lambda inner, a, dx, du: (
            2 * (1 - a) * inner(dx, du) - (1 - 2 * a) * inner(dx, dx) - inner(du, du)
        ),
        factors=lambda a: ((2 * a - 1, 1), (1, -1)),
        is_squared=True,
        single_valued="ge",
        is_in_coq=True,
    ),
)
PROPERTIES = {known.head: known for known in _DEFINITIONS}
