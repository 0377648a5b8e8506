"""Have Coq check a ledger's own theorems."""

import textwrap
import time
from pathlib import Path

from verify.audit.ledger import CoqTheorem
from verify.formal import coq
from verify.formal.prelude import prelude
from verify.formal.proving import checking, withdraw
from verify.formal.source import SIGNATURE
from verify.isolation import Limits, Task
from verify.outcome import Outcome, Verdict


def meanings(theorem: CoqTheorem) -> str:
    """All the text that gives a theorem's statement its meaning."""
    return "\n".join([prelude(["operators"]), theorem.definitions])


def source(theorem: CoqTheorem) -> str:
    """One file. The statement is read before the proofs too, so they cannot change its meaning."""
    statement = textwrap.indent(theorem.statement, "  ")
    return "\n".join(
        [
            f"{SIGNATURE} The theorem `claim` follows the definitions and proofs. *)",
            prelude(["operators", "space_lemmas"]),
            theorem.definitions,
            f"Definition as_stated : Prop :=\n{statement}.\n",
            theorem.proofs,
            f"Theorem claim :\n{statement}.",
            f"Proof. exact {theorem.name}. Qed.\n",
            "Definition means_the_same : as_stated := claim.\n",
        ]
    )


def replaying(theorem: CoqTheorem, path: Path, limits: Limits) -> Task[Outcome]:
    """Proved, once Coq has accepted the file. Without Coq it is written unchecked."""
    withdraw(path)
    started, names = time.monotonic(), ["claim", "means_the_same", *(theorem.instance or ())[:1]]
    accepted, reason = yield from checking(source(theorem), names, path, limits)
    return Outcome(
        name=theorem.name,
        verdict=Verdict.PROVED if accepted else Verdict.UNDECIDED,
        method="Coq" if coq.is_installed() else "none",
        seconds=time.monotonic() - started,
        formal=accepted,
        formal_reason=reason,
    )
