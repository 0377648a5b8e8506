"""Cases and matrices."""

from verify.latex.errors import LatexError
from verify.latex.meaning.context import Context
from verify.latex.meaning.phrases import Phrase, Sort, binary, common_sort, listed, word
from verify.latex.tex.atoms import Atom, Atoms, extent, split, unpunctuated
from verify.latex.tex.gaps import SEPARATOR

_INTRODUCTIONS = ("if", "for", "when")
_OTHERWISE = ("otherwise", "else", "elsewhere")


def table(context: Context, atom: Atom) -> Phrase:
    if atom.text == "array":
        raise LatexError("a matrix needs round or square brackets, and cases a brace", atom.span)
    return _cases(context, atom) if atom.text == "cases" else _matrix(context, atom)


def _matrix(context: Context, atom: Atom) -> Phrase:
    rows = [[context.inside(cell) for cell in row] for row in atom.parts]
    if len({len(row) for row in rows}) > 1:
        raise LatexError("the rows of this matrix differ in length", atom.span)
    if any(entry.sort in (Sort.VECTOR, Sort.OPERATOR) for row in rows for entry in row):
        raise LatexError("the entries of a matrix must be numbers, and not blocks", atom.span)
    if len(rows) > 1 and len(rows[0]) == 1:
        return listed([entry for (entry,) in rows], Sort.VECTOR, atom.span)
    if len(rows) == 1 and len(rows[0]) > 1:
        return listed(rows[0], Sort.ROW, atom.span)
    return listed([listed(row, Sort.VECTOR, atom.span) for row in rows], Sort.OPERATOR, atom.span)


def _cases(context: Context, atom: Atom) -> Phrase:
    """Where no listed condition holds there is no value, which a division by zero says."""
    arguments: list[Phrase] = []
    values: list[Phrase] = []
    for row in atom.parts:
        if len(arguments) % 2:
            raise LatexError("this case follows the one for 'otherwise'", extent(row))
        atoms, condition = _case(row)
        if condition is not None:
            arguments.append(context.read(condition, extent(row)))
        values.append(context.read(atoms, extent(row)))
        arguments.append(values[-1])
    sort = common_sort(values)
    zero = word("0", Sort.NUMBER, atom.span)
    if context.key == "function":  # A function is +∞ exactly where it has no value.
        infinite = binary(word("1", Sort.NUMBER, atom.span), "/", zero, sort)
        arguments = [infinite if item.text == "inf" else item for item in arguments]
    if len(arguments) % 2 == 0:
        arguments.append(binary(zero, "/", zero, sort))
        if sort is not Sort.NUMBER and context.vocabulary.dim != 1:
            vectors = (value for value in values if value.sort is sort)
            arguments[-1] = binary(min(vectors, key=lambda value: len(value.text)), "/", zero, sort)
    return context.call("cases", atom.span, *arguments, sort=sort)


def _case(row: Atoms) -> tuple[Atoms, Atoms | None]:
    """The value of a row and its condition, which is None for 'otherwise'."""
    value, *others = [cell.parts[0] for cell in row if cell.parts[0]]
    if not others:
        words = (*_INTRODUCTIONS, *_OTHERWISE, SEPARATOR)
        start = len(split(value, words)[0][0])
        value, others = value[:start], [value[start:]]
    if sum(any(not atom.is_one_of(*_INTRODUCTIONS, ",") for atom in cell) for cell in others) != 1:
        raise LatexError("expected a value and its condition, with '&' between", extent(row))
    condition = list(unpunctuated([atom for cell in others for atom in cell]))
    while condition and condition[0].is_one_of(*_INTRODUCTIONS, SEPARATOR, ","):
        del condition[0]
    is_otherwise = len(condition) == 1 and condition[0].text.lower() in _OTHERWISE
    return unpunctuated(value), None if is_otherwise else condition
