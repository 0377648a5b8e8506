"""A formula as the user gave it, to its arranged atoms."""

import re
from collections.abc import Container

from verify.latex.errors import LatexError, too_long
from verify.latex.limits import MAX_CHARACTERS
from verify.latex.tex import commands
from verify.latex.tex.arrangement import arranged
from verify.latex.tex.atoms import Atoms, unpunctuated
from verify.latex.tex.macros import Preamble, expanded
from verify.latex.tex.scanner import Scanner
from verify.latex.tex.tokens import tokens_of

# In double quotes, TOML and Python turn a backslash and one of these letters into a character.
_ESCAPES = {"\a": "a", "\b": "b", "\f": "f", "\v": "v", "\t": "t", "\n": "n", "\r": "r"}
_ESCAPED = re.compile(f"([{''.join(_ESCAPES)}])([A-Za-z]*)")


def typeset(source: str, preamble: Preamble | None, names: Container[str] = ()) -> Atoms:
    """The atoms of a formula, without its closing punctuation. `names` are the declared ones."""
    if len(source) > MAX_CHARACTERS:
        raise too_long((0, len(source)))
    macros = preamble.macros if preamble else {}
    _refuse_lost_backslash(source, macros, names)
    atoms = unpunctuated(arranged(Scanner(preamble).text(expanded(tokens_of(source), macros))))
    if not atoms:
        raise LatexError("the expression is empty", (0, len(source)))
    return atoms


def _refuse_lost_backslash(source: str, macros: Container[str], names: Container[str]) -> None:
    for found in _ESCAPED.finditer(source):
        character, letters = found.groups()
        command = f"\\{_ESCAPES[character]}{letters}"
        if character in "\t\n\r":
            # A line may well start with u or e, in a text whose other backslashes survived.
            harmless = len(letters) < 2 and "\\" in source and command[1:] not in names
            if harmless or not letters or not (commands.is_standard(command) or command in macros):
                continue
        raise LatexError(
            f"this was '{command}' until double quotes took its backslash for an escape; "
            "write LaTeX in 'single quotes' in TOML, and as r'...' in Python",
            found.span(),
        )
