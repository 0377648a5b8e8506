"""A certificate as numbered facts and identities, in the order of its proof."""

from collections.abc import Iterable, Iterator
from functools import reduce
from typing import NamedTuple

import sympy

from verify.explaining import points
from verify.explaining.notation import Notation, joined
from verify.explaining.numbering import Numbering, listed
from verify.explaining.opening import Opening
from verify.explaining.reasons import Reasons
from verify.explaining.selection import Purpose, Selection
from verify.formal.certificate import Cases, Certificate, Empty, Fact, Have, Proof, Suppose
from verify.formal.search.branch import ABSURD
from verify.formal.statement.formula import ZERO
from verify.language import nodes
from verify.language.claim import Claim
from verify.language.printing import formula, to_latex, to_text
from verify.language.terms import Term
from verify.outcome import Formula, Step

_WORDS = {
    "the definition of the root": "pow2_sqrt root_power",
    "the definition of the logarithm": "exp_ln",
    "the definition of Lambert's function": "lambert_equation",
    "the laws of the exponential": "exp_0 exp_of_sum sum_of_exponents",
    "the convexity of the exponential": "exp_tangent",
    "the laws of sine and cosine": "sin_neg cos_neg pythagoras cos_nonneg sin_asin cos_acos",
    "the Cauchy–Schwarz inequality": "cauchy_schwarz null_vector between_roots",
    "the discriminant of a quadratic form": "semidefinite",
    "taking square roots": "le_by_squares Rsqr_inj",
}
_LEMMAS = {rule: words for words, rules in _WORDS.items() for rule in rules.split()}
_PROPERTIES = {"monotone": "monotonicity", "skew": "skewness"}
_DEFINITIONS = {
    "resolvent": "the definition of the resolvent",
    "projector": "the characterisation of the projection",
}
_IMPOSSIBLE = "This is impossible. "
_LONGEST_NUMERATOR = 60
_NOUGHT = Formula("0", "0")


def explanation(claim: Claim, certificate: Certificate) -> tuple[Step, ...]:
    """The proof of a claim that `--formal` gives to Coq, for a reader; or `NoCertificate`."""
    reasons, numbering = Reasons(Notation(claim)), Numbering()
    opening = Opening(claim, certificate.theorem, reasons, numbering)
    writer = _Writer(reasons, Selection(certificate.proof, opening, reasons), numbering)
    return *opening.steps, *writer.steps(certificate.proof, "")


class _Line(NamedTuple):
    """Formulas with their reason. An identity has no `lemma`; the others have no `signs`."""

    formulas: tuple[Formula, ...]
    lead: str
    lemma: str | None
    facts: frozenset[Fact] = frozenset()
    signs: frozenset[Fact] = frozenset()


