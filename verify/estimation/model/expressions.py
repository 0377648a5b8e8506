"""The value of a term, in the unknowns of one case."""

from collections.abc import Callable, Collection
from fractions import Fraction
from typing import Any

from verify.estimation.model import operators
from verify.estimation.model.branch import Branch
from verify.estimation.model.classes import Member
from verify.estimation.model.graphs import Graphs
from verify.estimation.model.operators import (
    IDENTITY,
    Composition,
    Conjugate,
    Function,
    Named,
    Operator,
    Sum,
)
from verify.estimation.model.scalars import Root, Scalar, Scalars, is_coefficient
from verify.language.claim import Claim
from verify.language.indices import index_of, linear_parts
from verify.language.printing import to_text
from verify.language.registry import FUNCTIONS
from verify.language.terms import Sort, Term, name
from verify.semantics.errors import Unsupported, no_rule
from verify.semantics.exact import Exact
from verify.semidefinite.coefficients import ONE, ZERO, Coefficient, Quotient, rational
from verify.semidefinite.forms import Form, Vector, inner, square
from verify.semidefinite.problem import Kind

_LINEAR_HEADS = ("add", "sub", "neg", "mul", "div")


class Expressions:
    """`meanings` has the vectors and numbers that a reader knows by name."""

    def __init__(
        self,
        claim: Claim,
        branch: Branch,
        decide: Callable[[Term], bool],
        summands: Collection[str],
    ) -> None:
        self._claim, self._branch, self._decide = claim, branch, decide
        kinds = {word: Kind(key) for word, key in claim.declared.items() if key in tuple(Kind)}
        self.graphs = Graphs(branch, {w: Member(w, kind, branch) for w, kind in kinds.items()})
        self.scalars = Scalars(branch)
        self._vectors = {word: branch.vectors.new(word) for word in claim.vectors}
        self.meanings: dict[Term, Vector | Form] = {
            name(word, Sort.VECTOR): vector for word, vector in self._vectors.items()
        }
        self._summands = {
            w: Form(values=branch.values.new(w)) for w in claim.scalars if w in summands
        }
        self.meanings |= {name(word, Sort.SCALAR): form for word, form in self._summands.items()}
        self._known: dict[Term, Any] = {}

    def value(self, term: Term) -> Any:
        """A `Scalar`, `Vector`, `Operator` or `Function`; for a set, its name."""
        if term not in self._known:
            self._known[term] = value = self._evaluate(term)
            if term.head == "let" and isinstance(value, Vector | Form):
                self.meanings[term] = value
        return self._known[term]

    def coefficient(self, term: Term) -> Coefficient:
        return self.scalars.coefficient(self.value(term), term)

    def forget_operators(self) -> None:
        """To be called when more is known of an adjoint."""
        self._known = {t: v for t, v in self._known.items() if t.sort is not Sort.OPERATOR}

    def summands(self, term: Term) -> list[tuple[Coefficient, Term]]:
        """A sum, difference, multiple or quotient as weights and terms."""
        first, last = term.args[0], term.args[-1]
        match term.head:
            case "add" | "sub":
                return [(ONE, first), (ONE if term.head == "add" else -ONE, last)]
            case "neg":
                return [(-ONE, first)]
            case "div":
                return [(ONE / self.scalars.divisor(self.coefficient(last), term), first)]
        if term.sort is Sort.SCALAR and is_coefficient(self.value(last)):
            first, last = last, first
        return [(self.coefficient(first), last)]

    def _evaluate(self, term: Term) -> Any:
        if term.head == "let":
            return self.value(term.args[0])
        if term.head == "cases":
            pairs = zip(term.args[::2], term.args[1::2], strict=False)
            return self.value(next((v for test, v in pairs if self._decide(test)), term.args[-1]))
        if term.sort is Sort.SET:
            if term.head != "name":
                raise Unsupported(f"a {term.head} is mixed with arbitrary functions, sets or maps")
            return term.value
        if term.head in _LINEAR_HEADS:
            return self._combination(term)
        rules: dict[Sort, Callable[[Term], Any]] = {
            Sort.SCALAR: self._scalar,
            Sort.VECTOR: self._vector,
            Sort.OPERATOR: self._operator,
            Sort.FUNCTION: self._function,
        }
        return rules[term.sort](term)

    def _combination(self, term: Term) -> Any:
        rules: dict[Sort, tuple[Callable[..., Any], Callable[..., Any]]] = {
            Sort.SCALAR: (self.scalars.scale, self.scalars.add),
            Sort.VECTOR: (Vector.__mul__, Vector.__add__),
            Sort.OPERATOR: (operators.scaled, operators.added),
            Sort.FUNCTION: (lambda f, c: tuple((w * c, part) for w, part in f), tuple.__add__),
        }
        scale, add = rules[term.sort]
        parts = [
            self.value(part) if weight == ONE else scale(self.value(part), weight)
            for weight, part in self.summands(term)
        ]
        return add(*parts) if len(parts) == 2 else parts[0]

    def _scalar(self, term: Term) -> Scalar:
        args = term.args
        match term.head:
            case "number":
                return rational(term.value)
            case "name" if term.value in self._summands:
                return self._summands[term.value]
            case "name":
                number = self._branch.number(term, term.value)
                if term.value in self._claim.integers:
                    self._branch.require(number, ">=")
                    if isinstance(number, Quotient):
                        self._branch.inexact = f"{term.value} is an integer"
                return number
            case "element":
                return self._branch.number(term, self._element(term))
            case "pi":
                return self._branch.constant(term, Exact().pi(), "π as a number")
            case "inner":
                return inner(self.value(args[0]), self.value(args[1]))
            case "norm":
                return Root(ONE, square(self.value(args[0])), term)
            case "value":
                return self.graphs.value(self.value(args[0]), self.value(args[1]))
            case "min" | "max":
                return self.scalars.extremum(term.head == "max", list(map(self.value, args)))
            case "pow":
                return self._power(term)
            case head if head in FUNCTIONS:
                return self.scalars.function(self.value(args[0]), term)
        raise no_rule(term)

    def _power(self, term: Term) -> Scalar:
        """b^(jn + k) is (bⁿ)ʲ·bᵏ, for an integer n. Of bⁿ only the sign is used."""
        base, exponent = term.args
        power, parts = self.coefficient(exponent), linear_parts(exponent) or {}
        counters = [word for word in parts if word in self._claim.integers]
        if not isinstance(power, Quotient) or not counters:
            return self.scalars.power(self.value(base), power, term)
        if parts.keys() - {None, *counters} or any(c.denominator != 1 for c in parts.values()):
            raise Unsupported(f"the exponent {to_text(exponent)} is not known to be an integer")
        number = self.coefficient(base)
        if any(c < 0 for c in parts.values()) and not self._branch.holds(number, "!="):
            raise Unsupported("zero may have a negative exponent")
        result = number ** int(parts.get(None, Fraction(0)))
        for word in counters:
            count = name(word, Sort.SCALAR)
            whole = self.coefficient(count)
            if isinstance(whole, Quotient):
                factor = self._branch.number(base**count, ("power", number, word))
                for relation in (">", ">=", "!="):
                    if self._branch.knows(number, relation):
                        self._branch.require(factor, relation)
            else:
                factor = number ** int(whole)
            result *= factor ** int(parts[word])
        return result

    def _vector(self, term: Term) -> Vector:
        match term.head:
            case "name":
                return self._vectors[term.value]
            case "zero":
                return Vector()
            case "element":
                if (word := self._element(term)) not in self._vectors:
                    self._vectors[word] = self.meanings[term] = self._branch.vectors.new(word)
                return self._vectors[word]
            case "apply":
                operator, point = map(self.value, term.args)
                return self.graphs.image(operator, point, chosen=True)
        raise no_rule(term)

    def _element(self, term: Term) -> str:
        """An element of a sequence whose earlier ones are not looked at."""
        index = index_of(term.args[0])
        if index is None or index.variable is None or index.offset < 0:
            raise Unsupported(f"{to_text(term)} is not known to be defined")
        self._branch.inexact = "an element of a sequence is arbitrary"
        return f"{term.value}({to_text(index.term)})"

    def _operator(self, term: Term) -> Operator:
        parts = list(map(self.value, term.args))
        match term.head:
            case "name":
                return Named(term.value)
            case "identity":
                return IDENTITY
            case "constant":
                return Sum(ZERO, parts[0])
            case "compose":
                return Composition(*parts)
            case "inverse":
                return operators.inverted(parts[0])
            case "resolvent":
                return operators.resolvent(parts[0])
            case "reflector":
                twice = operators.scaled(operators.resolvent(parts[0]), 2 * ONE)
                return operators.added(twice, Sum(-ONE))
            case "normal_cone":
                return Named(parts[0])
            case "projector":
                return operators.resolvent(Named(parts[0]))
            case "grad":
                return self.graphs.subdifferential(parts[0])
            case "prox":
                return operators.resolvent(self.graphs.subdifferential(parts[0]))
            case "adjoint":
                return operators.adjoint(parts[0], self._adjoint)
        raise no_rule(term)

    def _adjoint(self, operator: Named) -> Operator:
        if symmetry := self.graphs.members[operator.name].symmetry:
            return operators.scaled(Named(operator.name), symmetry * ONE)
        return Named(operator.name, not operator.is_adjoint)

    def _function(self, term: Term) -> Function:
        match term.head:
            case "name":
                return ((ONE, term.value),)
            case "indicator_of":
                return ((ONE, self.value(term.args[0])),)
            case "conj":
                return ((ONE, Conjugate(self.value(term.args[0]))),)
        raise no_rule(term)
