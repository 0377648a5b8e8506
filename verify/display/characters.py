"""Keep a user's text from steering whatever displays it."""


def printable(text: str) -> str:
    """The text on one line, with control and direction characters spelt out as escapes."""
    return "".join(map(_shown, text))


def _shown(character: str) -> str:
    if character.isprintable():
        return character
    return " " if character.isspace() else character.encode("unicode_escape").decode()