class _Writer:
    def __init__(self, reasons: Reasons, selection: Selection, numbering: Numbering) -> None:
        self._reasons, self._selection, self._numbering = reasons, selection, numbering
        self._notation = reasons.notation

    def steps(self, proof: Proof, path: str) -> Iterator[Step]:
        lines: list[_Line] = []
        for step in proof.steps:
            if isinstance(step, Have) and step.fact in self._selection.needed:
                if isinstance(step.reason, Proof) and step.fact.says.op != "=":
                    yield from self._worded(lines)
                    yield from self.steps(step.reason, path)
                else:
                    is_sum = self._reasons.is_sum(step.fact)
                    _append(lines, (self._identity if is_sum else self._deduction)(step.fact))
            elif isinstance(step, Suppose) and (supposition := self._supposition(step.fact)):
                yield from self._worded(lines)
                yield from supposition
        yield from self._worded(lines)
        if isinstance(proof.ending, Cases):
            yield from self._cases(proof.ending, path)

    def _supposition(self, fact: Fact) -> list[Step]:
        parts = self._selection.supposed.get(fact, ())
        if parts:
            return [Step("Take any point with:", tuple(map(self._condition, parts)))]
        return self._selection.introductions.get(fact, [])

    # Cases

    def _cases(self, cases: Cases, path: str) -> Iterator[Step]:
        if sides := _with_one_empty(cases):
            (absurd, refutation), (fact, rest) = sides
            supposed = Step(
                "Suppose that:", (self._condition(absurd),), tuple(self.steps(refutation, path))
            )
            yield supposed
            yield Step("Hence:", (self._condition(fact),))
            yield from self.steps(rest, path)
            return
        for place, (conditions, branch) in enumerate(self._branches(cases), start=1):
            shown = tuple(map(self._condition, self._strongest(conditions, branch)))
            body = tuple(self.steps(branch, f"{path}{place}."))
            yield Step(f"Case {path}{place}:", shown, body or (Step("Nothing more is needed."),))

    def _branches(self, cases: Cases) -> Iterator[tuple[list[Fact], Proof]]:
        """The cases, where a split that follows at once on another is joined with it."""
        selection = self._selection
        for fact, branch in cases.branches:
            facts = (step.fact for step in branch.steps if isinstance(step, Have | Suppose))
            has_lines = any(
                f in selection.needed or selection.supposed.get(f) or f in selection.introductions
                for f in facts
            )
            if (
                isinstance(branch.ending, Cases)
                and not has_lines
                and not _with_one_empty(branch.ending)
            ):
                yield from (([fact, *more], end) for more, end in self._branches(branch.ending))
            else:
                yield [fact], branch

    def _strongest(self, conditions: list[Fact], branch: Proof) -> list[Fact]:
        """Of y ≤ 0 and then y < 0, the first is left out unless a line refers to it."""
        gap = self._notation.gap
        strict = {gap(fact.says) for fact in conditions if fact.says.op == "<"}
        cited = {each for fact in self._lines_in(branch) for each in self._reasons.cited(fact)}
        return [
            f for f in conditions if f.says.op == "<" or f in cited or gap(f.says) not in strict
        ]

    def _lines_in(self, proof: Proof) -> Iterator[Fact]:
        for step in proof.steps:
            if isinstance(step, Have) and step.fact in self._selection.needed:
                yield step.fact
                yield from self._lines_in(step.reason) if isinstance(step.reason, Proof) else ()
        for _, branch in proof.ending.branches if isinstance(proof.ending, Cases) else ():
            yield from self._lines_in(branch)

    def _condition(self, fact: Fact) -> Formula:
        return self._numbering.labelled(fact, self._notation.proposition(fact.says))

    # Lines

    def _deduction(self, fact: Fact) -> _Line:
        reasons, notation = self._reasons, self._notation
        source = reasons.origin(fact)
        lemma: str | None = _LEMMAS.get(str(reasons.rule(source)), "")
        if source.says.op in _PROPERTIES:
            operator = to_text(notation.operator(*source.says.args))
            lemma = f"the {_PROPERTIES[source.says.op]} of {operator}"
        elif points.is_graph_point(source.says) and source.says in reasons.silent:
            lemma = _DEFINITIONS.get(
                notation.operator(source.says.args[0]).head, "the definition of the operator"
            )
        elif reasons.is_expansion(fact):
            lemma = None
        if fact.says is ABSURD:
            return _Line((), _IMPOSSIBLE, "", frozenset(reasons.cited(fact)))
        if (named := self._selection.values.get(fact)) is not None:
            node = fact.says.args[1]
            is_plain = node.is_vector or reasons.rule(fact) != "evaluation"
            value = notation.as_written(node) if is_plain else notation.written(notation.expr(node))
            shown = formula(nodes.condition("eq", notation.term(named), value))
        else:
            shown = notation.proposition(fact.says)
        return _Line(
            (self._result(fact, shown),), self._lead(fact), lemma, frozenset(reasons.cited(fact))
        )

    def _identity(self, fact: Fact) -> _Line:
        notation, found = self._notation, self._reasons.sum(fact)
        lower, upper = fact.says.args
        if ZERO in (lower, upper) or to_text(notation.term(lower)).startswith("-"):
            gap = notation.written(notation.gap(fact.says))
        else:
            gap = notation.term(upper) - notation.term(lower)
        chain = formula(gap if found.multiplier == 1 else notation.written(found.multiplier) * gap)
        terms = [notation.written(term) for term in found.terms]
        right = _added(terms) if terms else _NOUGHT
        if found.multiplier == 1 and terms and sympy.Add(*found.terms) == notation.gap(fact.says):
            chain = right
        elif chain.text != right.text:
            chain = joined(chain, " = ", " = ", right)
        if fact.says.op == "<":
            chain = joined(chain, " > ", " > ", _NOUGHT)
        elif terms:
            chain = joined(chain, " >= ", r" \ge ", _NOUGHT)
        formulas: tuple[Formula, ...] = (chain,)
        if found.multiplier != 1 and lower is not upper:
            formulas += (notation.proposition(fact.says),)
        formulas = *formulas[:-1], self._result(fact, formulas[-1])
        lead = _IMPOSSIBLE if fact.says is ABSURD else self._lead(fact)
        return _Line(formulas, lead, None, frozenset(found.equations), frozenset(found.signs))

    def _lead(self, fact: Fact) -> str:
        return self._selection.purposes.get(fact, Purpose.CLAIM).value

    def _result(self, fact: Fact, shown: Formula) -> Formula:
        return self._numbering.labelled(fact, shown) if fact in self._selection.cited else shown

    def _worded(self, lines: list[_Line]) -> Iterator[Step]:
        """The lines held so far, which are then forgotten."""
        for formulas, lead, lemma, facts, signs in lines:
            labels = self._numbering.labels(facts)
            if lemma is not None:
                words = f"By {listed([lemma, *labels] if lemma else labels) or 'definition'}"
            else:
                words = f"Expand, using {listed(labels)}" if labels else "Expand"
            if signs:
                words += f". No term is negative, by {listed(self._numbering.labels(signs))}"
            yield Step(f"{lead}{words}{':' if formulas else '.'}", formulas)
        lines.clear()


