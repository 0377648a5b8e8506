"""The error that points into a LaTeX source."""

from numerics.errors import InputError
from verify.latex.limits import MAX_CHARACTERS, MAX_NESTING

Span = tuple[int, int]


class LatexError(InputError):
    """A fault in a formula, at a stretch of the user's own text."""

    def __init__(self, cause: str, span: Span) -> None:
        super().__init__(cause)
        self.span = span


def too_deep(span: Span) -> LatexError:
    return LatexError(f"this is nested beyond the limit of {MAX_NESTING}", span)


def too_long(span: Span) -> LatexError:
    return LatexError(f"the expression is over the limit of {MAX_CHARACTERS} characters", span)


def covering(*spans: Span) -> Span:
    return min(start for start, _ in spans), max(end for _, end in spans)
