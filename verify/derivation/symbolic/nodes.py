"""Vectors, branches and constraints as SymPy expressions.

A vector is an expression that is linear in vector nodes, so SymPy's own algebra applies to it.
In dimension 1 there are no vector nodes: a vector is a number.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy as sp

from verify.derivation.errors import NoClosedForm


class VectorSymbol(sp.Symbol):
    """A named vector."""


# No declared name has a space in it.
UNKNOWN = VectorSymbol("unknown vector", real=True)


class _Node(sp.Function):
    is_real = True
    is_commutative = True
    is_number = False


class Entries(_Node):
    """The vector with these coordinates."""

    @classmethod
    def eval(cls, *entries: sp.Expr) -> sp.Expr | None:
        return sp.S.Zero if all(entry == 0 for entry in entries) else None


class Skew(_Node):
    """Skew(S, γ, v) is S(v), for a skew operator with S² = −γ Id."""

    @classmethod
    def eval(cls, operator: sp.Symbol, gamma: sp.Expr, vector: sp.Expr) -> sp.Expr | None:
        if isinstance(vector, Skew) and vector.args[0] == operator:
            return -gamma * vector.args[2]
        return sp.S.Zero if vector == 0 else None


class SkewEntry(sp.Symbol):
    """An entry of the matrix of a named skew operator."""

    @classmethod
    def at(cls, operator: str, row: int, column: int) -> sp.Expr:
        if row <= column:
            return sp.S.Zero if row == column else -cls.at(operator, column, row)
        return cls(f"{operator} {row} {column}", real=True)

    def defined(self, dim: int | None) -> sp.Expr:
        """The entry as the language has it: S([1, 0])[2]."""
        operator, row, column = self.name.split()
        unit = Entries(*sp.eye(dim).col(int(column)))
        return Entry(Skew(sp.Symbol(operator), 0, unit), int(row))


class Held(_Node):
    """A vector that is not to be multiplied out."""

    @classmethod
    def eval(cls, vector: sp.Expr) -> sp.Expr | None:
        is_plain = isinstance(vector, Entries) and all(isinstance(e, Entry) for e in vector.args)
        return vector if is_plain or vector.is_Atom or isinstance(vector, Held) else None


class Gradient(_Node):
    """Gradient(f, v) is the subdifferential of the expression f with respect to v."""


class Entry(_Node):
    """Entry(v, i) is a coordinate of v, counted from 0."""

    _diff_wrt = True

    @classmethod
    def eval(cls, vector: sp.Expr, index: sp.Integer) -> sp.Expr | None:
        if isinstance(vector, Entries):
            return vector.args[index]
        if isinstance(vector, Cases):
            return Cases.of((test, cls(value, index)) for test, value in vector.branches)
        if isinstance(vector, VectorSymbol | Skew | Held | Gradient):
            return None
        return sp.Add(*(weight * cls(atom, index) for atom, weight in parts(vector).items()))


class Norm(_Node):
    is_nonnegative = True

    @classmethod
    def eval(cls, vector: sp.Expr) -> sp.Expr | None:
        if vector.is_Mul:
            weight, direction = split_product(vector)
            return sp.Abs(weight) * cls(direction)
        if isinstance(vector, Gradient) and not vector.has(Within):
            # The only such gradient is that of d²/2, for the distance d from a set.
            return sp.sqrt(2 * vector.args[0])
        return sp.S.Zero if vector == 0 else None


class Inner(_Node):
    """The inner product of two vector nodes. Build it with `inner`."""


class Within(_Node):
    """0 where a relation holds, and +∞ elsewhere."""

    @classmethod
    def eval(cls, relation: sp.Basic) -> sp.Expr | None:
        return sp.S.Zero if relation is sp.true else None


class Cases(_Node):
    """Cases(condition, value, ..., otherwise). Unlike Piecewise, it keeps conditions as given."""

    @classmethod
    def of(cls, branches: Iterable[tuple[sp.Basic, sp.Expr]]) -> sp.Expr:
        """Join conditions and values. The last value serves wherever no other does."""
        kept: list[tuple[sp.Basic, sp.Expr]] = []
        for condition, value in branches:
            if condition is not sp.false:
                kept.append((condition, value))
            if condition is sp.true:
                break
        otherwise = kept.pop()[1]
        while kept and kept[-1][1] == otherwise:
            kept.pop()
        rest = otherwise.args if isinstance(otherwise, Cases) else (otherwise,)
        return cls(*(part for branch in kept for part in branch), *rest) if kept else otherwise

    @property
    def branches(self) -> list[tuple[sp.Basic, sp.Expr]]:
        return [*zip(self.args[:-1:2], self.args[1::2], strict=True), (sp.true, self.args[-1])]


def is_vector(expr: sp.Expr) -> bool:
    if isinstance(expr, Cases):
        return any(is_vector(value) for _, value in expr.branches)
    if expr.is_Add or expr.is_Mul:
        return any(map(is_vector, expr.args))
    return isinstance(expr, VectorSymbol | Entries | Skew | Held | Gradient)


def split_product(product: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The number and the vector whose product this is."""
    vectors, numbers = sp.sift(sp.Mul.make_args(product), is_vector, binary=True)
    return sp.Mul(*numbers), sp.Mul(*vectors)