def _append(lines: list[_Line], line: _Line) -> None:
    """Lines in a row share their words if they have the same reason, or the same purpose."""
    last = lines[-1] if lines else None
    if last is not None and (last.lead, last.lemma) == (line.lead, line.lemma):
        is_chained = any(shown.text.startswith("(") for shown in last.formulas)
        if last[3:] == line[3:] or (line.lead and not is_chained):
            line = _Line(
                last.formulas + line.formulas,
                line.lead,
                line.lemma,
                last.facts | line.facts,
                last.signs | line.signs,
            )
            lines.pop()
    lines.append(line)


def _with_one_empty(cases: Cases) -> list[tuple[Fact, Proof]] | None:
    """The two cases with an impossible one first, if there is one."""
    sides = sorted(cases.branches, key=lambda side: not isinstance(side[1].ending, Empty))
    return sides if isinstance(sides[0][1].ending, Empty) else None


def _breakable(term: Term) -> Term:
    """A long fraction as a product, which can go over several lines."""
    if term.head != "div" or len(to_text(term.args[0])) < _LONGEST_NUMERATOR:
        return term
    return 1 / term.args[1] * term.args[0]


def _added(terms: Iterable[Term]) -> Formula:
    """A sum in which each term can still be told from the next."""
    terms = list(terms)
    shown = [Formula(to_text(term), to_latex(_breakable(term))) for term in terms]
    for place, term in enumerate(terms):
        if len(terms) > 1 and term.head in ("add", "sub", "neg"):
            shown[place] = Formula(f"({shown[place].text})", f"({shown[place].latex})")
    return reduce(lambda left, right: joined(left, " + ", " + ", right), shown)
