"""A counterexample in words: the values, what the formula gives there, and why that is wrong."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from numerics.arithmetic import Coordinates, Vector
from verify.language import nodes
from verify.language.claim import ARGUMENT
from verify.language.printing import formula, to_text
from verify.language.terms import Sort, Term, defined, number, substitute, subterms
from verify.outcome import Outcome, Step, Verdict
from verify.provers.letters import relettered
from verify.refutation.instances import Instance, Slot
from verify.refutation.judge import FalseStatement, Fault, NotMinimal, NoValue, OutsideDomain, Trial
from verify.semantics.errors import Undefined, Unsupported
from verify.semantics.exact import Irrational, Number, approximation, enclosure
from verify.semantics.inclusion import image
from verify.semantics.pointwise import conjuncts
from verify.semantics.scope import Choice

_SHOWN_DIGITS = 8
_UNSEEN = Fraction(1, 10**_SHOWN_DIGITS)
_ABOUT = "about "


def refuted(trial: Trial, fault: Fault) -> Outcome:
    instance = trial.instance
    original, values = instance.original, trial.evaluator.values
    unknowns = {s: _term(trial.point[Slot(s)]) for s in instance.claim.scalars}
    counterexample = {s: _term(values[s]) for s in (*original.scalars, *original.all_vectors)}
    for spelling, family in instance.operators.items():
        counterexample[spelling] = _tidied(substitute(family, unknowns))
    reason = relettered(original, _reason(trial, fault)).replace(f"= {_ABOUT}", "≈ ")
    if isinstance(fault, FalseStatement) and (needed := _restated(instance, fault.part)):
        reason = f"the statement needs {to_text(needed)}, but {reason}"
    if original.dim is None:
        reason = f"In dimension {instance.dim}, {reason}"
    shown = _shown(fault)
    return Outcome(
        name=original.name,
        verdict=Verdict.REFUTED,
        method="a counterexample, substituted back exactly",
        counterexample={spelling: to_text(term) for spelling, term in counterexample.items()},
        reason=reason[0].upper() + reason[1:],
        explanation=(Step(shown[0], (formula(shown[1]),)),) if shown else (),
    )


def _reason(trial: Trial, fault: Fault) -> str:
    if isinstance(fault, NoValue):
        return f"the formula is undefined there: {fault.error}."
    if isinstance(fault, FalseStatement):
        return _sides(trial, fault.part)
    gives = f"the formula gives u = {_text(fault.u)}"
    if isinstance(fault, OutsideDomain):
        return f"{gives}, where the function is +∞: {fault.error}."
    if isinstance(fault, NotMinimal):
        level, lower = trial.objective(fault.u), trial.objective(fault.competitor)
        step = fault.competitor - fault.u
        place = f"At u = {_text(fault.competitor)}"
        if all(abs(approximation(entry)) < _UNSEEN for entry in step):
            place = f"After a step of {_text(step)} from there"
        return (
            f"{gives}, where f(u) + ‖u − x‖²/2 is {_text(level)}."
            f" {place} it is lower by {_text(level - lower)}."
        )
    return f"{gives}, {_missed_graph(trial, fault.u)}."


def _restated(instance: Instance, part: Term) -> Term | None:
    """The failing part in the claim's own names, if it is a definition that no user wrote."""
    if not any(isinstance(term.value, Choice) for term in subterms(part)):
        return None
    assert instance.claim.statement is not None and instance.original.statement is not None
    pairs = zip(
        conjuncts(instance.claim.statement), conjuncts(instance.original.statement), strict=True
    )
    return dict(pairs)[part]


def _shown(fault: Fault) -> tuple[str, Term] | None:
    if isinstance(fault, NoValue) and not _has_unknowns(fault.error.term):
        return "The part without a value:", fault.error.term
    return None


def _has_unknowns(term: Term) -> bool:
    return any(part.head == "name" and " " in part.value for part in subterms(term))


def _sides(trial: Trial, part: Term) -> str:
    if part.head == "on_graph":
        return _sides(trial, part.args[0])
    if part.head in ("or", "not") or defined(part.args[0]).sort is Sort.OPERATOR:
        return "the statement is false there."
    left, right = map(trial.evaluator.value, part.args)
    sides = f"the left side is {_text(left)} and the right side is {_text(right)}"
    if _text(left) == _text(right) and part.head in ("eq", "le", "ge"):
        return f"{sides}; they differ by {_text(left - right)}."
    return f"{sides}."


def _missed_graph(trial: Trial, u: Vector) -> str:
    operator, needed = trial.instance.claim.operator, trial.evaluator.values[ARGUMENT] - u
    assert operator is not None
    with suppress(Undefined, Unsupported):
        cone = image(trial.evaluator, operator, u)
        if cone is None:
            return "which is outside the operator's domain"
        spans = "".join(
            f" plus {'any' if ray.both_ways else 'a nonnegative'} multiple of "
            + _text(ray.direction)
            for ray in cone.generators
        )
        return f"so x − u = {_text(needed)}, but the operator at u is {_text(cone.apex)}{spans}"
    return f"and x − u = {_text(needed)} is not in the operator's value at u"


def _text(value: Number | Vector) -> str:
    """Exact where that is short, and otherwise some correct digits."""
    if isinstance(value, Coordinates):
        entries = ", ".join(map(_text, value))
        about = _ABOUT if _ABOUT in entries else ""
        return entries if len(value) == 1 else f"{about}[{entries.replace(_ABOUT, '')}]"
    if isinstance(value, Irrational):
        with suppress(Unsupported):
            nearest = approximation(value).limit_denominator(1000)
            value = nearest if value == nearest else value
    if (
        isinstance(value, Fraction)
        and value.numerator.bit_length() + value.denominator.bit_length() < 60
    ):
        return str(value)
    return _ABOUT + enclosure(value).str(_SHOWN_DIGITS, radius=False)


def _term(value: Number | Vector) -> Term:
    if isinstance(value, Coordinates):
        return nodes.vector("vector", *map(_term, value))
    if isinstance(value, Irrational):
        return nodes.scalar(value.head, *map(_term, value.args))
    return number(value)


def _tidied(term: Term) -> Term:
    """Drop the zeros and ones that substitution leaves in an operator."""
    args = tuple(map(_tidied, term.args))
    match term.head, args:
        case "neg", [Term(head="number", value=value)]:
            return number(-value)
        case "mul", [Term(head="number", value=1), operator]:
            return operator
        case "add", [first, second] if _is_zero(first) or _is_zero(second):
            return second if _is_zero(first) else first
    return replace(term, args=args)


def _is_zero(term: Term) -> bool:
    if term.head in ("constant", "vector", "matrix"):
        return all(map(_is_zero, term.args))
    return (
        _is_zero(term.args[0]) if term.head == "mul" else term.head == "number" and term.value == 0
    )
