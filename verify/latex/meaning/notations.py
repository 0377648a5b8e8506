"""The field's notation for the built-ins: J_A, prox_f, P_C, Id, e^t and their like."""

from collections import deque

from verify.latex.errors import LatexError, covering
from verify.latex.meaning import fences, membership, scripts
from verify.latex.meaning.context import Context
from verify.latex.meaning.names import Name
from verify.latex.meaning.phrases import Phrase, Sort, applied, binary, common_sort, word
from verify.latex.tex.atoms import Atom, Kind, extent

_SPELLINGS = {
    "Id": "Id id I", "pi": "pi", "J": "J Res", "R": "R refl Refl", "N": "N",
    "prox": "prox Prox", "P": "P Pi proj Proj", "indicator": "iota delta I",
    "distance": "d dist", "sign": "sign sgn", "log": "log ln", "lambertw": "W",
}  # fmt: skip
_SUBSCRIPTS = {
    "J": Sort.OPERATOR, "R": Sort.OPERATOR, "prox": Sort.FUNCTION,
    "P": Sort.SET, "N": Sort.SET, "indicator": Sort.SET, "distance": Sort.SET,
}  # fmt: skip
_BARE_WORDS = ("Id", "prox", "Prox", "proj", "sign", "sgn", "abs", "exp", "log", "min", "max")


def is_word(letters: str) -> bool:
    """Whether these letters are a built-in that authors set in italics."""
    return letters in _BARE_WORDS


def _meant(atom: Atom, *, subscripted: bool) -> str | None:
    if atom.kind is Kind.ACCENT:
        return None
    spelt = (name for name, spellings in _SPELLINGS.items() if atom.text in spellings.split())
    return next((name for name in spelt if (name in _SUBSCRIPTS) == subscripted), None)


def takes_subscript(context: Context, atom: Atom, attached: list[Atom]) -> bool:
    """Whether the letter is a built-in with its operand below it, though a name is spelt so."""
    name, (index, _) = _meant(atom, subscripted=True), scripts.apart(attached)
    if not name or not index or [part.kind for part in index.parts[0]] != [Kind.LETTER]:
        return False
    operand = context.names.find(Name(scripts.mark(index)))
    return operand is not None and operand.sort is _SUBSCRIPTS[name]


def built_in(
    context: Context, atom: Atom, attached: list[Atom], queue: deque[Atom]
) -> Phrase | None:
    """What a letter or a word means that the claim does not declare."""
    index, rest = scripts.apart(attached)
    name = _meant(atom, subscripted=index is not None)
    if index and name in _SUBSCRIPTS:
        return _subscripted(context, name, atom, index, rest, queue)
    if name in ("Id", "pi"):
        return scripts.scripted(context, context.constant(name, atom.span), attached)
    if atom.text == "e" and atom.kind is Kind.LETTER and not index:
        exponent = context.inside(attached[0]) if attached else word("1", Sort.NUMBER, atom.span)
        return context.call("exp", atom.span, exponent)
    if atom.kind is Kind.WORD or name == "lambertw":
        return _called(context, name or atom.text, atom, attached, queue)
    return None


def _called(
    context: Context, name: str, atom: Atom, attached: list[Atom], queue: deque[Atom]
) -> Phrase | None:
    """Any built-in of the plain language by its name, with its arguments in brackets."""
    if name != "dist" and context.vocabulary.built_in(name) is None:
        return None
    if attached or not queue or not (fences.is_next(queue) or queue[0].text == r"\{ \}"):
        cause = f"'{atom.text}' is only read with its arguments in brackets, and without scripts"
        raise LatexError(cause, extent([atom, *attached]))
    arguments = context.items(queue.popleft())
    if name == "dist" and len(arguments) == 2:
        result = _distance(context, atom, *arguments)
    else:
        is_extremum = name in ("min", "max") and len(arguments) > 1
        is_entrywise = is_extremum or context.vocabulary.is_of_one_number(name)
        sort = _entrywise_sort(context, arguments) if is_entrywise else None
        result = context.call(name, atom.span, *arguments, sort=sort)
    return scripts.scripted(context, result, scripts.take(queue))


def _entrywise_sort(context: Context, arguments: list[Phrase]) -> Sort:
    return Sort.NUMBER if context.vocabulary.dim == 1 else common_sort(arguments)


