"""The web page and the notebook's display, in a real browser."""

import pytest

import verify
from verify.language.printing import formula
from verify.outcome import Formula, Outcome, Step, Verdict
from verify.reports.page import Entry, claims_page

HOSTILE = r'"></title><script>document.title = 1</script><img src=x> {{ 7*7 }} $\href{x}{y}$'
CLAIM = verify.claim(
    name=HOSTILE,
    dim="any",
    scalars=["alpha", "beta"],
    skew=["S"],
    operator="alpha*Id + beta*S",
    resolvent="cases(norm(x)^2 <= alpha, x/2, (" + " + ".join(["beta*S(x)"] * 30) + ")/norm(x))",
)
PROOF = (Step("By cases.", (formula(CLAIM.resolvent),)),)
PROVED = Outcome(name="w" * 200, verdict=Verdict.PROVED, method="Z3", explanation=PROOF)
REFUTED = Outcome(
    name=HOSTILE,
    verdict=Verdict.REFUTED,
    method=HOSTILE,
    counterexample={HOSTILE: "1" * 200},
    reason=HOSTILE,
    derived=Formula(HOSTILE, r"\href{javascript:1}{x} \style{color:red}{y} \text{<img src=x>}"),
)
PAGE = claims_page([HOSTILE], [Entry(outcome, CLAIM.describe()) for outcome in (PROVED, REFUTED)])


@pytest.mark.parametrize("width", [1280, 360])
def test_errors_come_first_proofs_unfold_and_nothing_overflows(open_page, width):
    page = open_page(PAGE, width)
    assert page.locator("h2").all_inner_texts() == ["Refuted", "Proved"]
    assert page.locator(".refuted .values").is_visible()
    proof = page.locator(".proof mfrac").first
    assert not proof.is_visible()
    page.click(".entry.proved > summary")
    page.click(".proof > summary")
    above, below = (part.bounding_box() for part in proof.locator("> *").all())
    assert above["y"] + above["height"] <= below["y"]  # typeset as a fraction
    assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize(
    "html", [PAGE, REFUTED._repr_html_(), CLAIM._repr_html_()], ids=["page", "outcome", "claim"]
)
def test_the_text_of_a_user_stays_text(open_page, html):
    page = open_page(html)
    assert HOSTILE in page.inner_text("body")
    assert page.locator("script, img, math [href], math [style]").count() == 0
    assert page.locator("math").count() > 0
