"""An enclosure of the best constant, as it is reported."""

from collections.abc import Iterator
from dataclasses import replace

from verify.enclosure import Rate
from verify.estimation import deciding
from verify.estimation.enclosing import Enclosure, enclose
from verify.estimation.explanation import explain
from verify.estimation.proving import Stuck
from verify.estimation.tabulation import Tabulation
from verify.language.claim import Claim
from verify.outcome import Step, Verdict
from verify.semantics.errors import Unsupported

_METHOD = "performance estimation"


def best_constant(claim: Claim) -> Rate:
    assert claim.constant is not None
    blank = Rate(name=claim.name, verdict=Verdict.UNDECIDED, method="none", constant=claim.constant)
    try:
        if claim.obstacle:
            raise Unsupported(claim.obstacle)
        found = enclose(claim)
    except (Stuck, Unsupported) as obstacle:
        if deciding.is_vacuous(claim):
            reason = "No value meets the assumptions."
            return replace(blank, verdict=Verdict.VACUOUS, method=_METHOD, reason=reason)
        return replace(blank, reason=f"No constant was proved, and none refuted: {obstacle}.")
    worst = found.worst and Tabulation(found.worst)
    rate = replace(blank, method=_METHOD, worst_case=tuple(worst.visits()) if worst else ())
    if worst and found.lower is None:
        values = {word: text for word, text in worst.values().items() if word != claim.constant}
        reason, steps = f"No {claim.constant} will do.", tuple(worst.steps())
        return replace(
            rate, verdict=Verdict.REFUTED, counterexample=values, reason=reason, explanation=steps
        )
    return replace(
        rate,
        verdict=Verdict.UNDECIDED if found.upper is None else Verdict.PROVED,
        lower=found.lower,
        upper=found.upper,
        reason=_caveat(found),
        explanation=tuple(_steps(claim.constant, found)),
    )


def _caveat(found: Enclosure) -> str:
    if found.upper is None:
        return "No constant was proved; there may be none."
    if found.lower is None:
        return "No example was found that refutes all smaller constants."
    if found.worst is None:
        return f"The assumptions allow no constant below {found.lower}."
    if found.worst.question.narrowing is not None and found.lower != found.upper:
        return (
            "No theorem extends a table to an operator with this mix of properties, so the lower "
            "bound comes from a narrower class that has one."
        )
    return ""


def _steps(constant: str, found: Enclosure) -> Iterator[Step]:
    if found.argument is not None:
        yield Step(f"It holds at {constant} = {found.upper}.", steps=explain(found.argument.lemmas))
    if found.worst is not None:
        worst = Tabulation(found.worst)
        yield Step(
            f"It fails for every {constant} below {found.lower}.",
            steps=(*worst.summary(constant), *worst.steps()),
        )