def _subscripted(
    context: Context, name: str, atom: Atom, index: Atom, rest: list[Atom], queue: deque[Atom]
) -> Phrase:
    expected, (first, *others) = _SUBSCRIPTS[name], index.parts[0] or [index]
    is_on_line = not (others or rest) and membership.is_interval(context, first)
    if name == "P" and is_on_line and context.vocabulary.dim != 1:
        return membership.clipped(context, _sole_number(context, index, queue), first)
    operand = membership.region(context, index) if expected is Sort.SET else context.inside(index)
    if operand.sort is Sort.NUMBER and name in ("J", "R", "prox") and rest:
        upper = context.inside(rest.pop())  # J_γ^A
        operand = binary(operand, "*", upper, upper.sort)
    if operand.sort not in (expected, Sort.UNKNOWN) and operand.text != "0":
        cause = f"no such name is declared, and the built-in needs a{'n' * (name in 'JR')} "
        raise LatexError(f"{cause}{expected.value} below it", covering(atom.span, index.span))
    if name not in ("indicator", "distance"):
        return scripts.scripted(context, context.call(name, atom.span, operand), rest)
    if name == "indicator" and rest and scripts.mark(rest[0]) in scripts.STARS:
        indicator = context.call("indicator", atom.span, operand, sort=Sort.FUNCTION)
        return scripts.scripted(context, indicator, rest)  # the support function
    if not fences.is_next(queue):
        if name == "distance" or rest:
            span = extent([atom, index, *rest])
            raise LatexError("expected a point in brackets after this", span)
        return context.call("indicator", atom.span, operand, sort=Sort.FUNCTION)
    point = fences.bracketed(context, queue.popleft())
    if name == "distance":
        result = _distance(context, atom, point, operand)
    else:
        result = context.call("indicator", atom.span, operand, point)
    return scripts.scripted(context, scripts.scripted(context, result, rest), scripts.take(queue))


def _sole_number(context: Context, index: Atom, queue: deque[Atom]) -> Phrase:
    """What an interval's projector applies to: a bracket, or the one factor that is left."""
    is_bracketed = fences.is_next(queue)
    atoms = [queue.popleft()] if queue else []
    attached = scripts.take(queue)
    if atoms and not (attached if is_bracketed else queue):
        number = context.read([*atoms, *attached], index.span)
        if number.sort is Sort.NUMBER:
            return number
    cause = "expected one number in brackets after this; a box of vectors is written '[a, b]^n'"
    raise LatexError(cause, index.span)


def _distance(context: Context, atom: Atom, point: Phrase, region: Phrase) -> Phrase:
    nearest = applied(context.call("P", atom.span, region), [point], Sort.VECTOR)
    return context.call("norm", atom.span, binary(point, "-", nearest, Sort.VECTOR))


def is_indicator(context: Context, queue: deque[Atom]) -> bool:
    if len(queue) < 2 or queue[1].text != "_" or _meant(queue[0], subscripted=True) != "indicator":
        return False
    name = Name(queue[0].text).with_script(queue[1])
    return not (name and context.names.find(name))


def normal_cone(context: Context, symbol: Atom, queue: deque[Atom]) -> Phrase:
    """The subdifferential of the indicator at the front of the queue."""
    queue.popleft()
    return context.call("N", symbol.span, membership.region(context, queue.popleft()))


def elementary(context: Context, atom: Atom, argument: Phrase, attached: list[Atom]) -> Phrase:
    """A function of one argument, with the scripts of `\\log_2` and `\\sin^2`."""

    def call(name: str, value: Phrase = argument) -> Phrase:
        return context.call(name, atom.span, value, sort=_entrywise_sort(context, [value]))

    if atom.text == "tan":
        result = binary(call("sin"), "/", call("cos"), _entrywise_sort(context, [argument]))
    else:
        result = call(_meant(atom, subscripted=False) or atom.text)
    for script in sorted(attached, key=lambda script: script.text != "_"):
        if script.text == "_" and atom.text == "log":
            result = binary(result, "/", call("log", context.inside(script)), result.sort)
        elif script.text == "^" and scripts.mark(script).isdigit():
            result = binary(result, "^", context.inside(script), result.sort)
        else:
            raise LatexError(f"this script on '{atom.text}' reads two ways", script.span)
    return result


def root(context: Context, atom: Atom) -> Phrase:
    """A root of odd degree is real for a negative number too, which a fractional power is not."""
    radicand, index = context.read(atom.parts[0], atom.span), atom.parts[1]
    degree = index[0].text if len(index) == 1 else "" if index else "2"
    if degree == "2":
        return context.call("sqrt", atom.span, radicand, sort=_entrywise_sort(context, [radicand]))
    if not degree.isdigit():
        raise LatexError("the degree of a root must be an integer; write a power", atom.span)
    if _entrywise_sort(context, [radicand]) is Sort.VECTOR:
        raise LatexError("only a number has a root of this degree", atom.span)
    one, count = (word(text, Sort.NUMBER, atom.span) for text in ("1", degree))
    exponent = binary(one, "/", count, Sort.NUMBER)
    if degree[-1] in "02468" or radicand.text.isdigit():
        return binary(radicand, "^", exponent, Sort.NUMBER)
    size = binary(context.call("abs", atom.span, radicand), "^", exponent, Sort.NUMBER)
    return binary(context.call("sign", atom.span, radicand), "*", size, Sort.NUMBER)
