"""Give scanned atoms their structure: tables, fences, and no braces or gaps that mean nothing."""

from collections.abc import Iterator
from dataclasses import replace

from numerics.reading.keys import quoted
from verify.latex.errors import LatexError, too_deep
from verify.latex.limits import MAX_NESTING
from verify.latex.tex.atoms import (
    PRODUCTS,
    RELATIONS,
    SIGNS,
    Atom,
    Atoms,
    Kind,
    extent,
    has,
    split,
    unpunctuated,
)
from verify.latex.tex.brackets import paired
from verify.latex.tex.gaps import closed_up

_DISPLAYS = (
    "equation", "displaymath", "math", "align", "aligned", "alignat", "alignedat", "flalign",
    "eqnarray", "gather", "gathered", "multline", "multlined", "split", "subequations",
)  # fmt: skip
_TABLES = {
    "cases": "cases", "dcases": "cases", "pmatrix": "matrix", "bmatrix": "matrix",
    "psmallmatrix": "matrix", "bsmallmatrix": "matrix",
    "matrix": "array", "smallmatrix": "array", "array": "array",
}  # fmt: skip
_SYSTEM_BRACKETS = (r"\{", "[", r"\lfloor")


def arranged(atoms: Atoms, depth: int = 0) -> tuple[Atom, ...]:
    """One list of atoms, and every list inside it."""
    return _within(paired(list(_without_groups(list(_without_displays(atoms))))), depth)


def _within(atoms: Atoms, depth: int) -> tuple[Atom, ...]:
    if atoms and depth > MAX_NESTING:
        raise too_deep(extent(atoms))
    return tuple(closed_up([_arranged_parts(atom, depth + 1) for atom in atoms]))


def _arranged_parts(atom: Atom, depth: int) -> Atom:
    if atom.kind is Kind.ENVIRONMENT:
        return _table(atom, depth)
    if atom.kind is not Kind.FENCE:
        return replace(atom, parts=tuple(arranged(part, depth) for part in atom.parts))
    inside = _within(atom.parts[0], depth)
    if len(inside) == 1 and inside[0].text == "array" and atom.text in ("( )", "[ ]"):
        return replace(inside[0], text="matrix", span=atom.span)
    return replace(atom, parts=(inside,))


def _table(environment: Atom, depth: int) -> Atom:
    if environment.text not in _TABLES:
        cause = f"the environment {quoted(environment.text)} is not read"
        raise LatexError(cause, environment.span)
    rows = []
    for line in split(environment.parts[0], ["\\\\"])[0]:
        cells = [arranged(cell, depth) for cell in split(line, ["&"])[0]]
        spans = (extent(cell) if cell else environment.span for cell in cells)
        if any(cells):
            pairs = zip(cells, spans, strict=True)
            rows.append(tuple(Atom(Kind.GROUP, "", span, (cell,)) for cell, span in pairs))
    if not rows:
        raise LatexError("this environment is empty", environment.span)
    return Atom(Kind.TABLE, _TABLES[environment.text], environment.span, tuple(rows))


def _without_displays(atoms: Atoms) -> Iterator[Atom]:
    """A display is only layout, unless it follows a lone left bracket and so lists cases."""
    solid = [atom for atom in atoms if atom.kind is not Kind.GAP]
    braced = {
        body: brace
        for brace, body, end in zip(solid, solid[1:], solid[2:], strict=False)
        if brace.is_one_of(*_SYSTEM_BRACKETS) and body.kind is Kind.ENVIRONMENT
        if end.is_one_of("null") and (body.text in _DISPLAYS or _TABLES.get(body.text) == "array")
    }
    braces = set(braced.values())
    for atom in atoms:
        if atom in braced:
            yield replace(atom, text="cases")
        elif atom.kind is Kind.ENVIRONMENT and (atom.text in _DISPLAYS or _aligns(atom)):
            gap = Atom(Kind.GAP, "\\\\", atom.span)
            yield from _without_displays(atom.parts[0])
            yield gap
        elif atom not in braces and not atom.is_one_of("null"):
            yield atom


def _aligns(environment: Atom) -> bool:
    """An array that holds relations lays out equations, since a matrix holds values."""
    body = environment.parts[0]
    grouped = (atom.parts[0] for atom in body if atom.kind is Kind.GROUP)
    return environment.text == "array" and any(has(part, *RELATIONS) for part in (body, *grouped))


def _without_groups(atoms: Atoms) -> Iterator[Atom]:
    """Braces cannot be seen, so they go, unless it would matter whether they are brackets."""
    for index, atom in enumerate(atoms):
        if atom.kind is not Kind.GROUP:
            yield atom
            continue
        before = atoms[index - 1] if index else None
        after = atoms[index + 1] if index + 1 < len(atoms) else None
        inside = list(_without_groups(list(_without_displays(atom.parts[0]))))
        if after and after.kind is Kind.SCRIPT and len(inside) != 1:
            if not unpunctuated(inside):
                raise LatexError("this script stands on nothing", after.span)
            yield atom  # Whether it is one factor is for the sorts to say.
            continue
        if len(inside) == 1 and inside[0].is_one_of(",") and before and before.kind is Kind.NUMBER:
            raise LatexError("write a number with a decimal point and no commas", atom.span)
        if _binds_tighter(before, after, inside):
            raise LatexError(
                "braces are not typeset, so this reads two ways; write brackets", atom.span
            )
        yield from inside


def _binds_tighter(before: Atom | None, after: Atom | None, inside: list[Atom]) -> bool:
    """Whether a neighbour of a group would take only a part of it once the braces are gone."""
    if len(inside) < 2 or has(inside, *RELATIONS):
        return False
    try:
        outermost = paired(inside)
    except LatexError:
        return False  # Its brackets pair with others outside it.
    multiplied = (before and (before.ends_operand or before.is_one_of(*PRODUCTS, "-", *")]"))) or (
        after and (after.starts_operand or after.is_one_of(*PRODUCTS) or after.side == "open")
    )
    divided = before is not None and before.is_one_of("/", r"\div") and has(outermost, *PRODUCTS)
    return divided or bool(multiplied and has(outermost, *SIGNS))
