"""Build terms from arrays: their shapes, their complex parts and their arithmetic."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from operator import itemgetter
from typing import Any

import numpy as np

from verify.language.building import Builder, described, is_zero, mismatch
from verify.language.errors import ExpressionError
from verify.language.registry import FUNCTIONS, RELATIONS
from verify.language.space import Shape, Space
from verify.language.terms import Sort, Term, defined, number

_CONNECTIVES = ("and", "or", "not")
_LIKE_WITH_LIKE = ("add", "sub", *RELATIONS)
_VALUES = (Sort.SCALAR, Sort.VECTOR, Sort.ARRAY)
_HIGHEST_COMPLEX_POWER = 8


class ArrayBuilder(Builder):
    """A builder that also takes arrays. What needs none is built as without them."""

    def __init__(self, space: Space) -> None:
        super().__init__(space.size)
        self.space = space
        self.shapes: dict[Term, Shape] = {}
        self.met_arrays = False
        """Whether something was written that can only be meant for arrays, unlike `x + 1`."""
        self.met_entrywise = False
        """Whether a vector stood where a number usually does, as in `abs(x)` or `x >= 0`."""
        self.refuses_mixtures = False
        """Whether a number beside a vector, outside a sum, is taken for a missing norm."""
        self.within: list[str] = []
        """The calls of `sum` and `indicator` that are open, in which `=` is entry by entry."""
        self.whole_equations: set[Term] = set()
        self.transposes: set[Term] = set()

    def shape(self, term: Term) -> Shape:
        return self.space.shape if term.sort is Sort.VECTOR else self.shapes.get(term, ())

    def is_array(self, term: Term) -> bool:
        return term.sort is Sort.ARRAY or (term.sort is Sort.VECTOR and self.dim != 1)

    def shaped(self, head: str, shape: Shape, *args: Term, value: Any = None) -> Term:
        """A term of numbers, or of truth values, with this shape."""
        is_condition = head in (*RELATIONS, *_CONNECTIVES, "all")
        sort = Sort.CONDITION if is_condition else Sort.ARRAY if shape else Sort.SCALAR
        term = super().make(head, sort, *args, value=value)
        self.shapes[term] = shape
        return term

    def make(self, head: str, sort: Sort, *args: Term, value: Any = None) -> Term:
        if head == "and" and len({self.shape(arg) for arg in args} - {()}) > 1:
            args = tuple(map(self.everywhere, args))
        if head in _CONNECTIVES:
            return self.entrywise(head, *args)
        term = super().make(head, sort, *args, value=value)
        if head == "let":
            self.shapes[term] = self.shape(args[0])
        return term

    def entrywise(self, head: str, *terms: Term) -> Term:
        """Apply a head to real arrays of one shape, or to conditions on them."""
        args = [term if term.sort is Sort.CONDITION else self.real(term) for term in terms]
        shapes = list(dict.fromkeys(filter(None, map(self.shape, args))))
        if len(shapes) > 1:
            raise ExpressionError(f"{named(shapes[0])} does not fit {named(shapes[1])}")
        if self.refuses_mixtures and shapes and not self.within and head in _LIKE_WITH_LIKE:
            self._refuse_numbers(args)
        return self.shaped(head, shapes[0] if shapes else (), *args)

    def _refuse_numbers(self, terms: Sequence[Term]) -> None:
        if any(not self.shape(term) and not is_zero(term) for term in terms):
            raise ExpressionError(
                "a number meets a vector here; its length is 'norm(...)', "
                "and a number stands for every entry only with a fixed 'dim'"
            )

    def everywhere(self, condition: Term) -> Term:
        """That a condition holds in every entry."""
        for link in self._alike_parts(condition):
            if link.head == "not" or (link.head == "or" and len(self._alike_args(link)) > 1):
                raise ExpressionError(
                    f"'{link.head}' on a comparison of arrays reads two ways; compare their "
                    "'max(...)', 'min(...)' or 'norm(...)', or for each entry by itself "
                    "put the comparison inside 'sum(...)'"
                )
        for size in reversed(range(len(shape := self.shape(condition)))):
            condition = self.shaped("all", shape[:size], condition)
        return condition

    def refuse_entrywise_product(self, matrix: Term, remedy: str) -> None:
        """Where linear algebra follows, A*B, A^2 and exp(A) look like matrix operations."""
        for part in self._alike_parts(matrix) if self._is_square(matrix) else ():
            factors = self._alike_args(part)
            if (part.head, len(factors)) == ("mul", 2) or (
                part.head == "pow" and part.args[0] in factors
            ):
                raise _two_products(remedy)
            if part.head in FUNCTIONS:
                raise ExpressionError(
                    f"'{part.head}' of a square matrix reads two ways here; it only acts entry by "
                    f"entry, and if that is meant, write it as in {remedy}"
                )

    def gather(self, index: np.ndarray, *terms: Term) -> Term:
        return self.shaped("gather", index.shape, *terms, value=index)

    def rearranged(self, term: Term, change: Callable[[np.ndarray], Any]) -> Term:
        """Do to an array what `change` does to the array of its positions."""
        parts = self.parts(term)
        index = np.asarray(change(positions(self.shape(parts[0]))))
        return self.joined([self.gather(index, part) for part in parts])

    def parts(self, term: Term) -> list[Term]:
        """The real part of a number or an array, and the imaginary part if it has one."""
        definition = defined(term)
        if definition.head == "complex":
            return list(definition.args)
        if definition.head == "groups":
            raise ExpressionError("rows and columns can only go to 'sum', 'norm', 'max' and 'min'")
        if definition.head == "matrix":
            return [self.gather(positions((len(definition.args),) * 2), *definition.args)]
        if term.sort is Sort.VECTOR and self.dim == 1 and self.space.is_plain:
            return [super().coerce(term, Sort.SCALAR)]
        if term.sort is Sort.VECTOR:
            halves = positions((1 + self.space.is_complex, *self.space.shape))
            return [self.gather(half, term) for half in halves]
        if term.sort not in _VALUES:
            raise ExpressionError(f"expected a number or an array but found {described(term.sort)}")
        return [term]

    def both_parts(self, term: Term) -> list[Term]:
        real, *imaginary = self.parts(term)
        zeros = np.zeros(self.shape(real), dtype=int)
        return [real, *(imaginary or [self.gather(zeros, number(0))])]

    def real(self, term: Term) -> Term:
        real, *imaginary = self.parts(term)
        if imaginary:
            raise ExpressionError("this is complex; take 'abs(...)', 'real(...)' or 'imag(...)'")
        return real

    def is_complex(self, *terms: Term) -> bool:
        return any(len(self.parts(term)) == 2 for term in terms)

    def joined(self, parts: Sequence[Term]) -> Term:
        """The inverse of `parts`."""
        if len(parts) == 1:
            return parts[0]
        term = super().make("complex", Sort.ARRAY, *parts)
        self.shapes[term] = self.shape(parts[0])
        return term

    def partwise(self, operation: Callable[..., Term], *terms: Term) -> Term:
        """Apply a real operation to the real parts, and again to the imaginary ones."""
        split = self.both_parts if self.is_complex(*terms) else self.parts
        return self.joined([operation(*parts) for parts in zip(*map(split, terms), strict=True)])

    def coerce(self, term: Term, sort: Sort) -> Term:
        if term.sort is not Sort.ARRAY or sort is Sort.ARRAY:
            return super().coerce(term, sort)
        shape, size = self.shape(term), self.space.size
        if sort is Sort.SCALAR and math.prod(shape) == 1:
            return self.gather(np.array(0), self.real(term))
        if sort is Sort.OPERATOR and self.space.is_plain and shape == (size, size):
            rows = (self.rearranged(term, itemgetter(i)) for i in range(size))
            return self.make("matrix", sort, *(self.coerce(row, Sort.VECTOR) for row in rows))
        if sort is Sort.OPERATOR:
            return super().coerce(self.coerce(term, Sort.VECTOR), sort)
        if sort is Sort.VECTOR and (shape or (1,)) == self.space.shape:
            parts = self.both_parts(term) if self.space.is_complex else [self.real(term)]
            return self.make("gather", sort, *parts, value=np.arange(size))
        if sort is Sort.VECTOR:
            raise ExpressionError(f"expected {named(self.space.shape)} but found {named(shape)}")
        if sort is Sort.SCALAR:
            raise ExpressionError(
                f"expected a number but found {named(shape)}; 'sum(...)' adds up its entries"
            )
        raise mismatch(term, sort)

    def add(self, head: str, left: Term, right: Term) -> Term:
        if self._are_unlike(left, right):
            return self.partwise(lambda *parts: self.entrywise(head, *parts), left, right)
        return super().add(head, left, right)

    def negate(self, term: Term) -> Term:
        if term.sort is Sort.ARRAY:
            return self.partwise(lambda part: self.entrywise("neg", part), term)
        return super().negate(term)

    def multiply(self, left: Term, right: Term) -> Term:
        is_matrix = defined(left).head == "matrix" or len(self.shape(left)) == 2
        if is_matrix and self.is_array(right) and len(self.shape(right)) == 1:
            return self.times_vector(left, right)
        if self.transposes & {left, right} and all(map(self._is_square, (left, right))):
            raise _two_products("name the transpose under 'let'")
        sorts = {left.sort, right.sort}
        if sorts <= set(_VALUES) and (
            Sort.ARRAY in sorts or all(map(self.is_array, (left, right)))
        ):
            return self._bilinear(lambda *parts: self.entrywise("mul", *parts), left, right)
        if sorts == {Sort.OPERATOR, Sort.ARRAY}:
            left = self.coerce(left, Sort.OPERATOR)
            return self.apply(left, right)
        return super().multiply(left, right)

    def times_vector(self, matrix: Term, vector: Term) -> Term:
        """`A*v` or `A(v)`."""
        self.refuse_entrywise_product(matrix, "'(A*B)@v'")
        return self.matrix_product(matrix, vector)

    def matrix_product(self, left: Term, right: Term) -> Term:
        first, second = (self.shape(self.parts(term)[0]) or (1,) for term in (left, right))
        if first[-1] != second[0]:
            raise ExpressionError(f"cannot multiply {named(first)} by {named(second)}")
        rows = self.rearranged(left, lambda index: index.reshape(-1, first[-1]))
        columns = self.rearranged(right, lambda index: index.reshape(second[0], -1))
        shape = (self.shape(rows)[0], self.shape(columns)[1])
        product = self._bilinear(lambda *parts: self.shaped("matmul", shape, *parts), rows, columns)
        return self.rearranged(product, lambda index: index.reshape(first[:-1] + second[1:]))

    def divide(self, left: Term, right: Term) -> Term:
        if left.sort is not Sort.ARRAY and not self.is_array(right):
            return super().divide(left, right)
        if self.is_complex(right):
            real, imaginary = self.parts(right)
            left = self.multiply(left, self.joined([real, self.negate(imaginary)]))
            right = self.add("add", *(self.power(part, number(2)) for part in (real, imaginary)))
        return self.joined([self.entrywise("div", part, right) for part in self.parts(left)])

    def power(self, base: Term, exponent: Term) -> Term:
        if base.sort is Sort.OPERATOR or not (self.is_array(base) or self.is_array(exponent)):
            return super().power(base, exponent)
        count = self.sizes.integer(exponent) or 0
        if self.is_complex(base) and 1 <= count <= _HIGHEST_COMPLEX_POWER:
            return reduce(self.multiply, [base] * count)
        return self.entrywise("pow", base, exponent)

    def compare(self, head: str, left: Term, right: Term) -> Term:
        sides = (left, right)
        if not any(map(self.is_array, sides)) or Sort.OPERATOR in (left.sort, right.sort):
            return super().compare(head, left, right)
        if head not in ("eq", "ne"):
            self.met_entrywise |= is_zero(left) or is_zero(right) or all(map(self.is_array, sides))
            return self.entrywise(head, left, right)
        if self.within or self._are_unlike(left, right):
            split = self.both_parts if self.is_complex(*sides) else self.parts
            links = [self.entrywise("eq", *pair) for pair in zip(*map(split, sides), strict=True)]
            equal = self.entrywise("and", *links) if links[1:] else links[0]
            equal = equal if self.within else self.everywhere(equal)
            relation = equal if head == "eq" else self.entrywise("not", equal)
        else:
            relation = super().compare(head, left, right)
        if not self.within and any(map(self.shape, sides)):
            self.whole_equations.add(relation)
        return relation

    def _is_square(self, term: Term) -> bool:
        return is_square(self.shape(term))

    def _alike_args(self, term: Term) -> list[Term]:
        """The arguments of an array, or of a comparison of arrays, that have its shape and kind."""
        kind = self.shape(term), term.sort is Sort.CONDITION
        return [arg for arg in term.args if (self.shape(arg), arg.sort is Sort.CONDITION) == kind]

    def _alike_parts(self, term: Term) -> list[Term]:
        parts, seen = [term] if self.shape(term) else [], {term}
        for part in parts:
            new = [arg for arg in dict.fromkeys(self._alike_args(part)) if arg not in seen]
            parts += new
            seen.update(new)
        return parts

    def _are_unlike(self, left: Term, right: Term) -> bool:
        """Whether two values can only be combined entry by entry."""
        sorts = {left.sort, right.sort}
        if Sort.ARRAY in sorts:
            return sorts <= set(_VALUES)
        is_mixed = sorts == {Sort.SCALAR, Sort.VECTOR} and self.dim != 1
        return is_mixed and not (is_zero(left) or is_zero(right))

    def _bilinear(self, product: Callable[[Term, Term], Term], left: Term, right: Term) -> Term:
        first, second = self.parts(left), self.parts(right)
        if len(first) == len(second) == 2:
            (a, b), (c, d) = first, second
            real = self.entrywise("sub", product(a, c), product(b, d))
            return self.joined([real, self.entrywise("add", product(a, d), product(b, c))])
        return self.joined([product(a, c) for a in first for c in second])


def _two_products(remedy: str) -> ExpressionError:
    return ExpressionError(
        "'*' and '^' on square matrices read two ways here; write 'A@B' for the matrix product, "
        f"or for the entrywise one {remedy}"
    )


def is_square(shape: Shape) -> bool:
    return len(shape) == 2 and shape[0] == shape[1]


def positions(shape: Shape) -> np.ndarray:
    return np.arange(math.prod(shape)).reshape(shape)


def named(shape: Shape) -> str:
    if len(shape) == 2:
        return f"a {shape[0]} × {shape[1]} matrix"
    return f"a vector of length {shape[0]}" if shape else "a number"
