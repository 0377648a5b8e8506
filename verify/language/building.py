"""Build terms from terms: which sorts an operation takes, and the coercions between them."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from typing import Any

from verify.language.errors import ExpressionError
from verify.language.limits import MAX_OPERATOR_POWER, Sizes
from verify.language.registry import SETS
from verify.language.terms import Sort, Term, defined, subterms

_LINEAR = {"identity", "matrix", "rotation"}
_SINGLE_VALUED = {"resolvent", "reflector", "inverse", "projector"}


class SoleIndex(int):
    """The index 0 of a vector in dimension 1, marked so that printers can leave it out."""


class Builder:
    """Builds well-sorted terms within the limits, in one dimension (None: any)."""

    def __init__(self, dim: int | None) -> None:
        self.dim = dim
        self.sizes = Sizes()
        self.takes_all_values = False  # on the right of `in`, where A(x) is a set
        self.linear: set[str] = set()  # the names of linear maps

    def make(self, head: str, sort: Sort, *args: Term, value: Any = None) -> Term:
        if head not in ("box", "vector") and (head, sort) != ("neg", Sort.SCALAR):
            refuse_infinity(*args)
        term = Term(head, sort, args, value)
        self.sizes.measure(term)
        return term

    def fixed_dim(self, what: str) -> int:
        if self.dim is None:
            raise ExpressionError(f'{what} needs a fixed dimension, and dim is "any"')
        return self.dim

    def coerce(self, term: Term, sort: Sort) -> Term:
        """Use a term as another sort where the language allows it."""
        if term.sort is sort:
            return term
        if sort is Sort.VECTOR and is_zero(term):
            return self.make("zero", sort)
        if self.dim == 1 and (term.sort, sort) == (Sort.SCALAR, Sort.VECTOR):
            return self.make("vector", sort, term)
        if self.dim == 1 and (term.sort, sort) == (Sort.VECTOR, Sort.SCALAR):
            return term.args[0] if term.head == "vector" else self.entry(term, 1)
        if sort is Sort.OPERATOR and self._is_vector(term):
            return self.make("constant", sort, self.coerce(term, Sort.VECTOR))
        raise mismatch(term, sort)

    def alike(self, verb: str, terms: Sequence[Term]) -> list[Term]:
        """Bring numbers, vectors or operators to one sort."""
        sorts = {term.sort for term in terms}
        if sorts == {Sort.FUNCTION} and verb in ("add", "subtract"):
            sort = Sort.FUNCTION
        elif Sort.OPERATOR in sorts:
            sort = Sort.OPERATOR
        elif Sort.VECTOR in sorts and (self.dim != 1 or len(sorts) == 1):
            sort = Sort.VECTOR
        else:
            sort = Sort.SCALAR
        try:
            return [self.coerce(term, sort) for term in terms]
        except ExpressionError:
            if len(sorts) == 1 and sorts & {Sort.SCALAR, Sort.VECTOR}:
                raise
            kinds = " and ".join(dict.fromkeys(described(term.sort) for term in terms))
            advice = "; the operator t is written 't*Id'"
            mixed = sorts == {Sort.SCALAR, Sort.OPERATOR}
            raise ExpressionError(f"cannot {verb} {kinds}{advice if mixed else ''}") from None

    def add(self, head: str, left: Term, right: Term) -> Term:
        left, right = self.alike("add" if head == "add" else "subtract", (left, right))
        return self.make(head, left.sort, left, right)

    def negate(self, term: Term) -> Term:
        if term.sort in (Sort.SET, Sort.CONDITION):
            raise ExpressionError(f"{described(term.sort)} has no sign")
        return self.make("neg", term.sort, term)

    def multiply(self, left: Term, right: Term) -> Term:
        match left.sort, right.sort:
            case Sort.SCALAR, Sort.SCALAR | Sort.VECTOR | Sort.OPERATOR | Sort.FUNCTION:
                return self.make("mul", right.sort, left, right)
            case Sort.OPERATOR, Sort.VECTOR | Sort.OPERATOR:
                return self.apply(left, right)
            case Sort.OPERATOR, Sort.SCALAR if not self.is_linear(left):
                raise ExpressionError(
                    "an operator times a number reads two ways; write 't*A' or 'A*(t*Id)'"
                )
            case Sort.OPERATOR, Sort.SCALAR if self.dim == 1 and _has_an_entry(right):
                raise ExpressionError(
                    "in dimension 1 this reads two ways; write 'A(x + 1)' or '(x + 1)*A'"
                )
            case Sort.VECTOR, Sort.SCALAR if self.dim == 1:
                return self.multiply(self.coerce(left, Sort.SCALAR), right)
            case Sort.VECTOR | Sort.OPERATOR, Sort.SCALAR:
                return self.make("mul", left.sort, right, left)
            case Sort.VECTOR, Sort.VECTOR | Sort.OPERATOR if self.dim == 1:
                return self.multiply(self.coerce(left, Sort.SCALAR), right)
            case Sort.VECTOR, Sort.VECTOR:
                raise ExpressionError("cannot multiply two vectors; write 'inner(x, y)'")
        raise ExpressionError(f"cannot multiply {described(left.sort)} by {described(right.sort)}")

    def divide(self, left: Term, right: Term) -> Term:
        if left.sort in (Sort.SET, Sort.CONDITION):
            raise ExpressionError(f"cannot divide {described(left.sort)}")
        return self.make("div", left.sort, left, self.coerce(right, Sort.SCALAR))

    def power(self, base: Term, exponent: Term) -> Term:
        exponent = self.coerce(exponent, Sort.SCALAR)
        if base.sort is not Sort.OPERATOR:
            return self.make("pow", Sort.SCALAR, self.coerce(base, Sort.SCALAR), exponent)
        count = self.sizes.integer(exponent)
        if count is None or abs(count) > MAX_OPERATOR_POWER:
            raise ExpressionError(
                f"an operator's exponent must be an integer, up to the limit of "
                f"{MAX_OPERATOR_POWER}"
            )
        if count == 0:
            return self.make("identity", Sort.OPERATOR)
        factor = base if count > 0 else self.make("inverse", Sort.OPERATOR, base)
        return reduce(self.apply, [factor] * abs(count))

    def apply(self, operator: Term, argument: Term) -> Term:
        if argument.sort is Sort.OPERATOR:
            return self.make("compose", Sort.OPERATOR, operator, argument)
        parts = operands(operator, _SINGLE_VALUED)
        if not self.takes_all_values and any(part.head == "normal_cone" for part in parts):
            raise ExpressionError(
                "a normal cone has a set of values and cannot be applied, except after 'in'; "
                "use 'P(set)' or 'J(...)'"
            )
        return self.make("apply", Sort.VECTOR, operator, self.coerce(argument, Sort.VECTOR))

    def evaluate(self, function: Term, point: Term) -> Term:
        return self.make("value", Sort.SCALAR, function, self.coerce(point, Sort.VECTOR))

    @contextmanager
    def taking_all_values(self, wanted: bool = True) -> Iterator[None]:
        before, self.takes_all_values = self.takes_all_values, wanted
        try:
            yield
        finally:
            self.takes_all_values = before

    def member(self, element: Term, collection: Term) -> Term:
        """A named set is spelt out, so that every stage can read it."""
        element, region = self.coerce(element, Sort.VECTOR), defined(collection)
        if (known := SETS.get(region.head)) and known.condition:
            refuse_infinity(element)
            inside = known.written(known.condition, (element, *region.args), self.dim)
            return self.make(inside.head, inside.sort, *inside.args)
        if region.head == "box":
            projector = self.make("projector", Sort.OPERATOR, collection)
            is_fixed = self.compare("eq", self.apply(projector, element), element)
            # An empty box has no projection, but that nothing lies in it is no error.
            is_nonempty = self._ordered_bounds(region)
            return (
                self.make("and", Sort.CONDITION, *is_nonempty, is_fixed)
                if is_nonempty
                else is_fixed
            )
        if collection.sort is not Sort.SET:
            collection = self.coerce(collection, Sort.VECTOR)
        return self.make("member", Sort.CONDITION, element, collection)

    def entry(self, vector: Term, position: int | None) -> Term:
        dim = self.fixed_dim("an entry of a vector")
        if position is None or not 1 <= position <= dim:
            raise ExpressionError(f"an index must be an integer from 1 to {dim}")
        index = SoleIndex() if dim == 1 else position - 1
        return self.make("entry", Sort.SCALAR, vector, value=index)

    def compare(self, head: str, left: Term, right: Term) -> Term:
        if head in ("eq", "ne"):
            if {left.sort, right.sort} == {Sort.OPERATOR, Sort.SCALAR} and not (
                is_zero(left) or is_zero(right)
            ):
                raise ExpressionError(
                    "an operator is compared with a number; apply it, as in 'A(t)', or write 't*Id'"
                )
            return self.make(head, Sort.CONDITION, *self.alike("compare", (left, right)))
        sides = (self.coerce(side, Sort.SCALAR) for side in (left, right))
        return self.make(head, Sort.CONDITION, *sides)

    def _ordered_bounds(self, box: Term) -> list[Term]:
        """That no lower bound is above its upper one, where that is not plain to see."""
        places = range(1, self.fixed_dim("a box") + 1)
        sides = (
            side.args if side.head == "vector" else [self.entry(side, place) for place in places]
            for side in box.args
        )
        links = []
        for low, high in dict.fromkeys(zip(*sides, strict=True)):
            is_infinite = any(part.head == "inf" for part in subterms(low, high))
            least, most = self.sizes.integer(low), self.sizes.integer(high)
            if not is_infinite and (least is None or most is None or least > most):
                links.append(self.compare("le", low, high))
        return links

    def _is_vector(self, term: Term) -> bool:
        scalar_will_do = self.dim == 1 and term.sort is Sort.SCALAR
        return term.sort is Sort.VECTOR or is_zero(term) or scalar_will_do

    def is_linear(self, operator: Term) -> bool:
        return all(
            part.head in _LINEAR or (part.head == "name" and part.value in self.linear)
            for part in operands(operator)
            if not any(arg.sort is Sort.OPERATOR for arg in part.args)
        )


def described(sort: Sort) -> str:
    return f"an {sort}" if sort in (Sort.OPERATOR, Sort.ARRAY) else f"a {sort}"


def mismatch(term: Term, sort: Sort) -> ExpressionError:
    advice = {
        (Sort.VECTOR, Sort.SCALAR): "; its length is 'norm(...)', and an entry is 'x[1]'",
        (Sort.OPERATOR, Sort.VECTOR): "; apply it, as in 'A(x)'",
        (Sort.SCALAR, Sort.OPERATOR): "; the operator t is written 't*Id'",
        (Sort.SET, Sort.OPERATOR): "; its normal cone is 'N(...)'",
        (Sort.SET, Sort.SCALAR): "; its indicator is 'indicator(...)'",
        (Sort.FUNCTION, Sort.SCALAR): "; its value is written as in 'f(x)'",
        (Sort.FUNCTION, Sort.OPERATOR): "; its subdifferential is 'grad(...)'",
        (Sort.SET, Sort.FUNCTION): "; its indicator is 'indicator(...)'",
        (Sort.SCALAR, Sort.FUNCTION): "; a function is declared under 'convex'",
    }.get((term.sort, sort), "")
    return ExpressionError(f"expected {described(sort)} but found {described(term.sort)}{advice}")


def is_zero(term: Term) -> bool:
    term = defined(term)
    return term.head == "number" and term.value == 0


def refuse_infinity(*terms: Term) -> None:
    for term in terms:
        if term.head == "inf":
            raise ExpressionError(
                "'inf' can only be a bound of a box; a constraint is written 'indicator(set)'"
            )
        if term.head in ("neg", "vector"):
            refuse_infinity(*term.args)


def _has_an_entry(term: Term) -> bool:
    return any(part.head == "entry" for part in subterms(term))


def operands(operator: Term, opaque: Collection[str] = ()) -> Iterator[Term]:
    """An operator and those that it is built from, not looking inside opaque heads."""
    pending, seen = [operator], {operator}
    while pending:
        yield (term := pending.pop())
        inner = [arg for arg in term.args if arg.sort is Sort.OPERATOR and arg not in seen]
        pending += [] if term.head in opaque else inner
        seen.update(pending)
