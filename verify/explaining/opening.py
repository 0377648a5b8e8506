"""The start of a proof: its names, its assumptions and its aim, read from the theorem."""

from collections.abc import Iterator, Sequence
from functools import reduce

from verify.explaining import points
from verify.explaining.numbering import Numbering
from verify.explaining.reasons import Reasons
from verify.formal.certificate import Fact, NoCertificate
from verify.formal.search.notions import image
from verify.formal.search.tableau import certify
from verify.formal.statement.formula import (
    REAL,
    VECTOR,
    ZERO,
    Node,
    differs,
    for_all,
    nodes_in,
)
from verify.language import nodes
from verify.language.claim import ARGUMENT, Claim
from verify.language.printing import formula, to_text
from verify.language.terms import Sort, Term, name, subterms
from verify.outcome import Formula, Step

_DECLARED_PROPERTIES = ("monotone", "skew")


class Opening:
    """What the theorem has before its conclusion holds in every case, and so is said once."""

    def __init__(self, claim: Claim, theorem: Node, reasons: Reasons, numbering: Numbering) -> None:
        self._claim, self._reasons, self._numbering = claim, reasons, numbering
        self._notation = reasons.notation
        self._definitions: dict[Node, Node] = {}
        self._hypotheses: list[Node] = []
        self._goals: list[Node] = []
        while theorem.op in ("forall", "let", "->", "and"):
            first, *rest, inside = theorem.args
            has_more = any(node.op in ("let", "forall") for node in nodes_in(inside))
            if theorem.op == "and" and not has_more:
                break
            if theorem.op == "forall" and self._goals and claim.operator is not None:
                break  # the competitor in a normal cone
            self._definitions.update((first, value) for value in rest)
            self._hypotheses += [first] * (theorem.op == "->")
            self._goals += [first] * (theorem.op == "and")
            theorem = inside
        self._goals.append(theorem)
        self.is_about_formula = claim.resolvent is not None
        self.given: dict[Node, Fact] = {}
        self.steps = tuple(step for step in self._steps() if step.formulas or step.text[-1] != ":")

    def conjuncts(self, says: Node) -> list[Node]:
        """The parts of a proposition, with membership of a set spelt out."""
        head = self._definitions.get(says.args[0], says.args[0]) if says.op == "apply" else says
        if head.op == "fun":
            return self.conjuncts(image(head, *says.args[1:]))
        if says.op == "and":
            return [part for side in says.args for part in self.conjuncts(side)]
        return [says]

    def defines(self, fact: Fact) -> bool:
        return fact.says.op == "=" and self._definitions.get(fact.says.args[0]) is fact.says.args[1]

    def is_nonzero(self, factor: Node) -> bool:
        """Whether the assumptions on the parameters allow a division."""
        about_numbers = [s for s in self.given if all(n.type == REAL for n in _names(s))]
        stated = reduce(lambda rest, h: Node("->", h, rest), about_numbers, differs(factor, ZERO))
        try:
            certify(for_all(_names(stated), stated))
        except NoCertificate:
            return False
        return True

    def _steps(self) -> Iterator[Step]:
        yield Step("Write:", (*self._operators(), *self._points()))
        silent = self._reasons.silent
        silent.update(says for says in self._hypotheses if says.op in _DECLARED_PROPERTIES)
        supposed = [says for says in self._hypotheses if says not in silent]
        domain = [s for s in supposed if s.op == "apply" and s.args[0] in self._definitions]
        yield self._stated("Assume:", [says for says in supposed if says not in domain])
        yield Step("Put:", tuple(self._values()))
        if self._claim.function is not None:
            yield from self._minimiser(domain)
        elif self._claim.operator is not None:
            yield from self._inclusion(self._claim.operator)
        elif self._claim.statement is not None:
            yield Step("To show:", (formula(self._claim.statement),))
            yield Step("Written out:", tuple(self._written_out()))
        self._use_fixed_points()

    def _operators(self) -> Iterator[Formula]:
        for let in self._claim.definitions:
            if let.sort in (Sort.OPERATOR, Sort.SET):
                yield _equation(let, *let.args)

    def _points(self) -> Iterator[Formula]:
        """A point that the claim has a name for goes by that name."""
        notation, silent = self._notation, self._reasons.silent
        aliases = {v: n for n, v in self._definitions.items() if n in notation.declared}
        for says in filter(points.is_graph_point, self._hypotheses):
            point = says.args[2]
            if point in notation.declared:
                continue
            alias = aliases.get(point)
            yield from points.name_point(
                notation, says, notation.spellings[alias] if alias else None
            )
            silent.add(says)
            if alias is not None:
                points.write_out(notation, alias, notation.form(point))
                silent.add(Node("=", alias, point))

    def _values(self) -> Iterator[Formula]:
        for bound, value in self._definitions.items():
            says = Node("=", bound, value)
            if value.op != "fun" and says not in self._reasons.silent:
                self.given[says] = fact = Fact(says)
                shown = _equation(self._notation.term(bound), self._notation.as_written(value))
                yield self._numbering.labelled(fact, shown)

    def _stated(self, words: str, hypotheses: Sequence[Node]) -> Step:
        parts = dict.fromkeys(part for says in hypotheses for part in self.conjuncts(says))
        self.given.update((says, Fact(says)) for says in parts if says not in self.given)
        proposition, labelled = self._notation.proposition, self._numbering.labelled
        return Step(words, tuple(labelled(self.given[says], proposition(says)) for says in parts))

    def _minimiser(self, domain: Sequence[Node]) -> Iterator[Step]:
        term, goal = self._notation.term, self._goals[-1]
        value, distance = goal.args[1].args
        *argument, body = self._definitions[value.args[0]].args
        function = _equation(term(Node("apply", value.args[0], *argument)), term(body))
        objective = _equation(term(goal.args[1]), term(value) + term(distance))
        f = to_text(term(value.args[0]))
        u, y = (to_text(self._notation.point(side.args[0].args[1:])) for side in goal.args)
        yield Step(f"Where {f} is finite, write:" if domain else "Write:", (function, objective))
        yield self._stated(f"Let {y} be any point where {f} is finite:", domain)
        aim = f"To show: {f} is finite at {u}, and" if domain else f"To show, for every {y}:"
        yield Step(aim, (self._notation.proposition(goal),))

    def _inclusion(self, operator: Term) -> Iterator[Step]:
        notation = self._notation
        u = notation.point([bound for bound in self._definitions if bound not in notation.declared])
        step = name(ARGUMENT, Sort.VECTOR) - u
        holds = nodes.condition("member", step, nodes.vector("apply", operator, u))
        yield Step("To show:", (formula(holds),))
        if any(term.head == "normal_cone" for term in subterms(operator)):
            yield Step(
                f"For a normal cone, {to_text(u)} must lie in the set, and the rest of"
                f" {to_text(step)} must make no acute angle with a step to another point of it."
            )

    def _written_out(self) -> Iterator[Formula]:
        notation, seen = self._notation, set[Node]()
        pending = list(reversed(self._goals))
        while pending:
            if (node := pending.pop()) in seen:
                continue
            seen.add(node)
            if node.op in ("⊕", "⊖", "⊙") and node in notation.spellings:
                value = notation.combination(notation.form(node, unfold=True))
                yield _equation(notation.spellings[node], value)
            else:
                pending += reversed(node.args)

    def _use_fixed_points(self) -> None:
        """After J(A)(z) = z or A(z) = 0, the left side is not written again."""
        notation = self._notation
        for says, fact in self.given.items():
            if says.op != "=" or says.args[0].type != VECTOR or self.defines(fact):
                continue
            point, value = says.args
            is_new = point not in notation.declared and point not in notation.values
            if is_new and (value.op == "zero" or value in notation.declared):
                points.write_out(notation, point, notation.form(value))
                self._reasons.rewritten[point] = fact


def _equation(left: Term, right: Term) -> Formula:
    return formula(nodes.condition("eq", left, right))


def _names(root: Node) -> list[Node]:
    return [node for node in nodes_in(root) if node.op == "name"]
