"""A proof in words and formulas."""

from collections.abc import Iterator, Sequence

from verify.estimation.proving import Lemma
from verify.estimation.writing import Writer
from verify.language import nodes
from verify.language.printing import formula, to_text
from verify.language.terms import Sort, Term, name, number
from verify.outcome import Formula, Step
from verify.semidefinite.coefficients import ONE, Coefficient
from verify.semidefinite.forms import Form, Vector, inner, square
from verify.semidefinite.problem import (
    ASSUMPTION,
    CASE,
    DEFINITION,
    DENIAL,
    Certificate,
    Fact,
    Kind,
    Origin,
    Problem,
    Proof,
    Relation,
)
from verify.semidefinite.search.samples import conditions

_HEADS = {Relation.NONNEGATIVE: "ge", Relation.POSITIVE: "gt", Relation.ZERO: "eq"}
_COMPARISONS = {">=": "ge", ">": "gt", "<=": "le", "<": "lt", "==": "eq", "!=": "ne"}
_ROLES = {
    ASSUMPTION: "assumed",
    DENIAL: "the claim denied",
    DEFINITION: "by definition",
    CASE: "in this case",
}
_MOST_TERMS = 60
_LONGEST_WEIGHT = 4000  # characters; Python refuses to print much longer integers


def explain(lemmas: Sequence[Lemma]) -> tuple[Step, ...]:
    if len(lemmas) == 1:
        return _lemma(lemmas[0])
    return tuple(Step(f"{lemma.title}.", steps=_lemma(lemma)) for lemma in lemmas)


def _lemma(lemma: Lemma) -> tuple[Step, ...]:
    if not lemma.proofs:
        return (Step("It holds by the signs of the parameters alone."),)
    if len(lemma.proofs) == 1:
        return tuple(_proof(lemma.proofs[0]))
    return tuple(
        Step(f"Case {count}.", tuple(_region(proof.problem)), tuple(_proof(proof)))
        for count, proof in enumerate(lemma.proofs, start=1)
    )


def _region(problem: Problem) -> Iterator[Formula]:
    writer = Writer(problem)
    for value, relation in conditions(problem):
        if relation != "==" or not any(parameter.square for parameter in problem.parameters):
            yield formula(
                nodes.condition(_COMPARISONS[relation], writer.coefficient(value), number(0))
            )


def _proof(proof: Proof) -> Iterator[Step]:
    problem, writer = proof.problem, Writer(proof.problem)
    if rows := tuple(_graph_points(problem, writer)):
        yield Step("The claim meets these points of the graphs:", rows)
    if any(row.is_limit for table in problem.tables for row in table.rows):
        yield Step("Where a subgradient need not exist, take ε-subgradients and let ε → 0.")
    for certificate in proof.certificates:
        where = f"Where {certificate.condition}, suppose" if proof.certificates[1:] else "Suppose"
        opening = f"{where} that the claim fails"
        yield from _certificate(certificate, problem, writer, opening)


def _graph_points(problem: Problem, writer: Writer) -> Iterator[Formula]:
    for table in problem.tables:
        operator = name(table.name, Sort.OPERATOR)
        if table.kind in (Kind.FUNCTION, Kind.SET):
            head, sort = (
                ("grad", Sort.FUNCTION)
                if table.kind is Kind.FUNCTION
                else ("normal_cone", Sort.SET)
            )
            operator = nodes.operator(head, name(table.name, sort))
        head = "eq" if table.kind in (Kind.MAP, Kind.LINEAR, Kind.SKEW) else "member"
        sides = (operator, table.rows), (nodes.operator("adjoint", operator), table.adjoint_rows)
        for applied, rows in sides:
            for row in rows:
                image = nodes.vector("apply", applied, writer.vector(row.point))
                yield formula(nodes.condition(head, writer.spelt_out(row.image), image))


def _certificate(
    certificate: Certificate,
    problem: Problem,
    writer: Writer,
    opening: str,
    null: Vector | None = None,
) -> Iterator[Step]:
    """With `null`, the proof that this vector is zero."""
    used = [(weight, problem.facts[index]) for index, weight in certificate.multipliers.items()]
    for weight, index, at in certificate.instances:
        bound = problem.bounds[index]
        used.append((weight, Fact(bound.at(at), Relation.NONNEGATIVE, bound.origin)))
    if null is not None:
        used.append((ONE, Fact(square(null), Relation.POSITIVE, Origin(CASE))))
    for vector, partner, proof in certificate.null_terms:
        equation = nodes.condition("eq", writer.spelt_out(vector), nodes.vector("zero"))
        steps = _certificate(proof, problem, writer, "Suppose not", vector)
        yield Step("This vector vanishes:", (formula(equation),), tuple(steps))
        used.append((ONE, Fact(inner(vector, partner), Relation.ZERO, Origin("it vanishes"))))
    longest = max(len(repr(weight)) for weight in certificate.coefficients())
    if len(used) + len(certificate.squares) > _MOST_TERMS or longest > _LONGEST_WEIGHT:
        yield Step(
            f"{opening}. A combination of that with {len(used) - 1} "
            f"interpolation inequalities and {len(certificate.squares)} squares, with weights "
            "that were checked exactly, is then both positive and zero."
        )
        return
    terms = tuple(_weighted(weight, fact, writer) for weight, fact in used)
    yield Step(f"{opening}, and add these, each with its weight:", steps=terms)
    rest = Form(constant=certificate.constant)
    for weight, vector in certificate.squares:
        rest += square(vector) * weight
    total = (formula(writer.form(rest * -ONE)),)
    yield Step("The sum must be positive, but it is identically", total)


def _weighted(weight: Coefficient, fact: Fact, writer: Writer) -> Step:
    origin = fact.origin
    source = _ROLES.get(origin.rule) or origin.rule
    if origin.subject and origin.subject not in source.replace("(", " ").replace(",", " ").split():
        source = f"{origin.subject}: {source}"
    relation: Term = nodes.condition(_HEADS[fact.relation], writer.form(fact.form), number(0))
    return Step(f"{to_text(writer.coefficient(weight))} times ({source})", (formula(relation),))
