"""Claims as the TOML that `check` reads."""

from collections.abc import Sequence
from typing import Any

from verify.derivation.output.naming import unambiguous
from verify.language.claim import Claim, formulas
from verify.language.printing import to_text
from verify.language.registry import DECLARATIONS

_WIDTH = 100


def table(claim: Claim) -> dict[str, Any]:
    """The keys of a claim, as `verify.claim` takes them."""
    claim = unambiguous(claim)
    lists = {
        **{key: list(getattr(claim, key)) for key in DECLARATIONS},
        "let": [f"{let.value} = {to_text(let.args[0])}" for let in claim.definitions],
        "assume": [to_text(assumption) for assumption in claim.assumptions],
    }
    return {
        "name": claim.name,
        "dim": claim.dim or "any",
        **{key: entries for key, entries in lists.items() if entries},
        **{key: to_text(term) for key, term in formulas(claim).items()},
    }


def claim_file(claims: Sequence[Claim]) -> str:
    tables = ([_line(*item) for item in table(claim).items()] for claim in claims)
    return "\n".join("[[claim]]\n" + "".join(lines) for lines in tables)


def _line(key: str, value: int | str | list[str]) -> str:
    if not isinstance(value, list):
        return f"{key} = {_quoted(value) if isinstance(value, str) else value}\n"
    line = f"{key} = [{', '.join(map(_quoted, value))}]\n"
    entries = "".join(f"  {_quoted(entry)},\n" for entry in value)
    return line if len(line) <= _WIDTH else f"{key} = [\n{entries}]\n"


def _quoted(text: str) -> str:
    """A basic string. Escapes keep control characters from a terminal that shows it."""
    text = text.encode(errors="replace").decode().replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(c if c.isprintable() else f"\\U{ord(c):08X}" for c in text) + '"'
