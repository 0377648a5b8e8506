"""The name of a `let` that stands for a call, such as V(x, y) or x(3)."""

from verify.language.terms import Term


class Label(str):
    """The call as text, with its parts for typesetting."""

    name: str
    arguments: tuple[Term, ...]
