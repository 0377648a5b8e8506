"""The text of a Coq file: the prelude, the theorem, and a script that can only prove it."""

import re
from collections.abc import Sequence

from verify.formal.prelude import prelude
from verify.formal.statement.formula import Node, nodes_in
from verify.formal.statement.printing import as_lines
from verify.language.registry import FUNCTIONS

SIGNATURE = "(* Written by Resolvent."

# The constants that each part of the prelude is needed for, beside the registry's functions.
_PARTS = {
    "exponentials": {"root", "PI"},
    "sequences_lemmas": {"natural"},
    "space_lemmas": {"Space"},
    "operators_lemmas": {"Operator X", "graph", "normal_cone"},
    "functions_lemmas": {"Function X", "indicator", "convex_set"},
}
# Coq's commands begin with a capital or "#", so each of these lines is one tactic or a brace.
_TACTIC = re.compile(r" *([{}]|(?!.*\(\*)[a-z][^.\"#\n]*\.)")


def source(title: str, stated: Node, script: Sequence[str], name: str = "claim") -> str:
    if not all(map(_TACTIC.fullmatch, script)):
        raise ValueError("a script has a line that is not a tactic")
    used = {node.type or node.op for node in nodes_in(stated)}
    parts = ["reals_lemmas", *(part for part, constants in _PARTS.items() if used & constants)]
    functions = (known.coq for known in FUNCTIONS.values() if known.coq)
    parts += [part for constant, part in functions if constant in used]
    parts += ["exponentials_lemmas"] * bool({"exponentials", "arcs", "lambert"} & {*parts})
    heading = re.sub(r"[^\w ,:;+/=<>-]", " ", title)
    statement = "\n  ".join(as_lines(stated))
    return "\n".join(
        [
            f"{SIGNATURE} The theorem `{name}` follows the definitions and lemmas. *)",
            prelude(parts),
            f"(* {heading} *)",
            f"Theorem {name} :\n  {statement}.",
            "Proof.",
            *script,
            "Qed.\n",
        ]
    )
