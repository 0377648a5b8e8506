"""The oracle's own reading of a term. Only the parser is shared with the code under test.

Vectors are object arrays of an mpmath context's numbers. Every operator is an affine map or
relation, apart from projectors.
"""

import operator
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from benchmarks.mutation.affine import Affine, Relation, identity
from verify.language.terms import Sort, Term

ARITHMETIC: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "neg": operator.neg,
    "mul": operator.mul,
}
ORDERS = {"lt": {-1}, "le": {-1, 0}, "gt": {1}, "ge": {0, 1}}


class NoValueError(Exception):
    """The expression is undefined here, or is an indicator outside its set."""


class NoOpinionError(Exception):
    """The oracle cannot read the expression here, and concludes nothing."""


class Walk:
    """Evaluate terms in `context`, with numbers closer than `fuzz` taken as equal."""

    def __init__(self, context: Any, fuzz: float, dim: int, values: Mapping[str, Any]) -> None:
        self.context, self.fuzz, self.dim, self.values = context, fuzz, dim, values
        self.zero = np.zeros(dim, dtype=object)
        self.identity = identity(dim)
        self.known: dict[Term, Any] = {}

    def at(self, point: np.ndarray) -> "Walk":
        return Walk(self.context, self.fuzz, self.dim, {**self.values, "x": point})

    def __call__(self, term: Term) -> Any:
        if term not in self.known:
            self.known[term] = self._read(term)
        return self.known[term]

    def sign(self, value: Any) -> int:
        return 0 if abs(value) <= self.fuzz else 1 if value > 0 else -1

    def norm(self, vector: np.ndarray) -> Any:
        return self.context.sqrt(vector @ vector)

    def is_skew(self, mapping: Affine) -> bool:
        return not any(map(self.sign, np.append(mapping.matrix + mapping.matrix.T, mapping.offset)))

    def _read(self, term: Term) -> Any:
        match term.head:
            case "name":
                return self.values[term.value]
            case "let":
                return self(term.args[0])
            case "cases":
                for condition, value in zip(term.args[:-1:2], term.args[1::2], strict=True):
                    if self(condition):
                        return self(value)
                return self(term.args[-1])
            case "and" | "or":
                return (all if term.head == "and" else any)(map(self, term.args))
            case "normal_cone" if term.args[0].head == "ball":
                centre, radius = map(self, term.args[0].args)
                if radius == 0:
                    return Relation(self._operator("constant", [centre]), self.identity)
        args = [self(arg) for arg in term.args]
        if term.sort is Sort.OPERATOR:
            return self._operator(term.head, args)
        if term.sort is Sort.CONDITION:
            return self._condition(term.head, args)
        if term.sort is Sort.SET:
            return self._projector(term.head, *args)
        return self._quantity(term, args)

    def _quantity(self, term: Term, args: list[Any]) -> Any:
        match term.head, args:
            case head, _ if head in ARITHMETIC:
                return ARITHMETIC[head](*(reversed(args) if head == "mul" else args))
            case "number", _:
                return self.context.mpf(term.value.numerator) / term.value.denominator
            case "pi" | "inf", _:
                return +getattr(self.context, term.head)
            case "div", [top, bottom]:
                return top * self._power(bottom, -1)
            case "pow", [base, exponent]:
                return self._power(base, exponent)
            case "sqrt", [value]:
                return self._power(value, 0.5)
            case "abs", [value]:
                return abs(value)
            case "sign", [value]:
                return self.sign(value)
            case "min" | "max", _:
                return min(args) if term.head == "min" else max(args)
            case "log", [value] if value <= 0:
                raise NoValueError
            case "lambertw", [value] if value < -self.context.exp(-1):
                raise NoValueError
            case "exp" | "log" | "sin" | "cos" | "lambertw", [value]:
                return getattr(self.context, term.head)(value).real
            case "inner", [left, right]:
                return left @ right
            case "norm", [vector]:
                return self.norm(vector)
            case "entry", [vector]:
                return vector[term.value]
            case "zero", _:
                return self.zero
            case "vector", _:
                return np.array(args, dtype=object)
            case "apply", [mapping, point] if callable(mapping):
                return mapping(point)
            case "indicator", [project, point]:
                if self.sign(self.norm(project(point) - point)):
                    raise NoValueError
                return 0
        raise NoOpinionError

    def _power(self, base: Any, exponent: Any) -> Any:
        if exponent >= 0 and exponent == int(exponent):
            return base ** int(exponent)
        if self.sign(base) == 0:
            if exponent < 0:
                raise NoValueError
            return 0
        if base < 0 and exponent != int(exponent):
            # Conventions differ on odd roots of negative numbers.
            raise NoValueError if exponent % 1 == 0.5 else NoOpinionError
        return self.context.mpf(base) ** exponent

    def _projector(self, head: str, first: np.ndarray, second: Any) -> Callable[..., np.ndarray]:
        """A set is known by its projector."""
        if head == "box":
            if any(self.sign(width) < 0 for width in second - first):
                raise NoValueError
            return lambda point: np.minimum(np.maximum(point, first), second)
        if head == "ball":
            if self.sign(second) < 0:
                raise NoValueError
            return lambda point: first + self._shortened(point - first, second)
        if self.sign(self.norm(first)) == 0:
            raise NoOpinionError
        least = 0 if head == "halfspace" else -self.context.inf
        return lambda point: point - first * (max(point @ first - second, least) / (first @ first))

    def _shortened(self, vector: np.ndarray, length: Any) -> np.ndarray:
        norm = self.norm(vector)
        return vector * (length / norm) if norm > max(length, 0) else vector

    def _operator(self, head: str, args: list[Any]) -> Any:
        match head, args:
            case "identity", _:
                return self.identity
            case "constant", [vector]:
                return Affine(self.identity.matrix * 0, vector)
            case "matrix", rows:
                return Affine(np.array(rows), self.zero)
            case "rotation", [angle]:
                cos, sin = self.context.cos(angle), self.context.sin(angle)
                return Affine(np.array([[cos, -sin], [sin, cos]], dtype=object), self.zero)
            case "projector", [project]:
                return project
            case "add" | "sub", [Affine() | Relation() as left, Affine() as right]:
                return left + right.scaled(1 if head == "add" else -1)
            case "neg", [Affine() | Relation() as inner]:
                return inner.scaled(-1)
            case "mul", [factor, Affine() | Relation() as inner]:
                return inner.scaled(factor)
            case "div", [Affine() | Relation() as inner, divisor]:
                return inner.scaled(self._power(divisor, -1))
            case "compose", [Affine() as outer, Affine() as inner]:
                return outer @ inner
            case "inverse", [Affine() | Relation() as inner]:
                return inner.graph.inverse(self.context)
            case "resolvent", [Affine() | Relation() as inner]:
                return (inner + self.identity).graph.inverse(self.context)
            case "reflector", _:
                return self._operator("resolvent", args).scaled(2) + self.identity.scaled(-1)
        raise NoOpinionError

    def _condition(self, head: str, args: list[Any]) -> bool:
        match head, args:
            case "not", [holds]:
                return not holds
            case "eq" | "ne", [Affine() as left, Affine() as right]:
                entries = [np.append(side.matrix, side.offset) for side in (left, right)]
                return self._condition(head, entries)
            case "eq" | "ne", [left, right]:
                return any(map(self.sign, np.atleast_1d(left - right))) == (head == "ne")
            case _, [left, right] if head in ORDERS:
                return self.sign(left - right) in ORDERS[head]
            case _, [Affine() | Relation() as mapping, constant] if head not in ("eq", "ne"):
                return mapping.graph.has_property(head, float(constant))
        raise NoOpinionError
