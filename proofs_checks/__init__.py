"""The paper, statement by statement. The folder `ledger` has the statements and their claims."""

from pathlib import Path

import verify

FOLDER = Path(__file__).with_name("ledger")


def read_paper() -> verify.Ledger:
    """The ledger that `resolvent audit` checks."""
    from proofs_checks.figures import figures
    from proofs_checks.measures import MEASURES

    return verify.read_ledger(FOLDER, measures=MEASURES, figures=figures)
