"""Terms as LaTeX, using only amsmath."""

import re
from collections.abc import Iterable, Sequence

from verify.display.latex_text import latex_text
from verify.language.labels import Label
from verify.language.printing import layout
from verify.language.printing.infix import InfixPrinter, Level, Printed
from verify.language.registry import ALL_PROPERTIES, BUILT_INS, RELATIONS
from verify.language.spelling import GREEK
from verify.language.terms import Term

_LETTERS = {spelling: f"\\{word}" for word, letter in GREEK.items() for spelling in (word, letter)}
_LETTERS |= {word: f"\\{word}" for word in ("ell", "varepsilon", "vartheta", "varrho", "varphi")}
_SYMBOLS = {head: relation.latex for head, relation in RELATIONS.items()}
_SYMBOLS |= {word: rf"\;\text{{{word}}}\;" for word in ("and", "or")}
_SYMBOLS |= {"not": r"\text{not}\;", "member": r"\in"}
_TALL = re.compile(r"\\frac|\\begin")


def to_latex(term: Term) -> str:
    return _Latex().text(term)


def name_to_latex(name: str) -> str:
    """Greek words become letters, and `x1` and `x_bar` get a subscript."""
    if parts := re.fullmatch(r"([^\W\d_]+)(?:_([^\W_]+)|(\d+))", name):
        return f"{_word(parts[1])}_{{{_word(parts[2] or parts[3])}}}"
    return _word(name)


def _word(word: str) -> str:
    if word in _LETTERS:
        return _LETTERS[word]
    # Whatever a name holds, it must not become a command.
    safe = re.sub(r"\W", "", word)
    if not safe.isascii():
        pieces = re.findall(r"[\x00-\x7f]+|.", safe)
        return "{" + " ".join(map(_foreign, pieces)) + "}"
    safe = safe.replace("_", r"\_")
    return safe if len(safe) == 1 or safe.isdigit() else rf"\mathit{{{safe}}}"


def _foreign(piece: str) -> str:
    """A part of a name that has letters beyond ASCII."""
    is_known = piece.isascii() or piece in _LETTERS
    return _word(piece) if is_known else rf"\text{{{latex_text(piece)}}}"


class _Latex(InfixPrinter):
    symbols = _SYMBOLS

    def _compound(self, term: Term) -> Printed | None:
        match term.head, term.args:
            case head, (operator, constant) if head in ALL_PROPERTIES:
                adjective = rf"\text{{-{ALL_PROPERTIES[head].adjective}}}"
                predicate = self._at(constant, Level.POWER) + adjective
                return rf"{self.text(operator)} \;\text{{is}}\; {predicate}", Level.RELATION
            case "cases", parts:
                return self._cases(parts), Level.SUM
            case "mul", (left, right):
                factor = self._unsigned(right)
                dot = r"\cdot " if re.match(r"\d|\\frac\{\d", factor) else ""
                return f"{self._at(left, Level.PRODUCT)} {dot}{factor}", Level.PRODUCT
            case "div", (left, right):
                return rf"\frac{{{self.text(left)}}}{{{self.text(right)}}}", Level.PRODUCT
            case "pow", (base, exponent):
                return f"{self._at(base, Level.ATOM)}^{{{self.text(exponent)}}}", Level.POWER
            case "inverse", (operator,):
                return f"{self._at(operator, Level.ATOM)}^{{-1}}", Level.POWER
            case "adjoint" | "conj", (part,):
                return f"{self._at(part, Level.ATOM)}^{{*}}", Level.POWER
            case "grad", (function,):
                return rf"\partial {self._at(function, Level.POWER)}", Level.POWER
            case "compose", _:
                return self._composition(term, " ", "^{{{}}}")
            case "number", _:
                return _number(str(layout.decimal(term.value)))
            case "sqrt", (radicand,):
                return rf"\sqrt{{{self.text(radicand)}}}", Level.POWER
        return None

    def _atom(self, term: Term) -> str:
        match term.head, term.args:
            case "let", _ if isinstance(term.value, Label):
                arguments = self._listed(term.value.arguments)
                return name_to_latex(term.value.name) + self._bracketed(arguments)
            case "element", (index,):
                return name_to_latex(term.value) + self._bracketed(self.text(index))
            case "indicator_of", (region,):
                return self._call(BUILT_INS["indicator"].latex, [region])
            case "name" | "let", _:
                return name_to_latex(term.value)
            case "zero", _:
                return "0"
            case "vector", entries:
                return self._matrix([entry] for entry in entries)
            case "matrix", _:
                return self._matrix(layout.rows(term))
            case "entry", (vector,):
                base = self._at(vector, Level.ATOM)
                return f"{self._bracketed(base) if '_' in base else base}_{{{term.value + 1}}}"
            case "apply" | "value", (operator, vector):
                return self._at(operator, Level.POWER) + self._bracketed(self.text(vector))
            case "box", _:
                return self._call(BUILT_INS["box"].latex, layout.bounds(term))
        return self._call(BUILT_INS[term.head].latex, term.args)

    def _call(self, form: str, arguments: Sequence[Term]) -> str:
        """Fill in a built-in's `latex`."""
        if "…" in form:
            opening, closing = form.split(" … ")
            return _fenced(f"{opening} ", self._listed(arguments), closing)
        if form.endswith("_"):
            form, arguments = f"{form}{{{self.text(arguments[0])}}}", arguments[1:]
        return form + self._bracketed(self._listed(arguments)) if arguments else form

    def _cases(self, parts: tuple[Term, ...]) -> str:
        pairs = zip(parts[:-1:2], parts[1::2], strict=True)
        lines = [rf"{self.text(value)} & \text{{if}}\; {self.text(test)}" for test, value in pairs]
        lines.append(rf"{self.text(parts[-1])} & \text{{otherwise}}")
        return r"\begin{cases} " + r" \\ ".join(lines) + r" \end{cases}"

    def _matrix(self, rows: Iterable[Iterable[Term]]) -> str:
        body = r" \\ ".join(" & ".join(map(self.text, row)) for row in rows)
        return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"

    def _bracketed(self, text: str) -> str:
        return _fenced("(", text, ")")


def _number(literal: str) -> Printed:
    digits, _, exponent = literal.partition("e")
    if not exponent:
        return digits, Level.ATOM
    if digits == "1":
        return f"10^{{{exponent}}}", Level.POWER
    return rf"{digits} \cdot 10^{{{exponent}}}", Level.PRODUCT


def _fenced(opening: str, body: str, closing: str) -> str:
    if _TALL.search(body):
        return rf"\left{opening}{body}\right{closing}"
    return f"{opening}{body}{closing}"
