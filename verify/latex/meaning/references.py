"""Uses of the claim's own names: which scripts belong to a name, and what follows it."""

from collections import deque
from dataclasses import replace
from itertools import takewhile

from verify.latex.errors import LatexError, Span, covering
from verify.latex.meaning import fences, notations, scripts
from verify.latex.meaning.context import Context
from verify.latex.meaning.names import Meaning, Name, name_of, whole_name
from verify.latex.meaning.phrases import Phrase, Sort, applied, word
from verify.latex.tex.atoms import Atom, Kind, extent

_LONGEST_WORD = 30


def join_word(context: Context, queue: deque[Atom]) -> None:
    """Take letters for one word where they spell a name, as `Id` or `prox` do in italics."""
    first = queue[0]
    letters = [first]
    for atom in takewhile(lambda atom: atom.kind is Kind.LETTER and len(atom.text) == 1, queue):
        touches = atom.span[0] <= letters[-1].span[1] and atom.font == first.font
        if not touches or len(letters) > _LONGEST_WORD:
            break
        letters += [atom] * (atom is not first)
    text = "".join(atom.text for atom in letters)
    if len(letters) < 2 or not (context.vocabulary.meaning(text) or notations.is_word(text)):
        return
    if all(context.names.find(name) for name in map(name_of, letters) if name):
        raise LatexError(
            f"this is one name or a product; write '\\mathrm{{{text}}}', or '\\,' between factors",
            extent(letters),
        )
    for _ in letters:
        queue.popleft()
    queue.appendleft(Atom(Kind.WORD, text, extent(letters)))


def declared(
    context: Context, atom: Atom, attached: list[Atom], queue: deque[Atom]
) -> Phrase | None:
    """The name that takes most of the scripts; the others then act on its value."""
    if (atom.text, atom.font) == ("e", "rm"):
        return None  # Euler's number, whatever e is.
    lowers = [script for script in attached if script.text == "_"]
    uppers = [script for script in attached if script.text == "^"]
    for own in (attached, lowers[:1], uppers[:1], []):
        name = whole_name([atom, *own])
        meaning = name and context.names.find(name)
        if not name or not meaning:
            continue
        rest = [script for script in attached if script not in own]
        if not own and notations.takes_subscript(context, atom, rest):
            return None  # R_A is no entry of a declared R.
        span = extent([atom, *own])
        _refuse_second_reading(context, atom, own, meaning)
        context.names.use(name, meaning, span)
        return _used(context, meaning, span, rest, queue)
    return None


def _refuse_second_reading(context: Context, atom: Atom, own: list[Atom], meaning: Meaning) -> None:
    """A declared `x_1` beside a vector x, or a declared `t^k` beside a number t."""
    for script in own:
        shorter = whole_name([atom, *(other for other in own if other is not script)])
        base = shorter and context.names.find(shorter)
        if base and _acts_on(context, script, base, meaning):
            cause = f"this is a name of its own, or it is read from '{base.name}'; rename one"
            raise LatexError(cause, extent([atom, *own]))


def _acts_on(context: Context, script: Atom, base: Meaning, whole: Meaning) -> bool:
    inside, dim = script.parts[0], context.vocabulary.dim or 0
    if base.starts and scripts.mark(script).isdigit():
        return (scripts.mark(script), whole.name) not in base.starts
    if script.text == "_":
        is_entry = len(inside) == 1 and inside[0].text.isdigit() and len(inside[0].text) < 5
        return base.sort is Sort.VECTOR and is_entry and dim > 1 and 1 <= int(inside[0].text) <= dim
    has_powers = base.sort in (Sort.NUMBER, Sort.OPERATOR) or (
        base.sort is Sort.VECTOR and dim == 1
    )
    letters = (Name(atom.text) for atom in inside if atom.kind in (Kind.LETTER, Kind.WORD))
    is_number = any(atom.kind in (Kind.NUMBER, Kind.LETTER, Kind.FRACTION) for atom in inside)
    return has_powers and is_number and all(map(context.names.find, letters))


def _used(
    context: Context, meaning: Meaning, span: Span, rest: list[Atom], queue: deque[Atom]
) -> Phrase:
    result = word(meaning.name, meaning.sort, span)
    if meaning.sort in (Sort.SEQUENCE, Sort.DEFINITION):
        is_indexed = meaning.sort is Sort.SEQUENCE or any(script.text == "_" for script in rest)
        if rest and is_indexed:
            holder = min(rest, key=lambda script: script.text != "_")
            rest = [script for script in rest if script is not holder]
        elif not rest and fences.is_next(queue):
            holder = queue.popleft()
            rest = scripts.take(queue)
        else:
            needed = "an index" if meaning.sort is Sort.SEQUENCE else "its arguments, in brackets"
            raise LatexError(f"'{meaning.name}' needs {needed}", span)
        result = applied(result, context.items(holder), meaning.gives)
        if not context.names.local:
            result = replace(result, sort=context.vocabulary.sort_of(result.text) or meaning.gives)
    elif not rest and fences.is_next(queue):
        _refuse_false_call(context, meaning, span, queue[0])
    return scripts.scripted(context, result, rest, on_name=True)


def _refuse_false_call(context: Context, meaning: Meaning, span: Span, fence: Atom) -> None:
    """`t(x + 1)` is a product, but whoever writes `g(x)` or `x[1]` means something else."""
    if meaning.sort not in (Sort.NUMBER, Sort.VECTOR):
        return
    inside = fence.parts[0]
    name = whole_name(inside)
    is_bare = (name and context.names.find(name)) or [atom.kind for atom in inside] == [Kind.NUMBER]
    if is_bare or meaning.varies or len(context.items(fence)) > 1:
        raise LatexError(
            f"'{meaning.name}' is a {meaning.sort.value} and takes no argument; "
            "write '\\cdot' for a product",
            covering(span, fence.span),
        )
