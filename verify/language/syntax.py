"""Text to a syntax tree, without yet knowing what is a number and what a vector."""

import re
from collections.abc import Container, Iterator
from functools import cache

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from numerics.reading.keys import quoted
from verify.language.errors import ExpressionError, Span
from verify.language.limits import MAX_CHARACTERS
from verify.language.spelling import plain
from verify.language.tokens import paired, span_of_token, spelt, with_root_indices

Node = Tree | Token

# In double quotes, TOML and Python read the start of these LaTeX commands as an escape.
_SWALLOWED_BACKSLASH = re.compile("(?:\t(?:au|heta|imes)|\r(?:ho|ight)|\frac|\beta|\alpha)\\b")
_IMPLICATION = "put the premise under 'assume'"
_LATEX = "LaTeX goes between dollars, and in single quotes: '$\\frac{x}{2}$'"
_ADVICE = {
    "{": f"group with round brackets; {_LATEX}",
    "}": "group with round brackets",
    "\\": _LATEX,
    "$": "an expression is LaTeX only as a whole, with a dollar as its first character",
    ".": "write 'abs(x)' without a module such as 'np.', and a product with '*'",
    "⇒": _IMPLICATION,
    "⟹": _IMPLICATION,
    "&": "write 'and'",
    "!": "write 'not', or '!=' for a difference",
    ";": "separate entries with commas, and write a matrix as '[[a, b], [c, d]]'",
    "'": "a name has only letters, digits and underscores",
    "_": "a name starts with a letter",
}


@cache
def _parser() -> Lark:
    return Lark.open_from_package(
        __package__, "grammar.lark", parser="lalr", lexer="basic", propagate_positions=True
    )


def _lexed(text: str) -> Iterator[Token]:
    """With the parser's own lexer, since `Lark.lex` builds a new one at each call."""
    return _parser().parse_interactive(text).lexer_thread.lex(None)


def parse(text: str, declared: Container[str], built_in: Container[str]) -> Node:
    """Parse an expression in which these names have a meaning."""
    if len(text) > MAX_CHARACTERS:
        raise ExpressionError(f"the expression is over the limit of {MAX_CHARACTERS} characters")
    if (command := _SWALLOWED_BACKSLASH.search(text)) and command[0][1:] not in declared:
        raise ExpressionError("this was a LaTeX command; " + _ADVICE["\\"], command.span())
    parser = _parser().parse_interactive()
    try:
        tokens = paired(with_root_indices(spelt(_lexed(text), declared, built_in)))
        if not tokens:
            raise ExpressionError("the expression is empty")
        for token in tokens:
            parser.feed_token(token)
        return parser.feed_eof(tokens[-1])
    except UnexpectedCharacters as error:
        raise _stray_character(text, error.pos_in_stream or 0) from None
    except UnexpectedToken as error:
        raise _stray_token(text, error.token) from None


def is_name(word: str) -> bool:
    try:
        tokens = [(token.type, token.value) for token in _lexed(word)]
    except UnexpectedCharacters:
        return False
    return tokens == [("NAME", word)] and plain(word).isidentifier()


def kind(node: Node) -> str:
    """The rule (lower case) or the terminal (upper case) that a node came from."""
    return node.type if isinstance(node, Token) else str(node.data)


def children(node: Node) -> list[Node]:
    return [] if isinstance(node, Token) else node.children


def span(first: Node, last: Node | None = None) -> Span:
    """The stretch of text from one node to another."""
    if last is not None:
        return span(first)[0], span(last)[1]
    if isinstance(first, Token):
        return span_of_token(first)
    return first.meta.start_pos, first.meta.end_pos


def sole_atom(node: Node) -> Node | None:
    """The name, number or bracket that an expression consists of, if that is all there is."""
    return children(node)[0] if kind(node) == "run" and len(children(node)) == 1 else None


def _stray_character(text: str, place: int) -> ExpressionError:
    character = text[place]
    shown = quoted(character) if character.isprintable() else f"U+{ord(character):04X}"
    advice = f"; {_ADVICE[character]}" if character in _ADVICE else ""
    return ExpressionError(f"{shown} has no meaning here{advice}", (place, place + 1))


def _stray_token(text: str, token: Token) -> ExpressionError:
    start, end = span(token)
    if token.type == "$END":
        return ExpressionError("the expression ends too early", (end, end + 1))
    cause = f"{quoted(text[start:end])} was not expected here"
    if token == "<" and "," in text[end:]:
        cause += "; write an inner product as 'inner(x, y)' or '⟨x, y⟩'"
    elif token == ">" and text[:start].endswith("="):
        cause += f"; write '>=' or, for an implication, {_IMPLICATION}"
    elif token == "," and re.search("[<>=≤≥≠]", text[end:]):
        cause += "; join conditions with 'and'"
    elif token == ",":
        cause += "; decimals take a point, and a vector is written '[a, b]'"
    return ExpressionError(cause, (start, end))
