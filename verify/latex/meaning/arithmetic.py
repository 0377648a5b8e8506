"""Sums and products. The sorts say whether two things side by side multiply or apply."""

from collections import deque

from verify.latex.errors import LatexError, Span, covering
from verify.latex.meaning import factors
from verify.latex.meaning.context import Context
from verify.latex.meaning.phrases import Level, Phrase, Sort, applied, binary, common_sort, phrase
from verify.latex.tex.atoms import PRODUCTS, SIGNS, Atom, Atoms, Kind, split


def value(context: Context, atoms: Atoms, span: Span) -> Phrase:
    """A number, a vector, an operator, a function or a set."""
    if not atoms:
        raise LatexError("something is missing here", span)
    (first, *others), signs = _summands(atoms)
    terms = [_product(context, first, span)]
    if not others:
        return terms[0]
    parts: list[Phrase | str] = [terms[0].at(Level.PRODUCT)]
    for sign, summand in zip(signs, others, strict=True):
        terms.append(_product(context, summand, sign.span).at(Level.PRODUCT))
        parts += [f" {sign.text} ", terms[-1]]
    _refuse_one_for_identity(terms)
    return phrase(common_sort(terms), Level.SUM, *parts)


def _summands(atoms: Atoms) -> tuple[list[list[Atom]], list[Atom]]:
    """Like `split`, but a sign that follows an operation belongs to the next factor."""
    summands: list[list[Atom]] = [[]]
    signs = []
    for atom in atoms:
        current = summands[-1]
        if atom.is_one_of(*SIGNS) and current and not current[-1].is_one_of(*SIGNS, *PRODUCTS):
            signs.append(atom)
            summands.append([])
        else:
            current.append(atom)
    return summands, signs


def _refuse_one_for_identity(terms: list[Phrase]) -> None:
    """In dimension 1 the plain language takes a number beside an operator for a constant map."""
    if common_sort(terms) is Sort.OPERATOR and not any("Id" in term.text for term in terms):
        for term in terms:
            if term.text == "1":
                raise LatexError("this reads two ways; the identity is '\\mathrm{Id}'", term.span)


def _product(context: Context, atoms: Atoms, span: Span) -> Phrase:
    (first, *runs), symbols = split(atoms, PRODUCTS)
    result = _multiplied(context, _run(context, first, symbols[0].span if symbols else span))
    for before, symbol, run in zip([first, *runs], symbols, runs, strict=False):
        following = _run(context, run, symbol.span)
        if symbol.text in ("/", r"\div"):
            factors.refuse_open_ended(before, symbol)
            if len(following) > 1:
                cause = "this reads two ways; write '\\frac{a}{bc}' or '\\frac{a}{b}c'"
                raise LatexError(cause, covering(symbol.span, following[-1].span))
            result = binary(_whole(result), "/", _whole(following[0]), result.sort)
        elif symbol.text == r"\cdot" and _is_dot_product(context, result, following):
            _refuse_entrywise_product(result, following, symbol)
            result = context.call("inner", symbol.span, result, _multiplied(context, following))
        else:
            result = _multiplied(context, [_whole(result), *following])
    return _whole(result)


def _is_dot_product(context: Context, left: Phrase, right: list[Phrase]) -> bool:
    is_vector = left.sort is Sort.VECTOR and context.vocabulary.dim != 1
    return left.sort is Sort.ROW or (is_vector and common_sort(right) is Sort.VECTOR)


def _refuse_entrywise_product(left: Phrase, right: list[Phrase], dot: Atom) -> None:
    """Between `\\operatorname{sign}(x)` and another vector, a dot may act on each entry too."""
    callees = {item.text.partition("(")[0] for item in (left, *right) if item.sort is Sort.VECTOR}
    if left.sort is Sort.VECTOR and callees & {"sign", "abs", "max", "min", "sqrt", "exp", "log"}:
        cause = "this is an inner product or acts on each entry; write '\\langle', or no dot"
        raise LatexError(cause, dot.span)


def _whole(result: Phrase) -> Phrase:
    if result.sort is Sort.ROW:
        raise LatexError("a transposed vector must be followed by a vector", result.span)
    return result


def _multiplied(context: Context, run: list[Phrase]) -> Phrase:
    result, *others = run
    for factor in others:
        is_applied = result.sort is Sort.OPERATOR and factor.sort is Sort.VECTOR
        sort = Sort.VECTOR if is_applied else common_sort((result, factor))
        result = binary(_whole(result), "*", _whole(factor), sort)
    return result


def _run(context: Context, atoms: Atoms, span: Span) -> list[Phrase]:
    """The factors of things written side by side, with operators applied and the sign taken in."""
    queue = deque(atoms)
    signs = []
    while queue and queue[0].is_one_of(*SIGNS):
        signs.append(queue.popleft())
    if not queue:
        raise LatexError("something is missing beside this", signs[-1].span if signs else span)
    first, *others = _with_inner_products(context, _applied(context, queue))
    for sign in signs:
        if sign.text == "-":
            body = _whole(first).at(Level.POWER)
            first = phrase(first.sort, Level.PRODUCT, "-", body, span=sign.span)
    return [first, *others]


def _applied(context: Context, queue: deque[Atom]) -> list[Phrase]:
    """In `R_B R_A x` each operator applies to what is on its right."""
    run: list[Phrase] = []
    previous: Atom | None = None
    atoms = list(queue)
    while queue:
        if queue[0].is_one_of(r"\circ"):
            _require_composition(context, queue, run)
            continue
        if previous:
            factors.refuse_run_on(previous, queue[0])
        is_bracketed = queue[0].kind is Kind.FENCE
        factor = factors.factor(context, queue, is_first=not run)
        previous = atoms[-len(queue) - 1]
        takes_operator = bool(run) and run[-1].sort is Sort.OPERATOR
        if takes_operator and (factor.sort is not Sort.NUMBER or factor.text == "0"):
            if context.is_vector(factor):
                _refuse_unclear_operand(context, factor, previous, queue, is_bracketed)
            while run and run[-1].sort is Sort.OPERATOR and context.is_vector(factor):
                factor = applied(run.pop(), [factor], Sort.VECTOR)
        elif run and run[-1].sort is Sort.FUNCTION:
            raise LatexError("a function takes its argument in brackets", factor.span)
        run.append(factor)
    return run


def _require_composition(context: Context, queue: deque[Atom], run: list[Phrase]) -> None:
    circle = queue.popleft()
    is_followed = bool(queue) and not queue[0].is_one_of(r"\circ")
    if not (run and run[-1].sort is Sort.OPERATOR and is_followed):
        raise LatexError("'\\circ' is only read between two operators", circle.span)


def _refuse_unclear_operand(
    context: Context, operand: Phrase, last: Atom, rest: deque[Atom], is_bracketed: bool
) -> None:
    if rest and not (is_bracketed or last.kind is Kind.FENCE):
        raise LatexError(
            "it is not clear how much of this the operator applies to; add brackets",
            covering(operand.span, rest[0].span),
        )


def _with_inner_products(context: Context, run: list[Phrase]) -> list[Phrase]:
    """In `a^\\top t A x` the row takes the factors up to the next vector."""
    result: list[Phrase] = []
    row = None
    for factor in run:
        if factor.sort is Sort.ROW:
            if row is not None:
                raise LatexError("a transposed vector must be followed by a vector", factor.span)
            row = len(result)
        result.append(factor)
        if row is not None and factor.sort in (Sort.VECTOR, Sort.UNKNOWN):
            left, *right = result[row:]
            result[row:] = [context.call("inner", left.span, left, _multiplied(context, right))]
            row = None
    return result
