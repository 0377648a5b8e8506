"""Find a ledger: among the installed ones, or in a folder."""

from importlib.metadata import entry_points
from pathlib import Path

from numerics.errors import InputError
from numerics.reading.keys import quoted
from verify.audit.ledger import Ledger
from verify.audit.reading import read_ledger

GROUP = "resolvent.ledgers"


def find_ledger(name: str | None = None) -> Ledger:
    """The ledger of that entry point or folder; by default the one that comes with Resolvent."""
    installed = entry_points(group=GROUP)
    for entry in installed:
        if entry.name == name or (name is None and entry.dist and entry.dist.name == "resolvent"):
            ledger = entry.load()()
            if not isinstance(ledger, Ledger):
                raise InputError(f"{entry.value}: expected a function that returns a ledger")
            return ledger
    if name is None:
        raise InputError("the paper's ledger is not registered; install Resolvent again")
    if Path(name).is_dir():
        return read_ledger(name)
    known = ", ".join(sorted(installed.names)) or "none"
    raise InputError(f"{quoted(name)} is neither a folder nor an installed ledger ({known})")
