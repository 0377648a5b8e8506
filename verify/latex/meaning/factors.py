"""One factor: a name, a bracket or a function, with its scripts and its arguments."""

from collections import deque

from numerics.reading.keys import quoted, suggestion
from verify.latex.errors import LatexError, covering
from verify.latex.meaning import fences, notations, references, scripts, tables
from verify.latex.meaning.context import Context
from verify.latex.meaning.names import name_of
from verify.latex.meaning.phrases import Phrase, Sort, applied, binary, word
from verify.latex.tex.atoms import PROSE, Atom, Atoms, Kind
from verify.latex.tex.commands import ELEMENTARY

_BARE_ARGUMENT = ("sign", "sgn", *(command[1:] for command in ELEMENTARY))
_ADVICE = {
    r"\forall": "; a quantifier is only read before or after a whole statement",
    r"\leftarrow": "; give the new value a name of its own, as in 'x^+ = ...'",
    r"\mid": "; a set is declared by name, or is an interval",
    "*": "; a product is written with '\\cdot'",
    ".": "; put a comma between two conditions",
}


def factor(context: Context, queue: deque[Atom], *, is_first: bool = True) -> Phrase:
    """Take one factor from the front of the queue."""
    result = _head(context, queue, is_first)
    while result.sort in (Sort.OPERATOR, Sort.FUNCTION) and fences.is_next(queue):
        argument = fences.bracketed(context, queue[0])
        if not context.is_vector(argument):
            break  # A number or an operator, which is a factor of its own.
        queue.popleft()
        sort = Sort.VECTOR if result.sort is Sort.OPERATOR else Sort.NUMBER
        result = scripts.scripted(context, applied(result, [argument], sort), scripts.take(queue))
    return result


def refuse_run_on(previous: Atom, atom: Atom) -> None:
    """`x^23`, `1 000` and `2\\frac12` do not say what they seem to."""
    touching = previous.span[1] == atom.span[0] and previous.kind is not Kind.FENCE
    if atom.kind is Kind.NUMBER and (previous.kind is Kind.NUMBER or touching):
        raise LatexError("an operation is missing before this number", atom.span)
    is_numeral = all(len(part) == 1 and part[0].kind is Kind.NUMBER for part in atom.parts)
    if previous.kind is Kind.NUMBER and atom.kind is Kind.FRACTION and is_numeral:
        cause = "this is a mixed number or a product; write '+' or '\\cdot'"
        raise LatexError(cause, covering(previous.span, atom.span))


def refuse_open_ended(atoms: Atoms, slash: Atom) -> None:
    """`\\log t/2` may be the logarithm of t/2."""
    words = [place for place, atom in enumerate(atoms) if atom.is_one_of(*_BARE_ARGUMENT)]
    rest = (
        [atom for atom in atoms[words[-1] + 1 :] if atom.kind is not Kind.SCRIPT] if words else []
    )
    if rest and not fences.is_next(deque(rest)):
        raise _unclear_argument(atoms[words[-1]], slash)


def _head(context: Context, queue: deque[Atom], is_first: bool) -> Phrase:
    references.join_word(context, queue)
    atom = queue.popleft()
    attached = scripts.take(queue)
    if name := name_of(atom):
        if found := references.declared(context, atom, attached, queue):
            return found
        if atom.is_one_of(*_BARE_ARGUMENT):
            return _elementary(context, atom, attached, queue)
        if found := notations.built_in(context, atom, attached, queue):
            return found
        raise _undeclared(context, atom, attached, name.plain)
    if atom.is_one_of(r"\nabla", r"\partial"):
        return _subdifferential(context, atom, attached, queue)
    if atom.kind is Kind.FENCE:
        return fences.fenced(context, atom, attached, may_group=not is_first)
    if atom.kind is Kind.NUMBER:
        _refuse_exponent_notation(atom, attached, queue)
    return scripts.scripted(context, _unnamed(context, atom), attached)


