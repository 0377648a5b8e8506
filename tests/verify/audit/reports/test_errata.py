from pathlib import Path

from proofs_checks import read_paper
from verify.audit.reports.errata import errata_markdown

OPEN_ALL = "document.querySelectorAll('details').forEach(item => item.open = true)"
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"


def test_the_errata_in_the_docs_are_current():
    """To renew them: resolvent audit --errata docs/errata.md"""
    page = Path(__file__).parents[4] / "docs" / "errata.md"
    assert page.read_text(encoding="utf-8") == errata_markdown(read_paper())