def parts(vector: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """The weight of each vector node in a linear combination."""
    weights: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(vector) if vector != 0 else ():
        weight, node = split_product(term)
        if isinstance(node, Skew) and (node.args[2].is_Add or node.args[2].is_Mul):
            inside = parts(node.args[2]).items()
            nested = parts(sp.Add(*(k * Skew(*node.args[:2], atom) for atom, k in inside)))
        else:
            nested = parts(node) if node.is_Add else {node: sp.S.One}
        for atom, factor in nested.items():
            weights[atom] += weight * factor
    return dict(weights)


def coordinates(vector: sp.Expr, dim: int | None) -> list[sp.Expr]:
    if dim is None:
        raise NoClosedForm("this needs coordinates, and the dimension is not fixed")
    return [vector] if dim == 1 else [Entry(vector, index) for index in range(dim)]


def inner(left: sp.Expr, right: sp.Expr) -> sp.Expr:
    """The inner product, expanded in both arguments."""
    pairs = ((p, q) for p in parts(left).items() for q in parts(right).items())
    return sp.Add(*(j * k * _inner_of_nodes(v, w) for (v, j), (w, k) in pairs))


def _inner_of_nodes(left: sp.Expr, right: sp.Expr) -> sp.Expr:
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Entries):
            return sp.Add(*(entry * Entry(other, i) for i, entry in enumerate(one.args)))
    if isinstance(left, Skew):
        operator, gamma, inside = left.args
        if isinstance(right, Skew) and right.args[0] == operator:
            return gamma * inner(inside, right.args[2])
        if inside == right:
            return sp.S.Zero
    elif isinstance(right, Skew):
        return _inner_of_nodes(right, left)
    if left == right:
        return Norm(left) ** 2
    return Inner(*sorted((left, right), key=sp.default_sort_key, reverse=True))


@dataclass(frozen=True)
class Expressions:
    """The arithmetic in which terms and the formulas of the registry become such expressions."""

    dim: int | None
    number = staticmethod(sp.Rational)
    maximum = staticmethod(sp.Max)

    def pi(self) -> sp.Expr:
        return sp.pi

    def vector(self, entries: Sequence[sp.Expr]) -> sp.Expr:
        return entries[0] if self.dim == 1 else Entries(*entries)

    def entries(self, vector: sp.Expr) -> list[sp.Expr]:
        return coordinates(vector, self.dim)

    def inner(self, left: sp.Expr, right: sp.Expr) -> sp.Expr:
        return left * right if self.dim == 1 else inner(left, right)

    def norm(self, vector: sp.Expr) -> sp.Expr:
        return sp.Abs(vector) if self.dim == 1 else Norm(vector)


def summands(expr: sp.Expr, *variables: sp.Expr) -> list[sp.Expr]:
    """The terms of a sum that depend on the variables, with constant factors multiplied in."""
    found = []
    for term in sp.Add.make_args(expr):
        if term.has(*variables):
            weight, rest = term.as_independent(*variables, as_Add=False)
            if rest.is_Add:
                found += [weight * part for part in summands(rest, *variables)]
            else:
                found.append(term)
    return [_without_weight(term) for term in found]


def _without_weight(term: sp.Expr) -> sp.Expr:
    """A positive multiple of an indicator is that indicator."""
    return next((part for part in sp.Mul.make_args(term) if isinstance(part, Within)), term)
