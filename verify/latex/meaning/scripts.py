"""What a subscript or a superscript does to a value of each sort."""

from collections import deque
from dataclasses import replace

from verify.latex.errors import LatexError, covering
from verify.latex.meaning.context import Context
from verify.latex.meaning.names import Name
from verify.latex.meaning.phrases import Level, Phrase, Sort, between, binary, phrase, word
from verify.latex.tex.atoms import Atom, Kind

STARS = ("*", r"\star")


def take(queue: deque[Atom]) -> list[Atom]:
    """The scripts at the front of the queue: at most one of each kind, as in TeX."""
    attached: list[Atom] = []
    while queue and queue[0].kind is Kind.SCRIPT:
        if any(script.text == queue[0].text for script in attached):
            raise LatexError(
                "a second script of one kind reads two ways; add braces", queue[0].span
            )
        attached.append(queue.popleft())
    return attached


def apart(attached: list[Atom]) -> tuple[Atom | None, list[Atom]]:
    """The subscript, and the other scripts."""
    index = next((script for script in attached if script.text == "_"), None)
    return index, [script for script in attached if script is not index]


def mark(script: Atom) -> str:
    """The text of a script that is one atom."""
    return script.parts[0][0].text if len(script.parts[0]) == 1 else ""


def scripted(
    context: Context, base: Phrase, attached: list[Atom], *, on_name: bool = False
) -> Phrase:
    """The subscript acts first. `on_name` says that no brackets stand between."""
    for script in sorted(attached, key=lambda script: script.text != "_"):
        if mark(script) in ("+", "-"):
            base = _positive_part(context, base, script, on_name)
        elif script.text == "_":
            base = _entry(context, base, script)
        else:
            base = _raised(context, base, script)
    return base


def _positive_part(context: Context, base: Phrase, script: Atom, on_name: bool) -> Phrase:
    span = covering(base.span, script.span)
    if mark(script) == "-":
        raise LatexError("the negative part has two conventions; write '\\max' or '\\min'", span)
    if on_name:
        raise LatexError("no such name is declared; the positive part is written '(t)_+'", span)
    if base.sort is Sort.OPERATOR:
        raise LatexError("only a number or a vector has a positive part", span)
    sort = Sort.NUMBER if context.vocabulary.dim == 1 else base.sort
    return context.call("max", span, base, word("0", Sort.NUMBER, script.span), sort=sort)


def _entry(context: Context, base: Phrase, script: Atom) -> Phrase:
    indices = [atom for atom in script.parts[0] if not atom.is_one_of(",")]
    is_literal = bool(indices) and all(atom.kind is Kind.NUMBER for atom in indices)
    if base.sort not in (Sort.VECTOR, Sort.UNKNOWN) or not is_literal:
        raise _no_meaning(base, script)
    parts = base.at(Level.ATOM), "[", *between(", ", context.items(script)), "]"
    return phrase(Sort.NUMBER, Level.ATOM, *parts, span=script.span)


def _raised(context: Context, base: Phrase, script: Atom) -> Phrase:
    text, span = mark(script), script.span
    if is_transposition(context, base, script):
        if base.sort is Sort.OPERATOR:
            return context.call("adjoint", span, base)
        if base.sort not in (Sort.VECTOR, Sort.UNKNOWN, Sort.ROW):
            raise _no_meaning(base, script)
        return replace(base, sort=Sort.VECTOR if base.sort is Sort.ROW else Sort.ROW)
    if text in (*STARS, r"\prime", r"\dagger", r"\circ", r"\perp"):
        if base.sort is Sort.OPERATOR and text in STARS:
            return context.call("adjoint", span, base)
        if base.sort is Sort.FUNCTION and text in (*STARS, r"\prime"):
            return context.call("conj" if text in STARS else "grad", span, base)
        raise _no_meaning(base, script)
    is_vector = base.sort is Sort.VECTOR and context.vocabulary.dim != 1
    if is_vector or base.sort in (Sort.FUNCTION, Sort.ROW, Sort.SET) or text == "( )":
        raise _no_meaning(base, script)
    exponent = context.inside(script)
    if base.sort is Sort.OPERATOR and exponent.text == "-1":
        return context.call("inv", span, base)
    return binary(base, "^", exponent, Sort.OPERATOR if base.sort is Sort.OPERATOR else Sort.NUMBER)


def is_transposition(context: Context, base: Phrase, script: Atom) -> bool:
    """A raised T transposes, unless T is a declared number and the base has powers."""
    if script.text != "^" or mark(script) != "T":
        return script.text == "^" and mark(script) == r"\top"
    letter = context.names.find(Name("T"))
    if script.parts[0][0].font or not letter or letter.sort is not Sort.NUMBER:
        return True
    if base.sort is Sort.NUMBER:
        return False
    if base.sort is Sort.VECTOR and context.vocabulary.dim != 1:
        return True
    raise LatexError("this is a power or a transposition; write '\\top', or rename T", script.span)


def _no_meaning(base: Phrase, script: Atom) -> LatexError:
    kind = "subscript" if script.text == "_" else "superscript"
    return LatexError(
        f"this {kind} has no meaning on the {base.sort.value} '{base.text[:40]}'; "
        "a decorated name is declared as it is typeset",
        covering(base.span, script.span),
    )