def _unnamed(context: Context, atom: Atom) -> Phrase:
    match atom.kind:
        case Kind.NUMBER:
            return word(atom.text, Sort.NUMBER, atom.span)
        case Kind.FRACTION:
            above, below = (context.read(part, atom.span) for part in atom.parts)
            return binary(above, "/", below, above.sort)
        case Kind.ROOT:
            return notations.root(context, atom)
        case Kind.TABLE:
            return tables.table(context, atom)
        case Kind.GROUP:
            return _sole_factor(context, atom)
        case Kind.SCRIPT:
            raise LatexError("this script stands on nothing", atom.span)
        case Kind.ACCENT:
            raise LatexError("an accent is only read as part of a name", atom.span)
    if atom.text == r"\infty":
        return context.constant("inf", atom.span)
    raise LatexError(f"this was not expected here{_ADVICE.get(atom.text, '')}", atom.span)


def _sole_factor(context: Context, group: Atom) -> Phrase:
    """What `{x_k}^2` squares. In `{ab}^2` the braces say one thing and the page another."""
    queue = deque(group.parts[0])
    result = factor(context, queue) if queue and queue[0].starts_operand else None
    if result is None or queue:
        raise LatexError(
            "braces are not typeset, so this reads two ways; write brackets", group.span
        )
    return result


def _refuse_exponent_notation(number: Atom, attached: list[Atom], queue: deque[Atom]) -> None:
    letter = queue[0] if queue and not attached else None
    is_raised = len(queue) > 1 and queue[1].kind is Kind.SCRIPT
    if letter and letter.text == "e" and letter.span[0] == number.span[1] and not is_raised:
        cause = "this is a product with e or a power of ten; write '\\cdot e' or '\\cdot 10^{-3}'"
        raise LatexError(cause, covering(number.span, letter.span))


def _elementary(context: Context, atom: Atom, attached: list[Atom], queue: deque[Atom]) -> Phrase:
    """`\\sin(t)`, `\\sin t`, `\\sin^2 t` and `\\log_2 t`."""
    if not queue:
        raise LatexError(f"the argument of '{atom.text}' is missing", atom.span)
    later: list[Atom] = []
    if fences.is_next(queue) or queue[0].text == r"\{ \}":
        argument = context.inside(queue.popleft())
        later = scripts.take(queue)
        if later and atom.text in ("log", "ln"):
            cause = "this reads two ways; write '(\\log t)^2' or '\\log(t^2)'"
            raise LatexError(cause, covering(atom.span, later[0].span))
    else:
        argument = factor(context, queue)
        if queue and not queue[0].is_one_of(*_BARE_ARGUMENT):
            raise _unclear_argument(atom, queue[0])
    result = notations.elementary(context, atom, argument, attached)
    return scripts.scripted(context, result, later)


def _unclear_argument(function: Atom, following: Atom) -> LatexError:
    cause = f"it is not clear where the argument of '{function.text}' ends; add brackets"
    return LatexError(cause, covering(function.span, following.span))


def _subdifferential(
    context: Context, symbol: Atom, attached: list[Atom], queue: deque[Atom]
) -> Phrase:
    if attached or not queue:
        cause = "only the gradient or the subdifferential of a whole function is read"
        raise LatexError(cause, covering(symbol.span, *(script.span for script in attached)))
    if notations.is_indicator(context, queue):
        return notations.normal_cone(context, symbol, queue)
    function = _head(context, queue, is_first=True)
    if function.sort not in (Sort.FUNCTION, Sort.UNKNOWN):
        raise LatexError("expected a function that is declared under 'convex'", function.span)
    return context.call("grad", symbol.span, function)


def _undeclared(context: Context, atom: Atom, attached: list[Atom], plain: str) -> LatexError:
    if atom.is_one_of(*PROSE):
        advice = "; put definitions under 'let', and conditions under 'assume'"
        cause = f"the word '{atom.text}' was not expected here"
        return LatexError(cause + advice * atom.is_one_of("where", "if", "for", "when"), atom.span)
    near = suggestion(plain, context.vocabulary.names) if len(plain) > 2 else ""
    return LatexError(
        f"{quoted(plain)} is not declared{', with or without its scripts' if attached else ''}"
        + (near or "; a claim lists its names under 'scalars', 'vectors' or 'let'"),
        covering(atom.span, *(script.span for script in attached)),
    )
