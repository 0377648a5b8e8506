"""From a claim to the problems that say how it could fail."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from verify.estimation.model import inclusions, properties
from verify.estimation.model.branch import Branch, Impossible, explore
from verify.estimation.model.classes import Narrowing
from verify.estimation.model.expressions import Expressions
from verify.estimation.model.summands import summand_names
from verify.estimation.model.tables import assemble
from verify.language.claim import Claim
from verify.language.printing import to_text
from verify.language.registry import RELATIONS
from verify.language.terms import Sort, Term, defined, number, subterms
from verify.semantics.errors import Undefined, Unsupported, no_rule, require_declarations
from verify.semantics.pointwise import conjuncts
from verify.semidefinite.forms import square
from verify.semidefinite.problem import ASSUMPTION, DENIAL, Kind, Origin, Problem, Relation

TRUE = Term("le", Sort.CONDITION, (number(0), number(0)))
_NEGATIONS = {"lt": "ge", "le": "gt", "eq": "ne", "ne": "eq", "ge": "lt", "gt": "le"}
_KINDS = ("scalars", "vectors", "integers", *Kind)


@dataclass(frozen=True)
class Question:
    """Whether `statement` follows; without one, whether the assumptions can be met.

    The `given` terms are known to have values. If the question `demands_values`, so must all others
    be; otherwise it speaks only of points where they have. `fixed` has values for parameters.
    """

    claim: Claim
    assumptions: tuple[Term, ...]
    statement: Term | None
    given: tuple[Term, ...] = ()
    required: tuple[Term, ...] = ()  # must be defined, beside the statement
    demands_values: bool = False
    fixed: Mapping[Hashable, Fraction] = field(default_factory=dict)
    narrowing: Narrowing | None = None

    @property
    def terms(self) -> tuple[Term, ...]:
        last = () if self.statement is None else (self.statement,)
        return (*self.assumptions, *self.given, *self.required, *last)


def problems(question: Question) -> list[Problem | Unsupported]:
    """The statement follows if no problem has a solution, and no case is unsupported."""
    claim, fixed = question.claim, question.fixed
    free = [word for word in claim.scalars if word != claim.constant and word not in fixed]
    summands = summand_names((*claim.terms, *question.terms), free)
    return list(explore(partial(_problem, question, summands), fixed))


def _problem(question: Question, summands: set[str], branch: Branch) -> Problem:
    require_declarations(question.claim, *_KINDS)
    reading, failure = _Conditions(question.claim, branch, summands), ""
    expressions = reading.expressions
    try:
        reading.assume(question.assumptions, question.narrowing)
    except Undefined:
        raise Impossible from None
    branch.doubts_sets = True
    try:
        for term in question.given:
            expressions.value(term)
        if branch.infinite:  # The hypothesis of an induction would put the point in the set.
            raise Unsupported(f"a case could not be ruled out in which {_outside(branch)}")
        branch.demands_values = question.demands_values
        for term in question.required:
            expressions.value(term)
        if question.statement is not None:
            reading.impose(question.statement, False, DENIAL)
    except Undefined as error:
        failure = f"{to_text(error.term)} has no value: {error}"
    if branch.infinite:
        failure = failure or _outside(branch)
    return assemble(expressions.graphs, expressions.meanings, question.narrowing, failure)


def _outside(branch: Branch) -> str:
    word = next(iter(branch.infinite.values()))
    return f"indicator({word}) is infinite (to say that x lies in the set, write `x in {word}`)"


class _Conditions:
    def __init__(self, claim: Claim, branch: Branch, summands: set[str]) -> None:
        self._branch = branch
        self.expressions = Expressions(claim, branch, self._decide, summands)
        self._decided: dict[Term, bool] = {}

    def assume(self, assumptions: tuple[Term, ...], narrowing: Narrowing | None) -> None:
        """Signs of parameters come first, then the classes, since the rest depends on both."""
        parts = list(conjuncts(*assumptions))
        classes = sorted(filter(properties.is_property, parts), key=lambda t: t.head != "eq")
        plain = (Sort.SCALAR, Sort.CONDITION)
        signs = [part for part in parts if all(t.sort in plain for t in subterms(part))]
        for part in signs:
            self.impose(part, True, ASSUMPTION)
        for part in classes:
            properties.assume(self.expressions, part)
        for member in self.expressions.graphs.members.values():
            if narrowing is Narrowing.SMOOTH:
                member.smooth()
            member.check()
        for part in parts:
            if part not in signs and part not in classes:
                self.impose(part, True, ASSUMPTION)

    def impose(self, term: Term, truth: bool, rule: str) -> None:
        """Keep the values at which a condition is true, or false. It is read from the left."""
        term = defined(term)
        origin = Origin(rule, term=term if truth else Term("not", term.sort, (term,)))
        if term.head == "not":
            self.impose(term.args[0], not truth, rule)
        elif term.head in ("and", "or"):
            deciding = term.head == "or"
            for part in term.args[:-1]:
                if self._decide(part, rule, deciding):
                    if truth != deciding:
                        raise Impossible
                    return
            self.impose(term.args[-1], truth, rule)
        elif term.head == "member" and truth:
            inclusions.assume(self.expressions, term)
        elif term.head == "member":
            inclusions.deny(self.expressions, term, origin)
        elif properties.is_property(term) and not truth:
            properties.deny(self.expressions, term, origin)
        elif properties.is_property(term):
            self._branch.inexact = f"{to_text(term)} is not used"
        elif term.head in RELATIONS and term.args[0].sort in (Sort.SCALAR, Sort.VECTOR):
            self._compare(term.head if truth else _NEGATIONS[term.head], term.args, origin)
        else:
            raise no_rule(term)

    def _decide(self, term: Term, rule: str = ASSUMPTION, wanted: bool = True) -> bool:
        if term not in self._decided:
            self._decided[term] = truth = self._branch.fork()
            self.impose(term, truth, rule if not truth else ASSUMPTION)
        return self._decided[term] == wanted

    def _compare(self, head: str, sides: tuple[Term, ...], origin: Origin) -> None:
        a, b = map(self.expressions.value, sides)
        if sides[0].sort is Sort.VECTOR:
            if head == "eq":
                self._branch.equate(a, b)
            else:
                self._branch.state(square(a - b), Relation.POSITIVE, origin)
            return
        if head == "ne":
            head = "lt" if self._branch.fork() else "gt"
        relation = {"t": Relation.POSITIVE, "e": Relation.NONNEGATIVE, "q": Relation.ZERO}[head[1]]
        self.expressions.scalars.impose(*((b, a) if head[0] == "l" else (a, b)), relation, origin)
