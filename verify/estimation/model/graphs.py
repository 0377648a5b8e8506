"""Values of operators and functions, as rows in the tables of the declared names."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from functools import reduce

from verify.estimation.model import operators
from verify.estimation.model.branch import Branch
from verify.estimation.model.classes import Member
from verify.estimation.model.operators import (
    Composition,
    Conjugate,
    Function,
    Inverse,
    JointSubdifferential,
    Named,
    Operator,
    Sum,
)
from verify.semantics.errors import Unsupported
from verify.semidefinite.coefficients import ONE, ZERO, Coefficient
from verify.semidefinite.forms import Form, Vector, combination, inner, square, total
from verify.semidefinite.problem import CASE, Kind, Origin, Relation, Row


class Graphs:
    """`choices` has the pairs (argument, result) of each operator whose result must not vary."""

    def __init__(self, branch: Branch, members: Mapping[str, Member]) -> None:
        self.branch, self.members = branch, members
        self.choices: dict[tuple[Hashable, ...], list[tuple[Vector, Vector]]] = {}
        self.bare_rows: set[Row] = set()  # made for a value alone, with an image of their own

    def image(self, operator: Operator, point: Vector, *, chosen: bool) -> Vector:
        """An element of operator(point): the one that is `chosen` there, or else any."""
        match operator:
            case Sum(scale, offset, terms):
                images = ((w, self.image(part, point, chosen=chosen)) for w, part in terms)
                return point * scale + offset + combination(images)
            case Composition(outer, inside):
                return self.image(outer, self.image(inside, point, chosen=chosen), chosen=chosen)
            case Inverse(Sum(scale, offset, ((weight, Inverse(inside)),))) if all(
                self.branch.knows(number, ">") for number in (scale, weight)
            ) and self.is_monotone(inside, maximally=True):
                # Moreau's decomposition, so that the resolvents of A and A⁻¹ share their rows.
                other = operators.resolvent(operators.scaled(inside, scale / weight))
                rest = self.image(other, (point - offset) / weight, chosen=chosen)
                return (point - offset - rest * weight) / scale
        is_unique = self._is_unique(operator)
        if not chosen and not is_unique:
            return self._element(operator, point)
        key = (operator, *(leaf.within for leaf in operators.leaves(operator) if not is_unique))
        pairs, reduced = self.choices.setdefault(key, []), self.branch.vectors.reduced
        for argument, result in pairs:
            if reduced(argument) == (point := reduced(point)):
                return result
        if chosen:
            self._check_choice(operator, point)
        pairs.append((point, self._element(operator, point)))
        return pairs[-1][1]

    def value(self, function: Function, point: Vector) -> Form:
        return total(
            (
                self._conjugate_value(part.function, point)
                if isinstance(part, Conjugate)
                else self._value(self.members[part], point)
            )
            * weight
            for weight, part in function
        )

    def subdifferential(self, function: Function, within: Function = ()) -> Operator:
        """The sum rule holds as it stands if all functions but one are finite everywhere."""
        is_bare = len(function) == 1 and function[0][0] == ONE and isinstance(function[0][1], str)
        within = within or (() if is_bare else function)
        parts, wild = [], []
        for weight, part in function:
            if not self.branch.holds(weight, ">"):
                raise Unsupported("a function is scaled by a number that may not be positive")
            if isinstance(part, Conjugate):
                operator = operators.inverted(self.subdifferential(part.function, within))
            else:
                operator = Named(part, within=within)
            if self._is_total(operator):
                parts.append(operators.scaled(operator, weight))
            else:
                wild.append((weight, part, operator))
        if len(wild) == 1:
            parts.append(operators.scaled(wild[0][2], wild[0][0]))
        elif wild:
            names = [(weight, part) for weight, part, _ in wild if isinstance(part, str)]
            if len(names) < len(wild):
                raise Unsupported("a conjugate is added to a function that may be infinite")
            parts.append(JointSubdifferential(tuple(sorted(names, key=lambda n: n[1])), within))
        return reduce(operators.added, parts)

    def is_single_valued(self, operator: Operator) -> bool:
        """Whether it is known to have exactly one value at every point."""
        match operator:
            case Named(name):
                return self.members[name].is_single_valued
            case Sum(_, _, terms):
                return all(self.is_single_valued(part) for _, part in terms)
            case Composition(outer, inside):
                return self.is_single_valued(outer) and self.is_single_valued(inside)
            case Inverse(inside):
                return self._is_unique(operator) and self._is_maximal(inside)
        return False

    def is_monotone(self, operator: Operator, *, maximally: bool = False) -> bool:
        modulus = self._modulus(operator)
        is_monotone = modulus is not None and self.branch.knows(modulus, ">=")
        return is_monotone and (not maximally or self._is_maximal(operator))

    def known_images(self, operator: Operator, point: Vector) -> list[Vector]:
        """The elements of operator(point) that the tables already have."""
        match operator:
            case Named(name):
                return [row.image for row in self._rows(name, point) if not row.is_limit]
            case Inverse(Named(name)):
                return [row.point for row in self._rows(name, point, "image") if not row.is_limit]
        return []

    @contextmanager
    def assuming_values(self) -> Iterator[None]:
        before = self.branch.demands_values, self.branch.doubts_sets
        self.branch.demands_values = self.branch.doubts_sets = False
        try:
            yield
        finally:
            self.branch.demands_values, self.branch.doubts_sets = before

    def _element(self, operator: Operator, point: Vector) -> Vector:
        if isinstance(operator, Inverse):
            source = self.branch.vectors.new("p", provisional=True)
            image = self.image(operator.operator, source, chosen=False)
            self.branch.equate(image, point)
            return self.branch.vectors.reduced(source)
        if isinstance(operator, JointSubdifferential):
            # Hiriart-Urruty and Phelps: it is a limit of sums of ε-subgradients.
            rows = (
                (w, self._row(self.members[f], point, is_limit=True)) for w, f in operator.terms
            )
            return combination((weight, row.image) for weight, row in rows)
        assert isinstance(operator, Named)
        return self._row(self.members[operator.name], point, is_adjoint=operator.is_adjoint).image

    def _row(
        self,
        member: Member,
        point: Vector,
        image: Vector | None = None,
        *,
        is_limit: bool = False,
        is_adjoint: bool = False,
    ) -> Row:
        value = Form()
        if member.kind is Kind.FUNCTION:
            value = Form(values=self.branch.values.new(member.name))
        row = Row(point, self.branch.vectors.new("u") if image is None else image, value, is_limit)
        (member.adjoint_rows if is_adjoint else member.rows).append(row)
        return row

    def _rows(self, name: str, vector: Vector, part: str = "point") -> list[Row]:
        reduced = self.branch.vectors.reduced
        vector = reduced(vector)
        return [row for row in self.members[name].rows if reduced(getattr(row, part)) == vector]

    def _value(self, member: Member, point: Vector) -> Form:
        if known := self._rows(member.name, point):
            return known[0].value
        if not member.is_total:
            self.branch.assumes_value(member.name)
        if member.is_single_valued:
            self.image(Named(member.name), point, chosen=False)
        elif member.kind is Kind.SET:
            if self.branch.doubts_sets and not self.branch.fork():
                return self._outside(member.name, point)
            self.bare_rows.add(self._row(member, point, Vector()))
        else:
            self.bare_rows.add(self._row(member, point, is_limit=not member.is_total))
        return self._rows(member.name, point)[0].value

    def _outside(self, name: str, point: Vector) -> Form:
        """One more case for a proof, since `indicator(C, x) = 0` reads as `x in C`."""
        branch = self.branch
        nearest = self.image(operators.resolvent(Named(name)), point, chosen=False)
        branch.state(square(point - nearest), Relation.POSITIVE, Origin(CASE))
        branch.inexact = "a claim speaks only of points where its values are finite"
        value = branch.values.new(name)
        branch.infinite[max(value.weights)] = name
        return Form(values=value)

    def _conjugate_value(self, function: Function, slope: Vector) -> Form:
        (weight, part), *others = function
        if others or not self.branch.holds(weight, ">"):
            raise Unsupported("the conjugate of a sum, or of a negative multiple, has no rule")
        slope = slope / weight
        if isinstance(part, Conjugate):
            self.subdifferential(part.function)  # Only a convex function is its biconjugate.
            return self.value(part.function, slope) * weight
        row = next(iter(self._rows(part, slope, "image")), None)
        if row is None or row.is_limit:
            member = self.members[part]
            is_attained = "point" in member.limits or self.branch.holds(member.low, ">")
            if not is_attained:
                self.branch.assumes_value(f"the conjugate of {part}")
            row = self._row(member, self.branch.vectors.new("p"), slope, is_limit=not is_attained)
        return (inner(row.point, slope) - row.value) * weight

    def _check_choice(self, operator: Operator, point: Vector) -> None:
        if not self._is_total(operator) and not self.known_images(operator, point):
            self.branch.assumes_value("an operator")
        if not isinstance(operator, Inverse) or self._is_unique(operator):
            return
        leaves = operators.leaves(operator)
        if all(isinstance(leaf, Named) and self.members[leaf.name].is_linear for leaf in leaves):
            raise Unsupported("a linear map is inverted that may be singular")
        if not isinstance(operator.operator, Named):
            self.branch.inexact = "an inverse is applied that may have many values"

    def _is_total(self, operator: Operator) -> bool:
        if isinstance(operator, Named):
            return self.members[operator.name].is_total
        return self.is_single_valued(operator)

    def _is_unique(self, operator: Operator) -> bool:
        if isinstance(operator, Inverse):
            modulus = self._modulus(operator.operator)
            return modulus is not None and self.branch.knows(modulus, ">")
        return self.is_single_valued(operator)

    def _modulus(self, operator: Operator) -> Coefficient | None:
        """A number μ for which operator − μ·Id is monotone."""
        match operator:
            case Named(name):
                return ZERO if self.members[name].symmetry < 0 else self.members[name].low
            case Sum(scale, _, terms):
                shares: list[Coefficient] = [self._share(weight, part) for weight, part in terms]
                return None if any(share is None for share in shares) else sum(shares, scale)
            case Inverse(inside):
                return ZERO if self.is_monotone(inside) else None
            case Composition(Named(name, side), Named(other, other_side)):
                return ZERO if (name, side) == (other, not other_side) else None
            case JointSubdifferential():
                return ZERO
        return None

    def _share(self, weight: Coefficient, operator: Operator) -> Coefficient | None:
        if isinstance(operator, Named) and self.members[operator.name].symmetry < 0:
            return ZERO
        if self.branch.knows(weight, ">="):
            slope = self._modulus(operator)
        elif isinstance(operator, Named) and self.branch.knows(weight, "<="):
            slope = self.members[operator.name].high
        else:
            return None
        return None if slope is None else weight * slope

    def _is_maximal(self, operator: Operator) -> bool:
        """For an operator with a modulus: whether it is maximally monotone with that taken off."""
        match operator:
            case Named(name):
                return self.members[name].kind is not Kind.MAP or self.members[name].is_continuous
            case Sum(_, _, terms):
                wild = [weight for weight, part in terms if not self.is_single_valued(part)]
                return (
                    len(wild) <= 1
                    and self.branch.knows(wild[0] if wild else ONE, ">")
                    and all(self._is_maximal(part) for _, part in terms)
                )
            case Inverse(inside):
                return self._is_maximal(inside)
            case JointSubdifferential(((_, first), *others)):  # if the sum is somewhere finite
                points = (row.point for row in self.members[first].rows)
                return any(all(self._rows(f, point) for _, f in others) for point in points)
        return True  # K*K
