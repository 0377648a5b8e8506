"""Brackets, absolute values, norms and inner products."""

from collections import deque
from dataclasses import replace

from verify.latex.errors import LatexError
from verify.latex.meaning import scripts
from verify.latex.meaning.context import Context
from verify.latex.meaning.names import Name
from verify.latex.meaning.phrases import Phrase, Sort, applied, listed
from verify.latex.tex.atoms import RELATIONS, Atom, Kind, has


def is_next(queue: deque[Atom]) -> bool:
    """Whether round or square brackets come next."""
    return bool(queue) and queue[0].kind is Kind.FENCE and queue[0].text in ("( )", "[ ]")


def bracketed(context: Context, fence: Atom) -> Phrase:
    """One value, or the vector with the listed entries."""
    if has(fence.parts[0], *RELATIONS):
        return context.read(fence.parts[0], fence.span)
    items = context.items(fence)
    if len(items) == 1:
        return replace(items[0], span=fence.span)
    if any(item.sort is not Sort.NUMBER for item in items):
        cause = "a list in brackets must hold numbers; an inner product takes '\\langle'"
        raise LatexError(cause, fence.span)
    return listed(items, Sort.VECTOR, fence.span)


def fenced(context: Context, fence: Atom, attached: list[Atom], *, may_group: bool) -> Phrase:
    """With `may_group`, curly brackets stand after a factor and so are not a set."""
    if fence.text == r"\| \|":
        return _norm(context, fence, attached)
    if fence.text == r"\langle \rangle":
        return _inner_product(context, fence, attached)
    if fence.text == "| |":
        return _absolute_value(context, fence, attached)
    if fence.text == r"\{ \}" and may_group:
        return scripts.scripted(context, context.inside(fence), attached)
    if fence.text not in ("( )", "[ ]"):
        raise LatexError("a set or an interval is only read after '\\in'", fence.span)
    result = bracketed(context, fence)
    is_list = result.sort is Sort.VECTOR and has(fence.parts[0], ",")
    if is_list and len(attached) == 1 and scripts.is_transposition(context, result, attached[0]):
        return result  # (a, b)^T is the usual way to write a column on one line.
    return scripts.scripted(context, result, attached)


def _absolute_value(context: Context, fence: Atom, attached: list[Atom]) -> Phrase:
    inside, dim = context.inside(fence), context.vocabulary.dim
    if inside.sort is Sort.VECTOR and dim is None:
        return _norm(context, fence, attached)  # There are no entries that it could act on.
    if inside.sort is Sort.VECTOR and dim != 1:
        raise LatexError(
            "this is a norm or acts on each entry; write '\\|x\\|' or '\\operatorname{abs}(x)'",
            fence.span,
        )
    return scripts.scripted(context, context.call("abs", fence.span, inside), attached)


def _norm(context: Context, fence: Atom, attached: list[Atom]) -> Phrase:
    inside = context.inside(fence)
    if inside.sort is Sort.OPERATOR:
        raise LatexError("a bound on an operator's norm is written 'lipschitz(K, L)'", fence.span)
    index, powers = scripts.apart(attached)
    if index is None or _is_euclidean(context, index):
        result = context.call("norm", fence.span, inside)
    elif (weight := context.inside(index)).sort is not Sort.OPERATOR:
        result = context.call("norm", fence.span, inside, weight)
    else:
        square = context.call("inner", fence.span, inside, applied(weight, [inside], Sort.VECTOR))
        if powers and scripts.mark(powers[0]) == "2":
            return square
        result = context.call("sqrt", fence.span, square)
    return scripts.scripted(context, result, powers)


def _inner_product(context: Context, fence: Atom, attached: list[Atom]) -> Phrase:
    items = context.items(fence)
    if len(items) != 2:
        raise LatexError("an inner product has two arguments, with a comma between", fence.span)
    (left, right), (index, powers) = items, scripts.apart(attached)
    if index is not None and scripts.mark(index) == "+":
        powers = attached
    elif index is not None and not _is_euclidean(context, index):
        weight = context.inside(index)
        if weight.sort is not Sort.OPERATOR:
            raise LatexError("expected the operator that weights this inner product", index.span)
        right = applied(weight, [right], Sort.VECTOR)
    return scripts.scripted(context, context.call("inner", fence.span, left, right), powers)


def _is_euclidean(context: Context, index: Atom) -> bool:
    text = scripts.mark(index)
    return text == "2" or (text == "F" and not context.names.find(Name("F")))
