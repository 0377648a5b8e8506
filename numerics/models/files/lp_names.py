"""Names that the LP format, or HiGHS's reader of it, does not allow."""

import re
from collections.abc import Sequence

# Gurobi and Pyomo write x[1,2], and HiGHS takes any square bracket for a quadratic term.
_INDEXED = re.compile(r"(?<![\w.])[^\W\d][\w.]*+(?:\[[^\s\[\]^*]*+\])++")
_HIDE, _RESTORE = str.maketrans("[]-+:", "⟦⟧⊖⊕∶"), str.maketrans("⟦⟧⊖⊕∶", "[]-+:")
_ROUND = str.maketrans("[]", "()")
_FORBIDDEN = re.compile(r"[^A-Za-z0-9!\"#$%&(),.;?@_{}~]")
_MISTAKABLE = re.compile(
    r"[\d.].*|(min|max)(imi[sz]e|imum)?|s\.?t\.?|subject|such|bounds?|free|inf(inity)?|nan|end"
    r"|gen(erals?)?|int(egers?)?|bin(ary|aries)?|semis?|sos",
    re.IGNORECASE,
)
_LONGEST = 240


def hide_brackets(text: str) -> str:
    """Put other characters, one for one, in the place of those in the index of a name."""
    return _INDEXED.sub(lambda name: name[0].translate(_HIDE), text)


def restore_brackets(text: str) -> str:
    return text.translate(_RESTORE)


def writable(names: Sequence[str]) -> list[str]:
    """Distinct names that an LP file can hold, each as near the given one as possible."""
    taken = set(names)
    result: list[str] = []
    for name in names:
        new = _FORBIDDEN.sub("_", name.translate(_ROUND))[:_LONGEST]
        if not new or _MISTAKABLE.fullmatch(new):
            new = f"_{new}"
        if new != name and new in taken:
            new = f"{new}_{len(result)}"
        taken.add(new)
        result.append(new)
    return result
