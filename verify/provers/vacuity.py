"""Show that no value meets a claim's assumptions."""

from verify.algebra.signs import POSITIVE
from verify.language.claim import Claim
from verify.language.terms import Sort, name
from verify.provers.discharge import QUICK
from verify.provers.obligations import Obligation, impossible
from verify.provers.plans import Part, Plan, spaces


def is_vacuous(claim: Claim) -> bool:
    parts = (Part("", claim, dim, _contradiction) for dim in spaces(claim))
    return any(Plan("", [part]).attempt(QUICK) for part in parts)


def _contradiction(obligation: Obligation) -> None:
    """Give each operator two distinct graph points, so that its properties can clash."""
    setting = obligation.setting
    if setting.graphs:
        apart = setting.space.unknown(name("z", Sort.VECTOR))
        setting.case.assume(setting.space.inner(apart, apart).expr, POSITIVE)
        for graph in setting.graphs.values():
            graph.resolvent(setting.evaluator.zero, 1)
            graph.resolvent(apart, 1)
    obligation.goals.append(impossible("the assumptions can be met"))
