"""Tokens to atoms: each command takes its arguments, and what is only typography is left out.

pylatexenc's parser is no help here. It takes text, in which no macro is expanded yet, and it gives
neither a script nor a sized bracket its argument.
"""

import re
from dataclasses import replace

from numerics.reading.keys import quoted, some
from verify.latex.errors import LatexError, Span, covering, too_deep
from verify.latex.limits import MAX_NESTING
from verify.latex.tex import commands
from verify.latex.tex.atoms import RELATIONS, Atom, Kind, extent, split
from verify.latex.tex.macros import Preamble
from verify.latex.tex.spelling import apart, joined
from verify.latex.tex.tokens import Stream, Token, spelling

_MATH_ENDS = {"$": "$", r"\(": r"\)", r"\[": r"\]"}
_WITH_COLUMNS = ("array", "alignat", "alignedat")
_CHARACTERS = "+-=<>/()[]|,;.:*"
_ANGLES = (r"\langle", r"\rangle", r"\mid")
_LENGTH = re.compile(r"[-+]?[\d.]+ ?(mu|pt|em|ex|mm|cm|in)")


class Scanner:
    """Reads tokens whose macros are expanded. The preamble serves only to explain a fault."""

    def __init__(self, preamble: Preamble | None) -> None:
        self._preamble = preamble
        self._depth = 0

    def text(self, tokens: list[Token], font: str = "rm") -> list[Atom]:
        """Words, with mathematics between dollars or in environments."""
        stream, atoms = Stream(tokens), []
        while stream:
            token = stream.popleft()
            if token.text in _MATH_ENDS:
                gap = Atom(Kind.GAP, "$", token.span)
                atoms += [gap, *apart(self.math(_formula(token, stream))), gap]
            elif token.text == "-" and stream.peek().isalpha():
                atoms.append(Atom(Kind.SYMBOL, "hyphen", token.span))
            elif token.text == "{":
                atoms += apart(self._nested(stream.until("}", token), token, font, as_text=True))
            else:
                atoms += self._item(token, stream, font)
        return joined(atoms, in_text=True)

    def math(self, tokens: list[Token], font: str = "") -> list[Atom]:
        stream, atoms = Stream(tokens), []
        while stream:
            token = stream.popleft()
            if token.text in commands.FONT_SWITCHES:
                font = commands.FONT_SWITCHES[token.text]
            else:
                atoms += self._item(token, stream, font)
        (numerator, *denominators), overs = split(joined(atoms), [r"\over"])
        if len(overs) > 1:
            raise LatexError("a second '\\over' reads two ways; write '\\frac'", overs[1].span)
        parts = tuple(map(tuple, (numerator, *denominators)))
        return [Atom(Kind.FRACTION, "", extent(atoms), parts)] if overs else numerator

    def _item(self, token: Token, stream: Stream, font: str) -> list[Atom]:
        text, span = commands.SYNONYMS.get(token.text, token.text), token.span
        if text.isascii() and text.isalnum():
            return [Atom(Kind.NUMBER if text.isdigit() else Kind.LETTER, text, span, font=font)]
        if text in commands.LETTERS or text in commands.WORDS:
            kind = Kind.LETTER if text in commands.LETTERS else Kind.WORD
            return [Atom(kind, text[1:], span, font=font)]
        if text in (*_CHARACTERS, r"\over", r"\not", r"\leftarrow") or text in commands.SYMBOLS:
            return [Atom(Kind.SYMBOL, text, span)]
        if text in commands.SIDED:
            symbol, side = commands.SIDED[text]
            return [Atom(Kind.SYMBOL, symbol, span, side=side)]
        if text == "'":
            return [Atom(Kind.SCRIPT, "^", span, ((Atom(Kind.SYMBOL, r"\prime", span),),))]
        spacing = _spacing(token, stream)
        return self._command(token, stream, font) if spacing is None else spacing

    def _command(self, token: Token, stream: Stream, font: str) -> list[Atom]:
        def built(kind: Kind, text: str, *parts: list[Atom]) -> list[Atom]:
            span = covering(token.span, *(atom.span for part in parts for atom in part))
            return [Atom(kind, text, span, tuple(map(tuple, parts)))]

        def argument(font: str = font) -> list[Atom]:
            return self._nested(stream.argument(token), token, font)

        match command := token.text:
            case "{":
                return built(Kind.GROUP, "", self._nested(stream.until("}", token), token, font))
            case "^" | "_":
                return built(Kind.SCRIPT, command, self._script(token, stream, font))
            case r"\sqrt":
                index = self._nested(stream.option(token) or [], token, font)
                return built(Kind.ROOT, "", argument(), index)
            case r"\begin":
                name, body, span = _environment(token, stream)
                return [Atom(Kind.ENVIRONMENT, name, span, (tuple(self._nested(body, token)),))]
            case r"\textcolor":
                stream.argument(token)
                return built(Kind.GROUP, "", argument())
            case _ if command in commands.FRACTIONS:
                return built(Kind.FRACTION, "", argument(), argument())
            case _ if command in commands.ACCENTS:
                return built(Kind.ACCENT, commands.ACCENTS[command], argument())
            case _ if command in commands.FONTS:
                stream.take("*")
                return built(Kind.GROUP, "", argument(commands.FONTS[command]))
            case _ if command in commands.TEXTS:
                words = stream.argument(token)
                return apart(self._nested(words, token, commands.TEXTS[command], as_text=True))
            case r"\ensuremath":
                return apart(argument(""))
            case _ if command in commands.WRAPPERS or command in commands.BRACES:
                group = built(Kind.GROUP, "", argument())
                if command in commands.BRACES and (stream.take("_") or stream.take("^")):
                    stream.argument(token)  # The brace's caption.
                return group
            case _ if command in commands.STACKS:
                stream.argument(token)  # A remark on the relation, such as (a) or def.
                base = argument()
                if len(base) != 1 or not base[0].is_one_of(*RELATIONS):
                    raise LatexError(f"'{command}' is only read on a relation", token.span)
                return base
            case _ if command in commands.SIZES:
                if command == r"\left" and stream.take(r"\lfloor"):  # It marks a loop's steps.
                    return [Atom(Kind.SYMBOL, r"\lfloor", token.span, side="open")]
                return _delimiter(token, argument())
        raise self._unknown(token)

    def _script(self, token: Token, stream: Stream, font: str) -> list[Atom]:
        """Without braces a script is one token, with the arguments that this takes."""
        if not stream.peek().startswith("\\"):
            return self._nested(stream.argument(token), token, font)
        self._descend(token)
        atoms = self._item(stream.argument(token)[0], stream, font)
        self._depth -= 1
        return atoms

    def _nested(
        self, tokens: list[Token], opening: Token, font: str = "", *, as_text: bool = False
    ) -> list[Atom]:
        self._descend(opening)
        atoms = self.text(tokens, font) if as_text else self.math(tokens, font)
        self._depth -= 1
        return atoms

    def _descend(self, opening: Token) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise too_deep(opening.span)

    def _unknown(self, token: Token) -> LatexError:
        text = token.text
        if text in commands.UNSUPPORTED:
            return LatexError(f"'{text}' is not read; {commands.UNSUPPORTED[text]}", token.span)
        if text in ("}", r"\end", r"\)", r"\]"):
            return LatexError(f"this '{text}' closes nothing", token.span)
        if not text[1:].isalpha() or commands.is_standard(text):
            shown = f"'{text}'" if text.isprintable() else quoted(text)
            return LatexError(f"{shown} has no meaning here", token.span)
        if self._preamble is None:
            advice = "the key 'preamble' names a TeX file that defines it"
        elif skipped := self._preamble.skipped:
            advice = f"the preamble inputs {some(skipped)}, which is no TeX file in its folder"
        else:
            advice = "the preamble does not define it"
        return LatexError(f"unknown macro '{text[:60]}'; {advice}", token.span)


