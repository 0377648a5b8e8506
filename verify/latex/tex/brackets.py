"""Pair the delimiters of one list of atoms, refusing bars that pair in two ways."""

from dataclasses import dataclass, field

from verify.latex.errors import LatexError, covering, too_deep
from verify.latex.limits import MAX_NESTING
from verify.latex.tex.atoms import RELATIONS, SIGNS, Atom, Atoms, Kind

_BARS = ("|", r"\|")
_CLOSERS = {"(": ")", "[": "]", r"\{": r"\}", r"\langle": r"\rangle", "|": "|", r"\|": r"\|"}
_INTERVAL_OPENERS, _INTERVAL_CLOSERS = ("(", "[", "]"), (")", "]", "[")


@dataclass
class _Open:
    """A bracket that is still open, and what it holds so far."""

    bracket: Atom | None
    atoms: list[Atom] = field(default_factory=list)
    doubtful: Atom | None = None  # a closing bar that could as well have opened

    @property
    def after_operand(self) -> bool:
        last = next((atom for atom in reversed(self.atoms) if atom.kind is not Kind.GAP), None)
        return last is not None and last.ends_operand

    @property
    def commas(self) -> int:
        return sum(atom.is_one_of(",") for atom in self.atoms)

    def opened_by(self, *texts: str) -> bool:
        return self.bracket is not None and self.bracket.text in texts


def paired(atoms: Atoms) -> list[Atom]:
    """The atoms with each pair of delimiters, and what they enclose, made one fence."""
    stack = [_Open(None)]
    for index, atom in enumerate(atoms):
        current = stack[-1]
        if not atom.is_one_of(*_CLOSERS, *_CLOSERS.values()):
            if atom.is_one_of(*RELATIONS, ","):
                current.doubtful = None
            current.atoms.append(atom)
        elif _divides_inner_product(atom, current, atoms[index + 1 :]):
            current.atoms.append(Atom(Kind.SYMBOL, r"\mid", atom.span))
        elif _closes(atom, current, following := _following(atoms, index)):
            fence = _fence(stack.pop(), atom)
            stack[-1].atoms.append(fence)
            if atom.text in _BARS and not atom.side and following and following.starts_operand:
                stack[-1].doubtful = atom
        else:
            _refuse_second_pairing(atom, current)
            stack.append(_Open(atom))
            if len(stack) > MAX_NESTING:
                raise too_deep(atom.span)
    if unclosed := stack[-1].bracket:
        raise LatexError(f"this '{unclosed.text}' is never closed", unclosed.span)
    return stack[0].atoms


def _following(atoms: Atoms, index: int) -> Atom | None:
    rest = (atoms[place] for place in range(index + 1, len(atoms)))
    return next((atom for atom in rest if atom.kind is not Kind.GAP), None)


def _closes(atom: Atom, current: _Open, following: Atom | None) -> bool:
    if atom.side:
        return atom.side == "close"
    if atom.text in _BARS:
        is_sided = current.bracket is not None and current.bracket.side
        return current.opened_by(atom.text) and current.after_operand and not is_sided
    if atom.text == "]":  # as in ]0, 1]
        return current.after_operand or current.opened_by("[")
    if atom.text == "[":  # as in [0, 1[
        continues = following and (following.starts_operand or following.is_one_of(*SIGNS, *_BARS))
        in_interval = current.opened_by(*_INTERVAL_OPENERS) and current.commas == 1
        return in_interval and current.after_operand and not continues
    return atom.text not in _CLOSERS


def _fence(current: _Open, closing: Atom) -> Atom:
    opening = current.bracket
    if opening is None:
        raise LatexError(f"this '{closing.text}' closes nothing", closing.span)
    is_interval = opening.text in _INTERVAL_OPENERS and closing.text in _INTERVAL_CLOSERS
    if _CLOSERS.get(opening.text) != closing.text and not (is_interval and current.commas == 1):
        raise LatexError(f"this '{opening.text}' is closed by '{closing.text}'", opening.span)
    span, inside = covering(opening.span, closing.span), current.atoms
    if opening.text == "|" and len(inside) == 1 and inside[0].text == "| |":
        return Atom(Kind.FENCE, r"\| \|", span, inside[0].parts)  # a norm, typed as ||x||
    return Atom(Kind.FENCE, f"{opening.text} {closing.text}", span, (tuple(inside),))


def _divides_inner_product(bar: Atom, current: _Open, rest: Atoms) -> bool:
    """The only bar in ⟨x | y⟩."""
    if bar.text != "|" or bar.side or not current.opened_by(r"\langle") or current.commas:
        return False
    ending = next((atom for atom in rest if atom.is_one_of("|", ",", r"\rangle")), None)
    return ending is not None and ending.text == r"\rangle"


def _refuse_second_pairing(bar: Atom, current: _Open) -> None:
    """In |a - 2|b| - c| the middle bars may as well enclose b."""
    doubtful = current.doubtful
    if doubtful and doubtful.text == bar.text and not bar.side and current.after_operand:
        left, right = (r"\lvert", r"\rvert") if bar.text == "|" else (r"\lVert", r"\rVert")
        raise LatexError(
            f"these bars can be paired in two ways; write '{left}' and '{right}'",
            covering(doubtful.span, bar.span),
        )
