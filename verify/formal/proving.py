"""From a claim to a file that Coq has accepted."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeAlias

from numerics.atomic import check_output, write_text
from numerics.errors import InputError
from verify.formal import coq
from verify.formal.certificate import Certificate, NoCertificate
from verify.formal.script import script
from verify.formal.source import SIGNATURE, source
from verify.formal.statement.names import in_ascii
from verify.isolation import Limits, Stopped, Task, isolated, preload
from verify.language.claim import Claim

_LONGEST_STEM = 60

Written: TypeAlias = tuple[str | None, str]
"""The text of a claim's file, or the reason why there is none."""


class Formal(NamedTuple):
    """The file that Coq has accepted, or the reason why there is none."""

    path: Path | None
    reason: str = ""


class Folder:
    """A folder for proofs, made if need be. It gives each claim a file of its own."""

    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        self._stems: set[str] = set()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{path}: cannot be made a folder for proofs: {cause}") from error

    def file_for(self, title: str) -> Path:
        """Coq takes a file's name for that of a module, so it must be an identifier.

        A file that someone else wrote is left alone.
        """
        words = re.findall(r"[a-z0-9]+", " ".join(map(in_ascii, re.split(r"\W", title))).lower())
        wish = "_".join(words)[:_LONGEST_STEM]
        stem = wish = wish if wish[:1].isalpha() else f"claim_{wish}".rstrip("_")
        count = 1
        while stem in self._stems or _is_foreign(self.path / f"{stem}.v"):
            count += 1
            stem = f"{wish}_{count}"
        self._stems.add(stem)
        check_output(path := self.path / f"{stem}.v")
        return path


def formalising(
    claim: Claim, path: Path, limits: Limits, found: Written | None = None
) -> Task[Formal]:
    """Search for a proof, unless one was `found`, and have it checked. Each has the limits."""
    if found is None:
        preload(__name__, "verify.formal.search.tableau")
        try:
            found = yield from isolated(partial(written, claim), limits)
        except Stopped as stop:
            return Formal(None, f"the search for a certificate was stopped: {stop}")
    text, reason = found
    if text is None:
        return Formal(None, reason)
    return (yield from checking(text, ["claim"], path, limits))


def checking(text: str, theorems: Sequence[str], path: Path, limits: Limits) -> Task[Formal]:
    """Write a text to `path` unless Coq rejects it. Without Coq it is written unchecked."""
    objection = yield from coq.objecting(text, theorems, limits)
    if objection not in (None, coq.NOT_INSTALLED):
        return Formal(None, objection)
    write_text(path, text)
    if objection is None:
        return Formal(path)
    return Formal(None, f"{path} is written but unchecked: {objection}")


def withdraw(path: Path) -> None:
    """Remove a proof that an earlier run wrote, since the claim of that name may have changed."""
    if not _is_foreign(path):
        with suppress(OSError):
            path.unlink()


def _is_foreign(path: Path) -> bool:
    try:
        if not path.is_file():
            return path.exists()
        with path.open("rb") as file:
            return SIGNATURE.encode() not in file.readline(1000)
    except OSError:
        return True


def written(claim: Claim) -> Written:
    """Search for a claim's proof, with no limit on time."""
    from verify.formal.search.tableau import certificate_of

    try:
        return text_of(claim, certificate_of(claim)), ""
    except NoCertificate as refusal:
        return None, str(refusal)


def text_of(claim: Claim, certificate: Certificate) -> str:
    return source(claim.name, certificate.theorem, script(certificate.proof))