def _spacing(token: Token, stream: Stream) -> list[Atom] | None:
    """What a command of layout leaves: a gap or nothing. None for any other command."""
    text = token.text
    if text in commands.INVISIBLE_WITH_ARGUMENT or text == r"\hspace":
        stream.take("*")
        stream.argument(token)
    elif text in commands.KERNS:
        _skip_length(token, stream)
    elif text == "\\\\" and stream and stream[0].text == "[":
        length = spelling(stream.option(token) or [])
        if not _LENGTH.fullmatch(length):
            raise LatexError("TeX takes a bracket after this line break for a length", token.span)
    if text in ("&", "\\\\"):
        return [Atom(Kind.GAP, text, token.span)]
    if text in commands.BREAKS or text in commands.SPACES:
        return [Atom(Kind.GAP, "quad" if text in commands.BREAKS else "space", token.span)]
    if text == " " or text in commands.UNSEEN:
        return [Atom(Kind.GAP, "", token.span)]
    return None


def _skip_length(command: Token, stream: Stream) -> None:
    length = ""
    while not _LENGTH.fullmatch(length):
        if not stream or len(length) > 12:
            raise LatexError(f"expected a length after '{command.text}'", command.span)
        length += stream.popleft().text


def _delimiter(size: Token, atoms: list[Atom]) -> list[Atom]:
    if len(atoms) != 1 or not atoms[0].is_one_of(*"()[]|<>./", r"\|", r"\{", r"\}", *_ANGLES):
        raise LatexError(f"expected a bracket after '{size.text}'", size.span)
    (atom,), side = atoms, commands.SIZES[size.text]
    text = {"<": r"\langle", ">": r"\rangle", ".": "null"}.get(atom.text, atom.text)
    if side == "middle" and text == "|":
        text = r"\mid"
    side = side if side in ("open", "close") else atom.side
    return [replace(atom, text=text, side=side, span=covering(size.span, atom.span))]


def _formula(opening: Token, stream: Stream) -> list[Token]:
    is_display = opening.text == "$" and bool(stream) and stream[0].text == "$"
    if is_display:
        stream.popleft()
    tokens = stream.until(_MATH_ENDS[opening.text], opening)
    if is_display and not stream.take("$"):
        raise LatexError("this '$$' is closed by one '$'", opening.span)
    return tokens


def _environment(begin: Token, stream: Stream) -> tuple[str, list[Token], Span]:
    written = spelling(stream.argument(begin))
    name = written.removesuffix("*")
    if name in _WITH_COLUMNS:
        stream.option(begin)
        stream.argument(begin)
    body: list[Token] = []
    depth = 0
    while stream:
        token = stream.popleft()
        if token.text == r"\end" and depth == 0:
            closing = stream.argument(token)
            if spelling(closing) != written:
                raise LatexError(f"expected the end of {quoted(written)}", token.span)
            return name, body, covering(begin.span, token.span)
        depth += (token.text == r"\begin") - (token.text == r"\end")
        body.append(token)
    raise LatexError(f"the environment {quoted(written)} is never ended", begin.span)
