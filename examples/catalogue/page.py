"""Write docs/catalogue.md from the claim files: `python examples/catalogue/page.py`.

A file's first two comment lines are its title and summary. In undecided.toml, the comment above
each claim says what stands in the way.
"""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from numerics.atomic import write_text

HERE = Path(__file__).parent
PAGE = HERE.parents[1] / "docs" / "catalogue.md"
UNDECIDED = HERE.parent / "undecided.toml"
KINDS = {"skew": "skew", "monotone": "maximally monotone"}

INTRODUCTION = """\
# Catalogue

<!-- Written by examples/catalogue/page.py. Change the claim files, then run it. -->

The test suite proves each of these {count} standard proxes, resolvents and operator inequalities
from its definition. The formulas are in the [claim language](language.md), ready to copy. A
function is +∞ wherever its expression is undefined. The last section lists true claims that
[stay undecided](#what-stays-undecided).

```sh
resolvent check examples/catalogue/*.toml
resolvent check examples/catalogue/8-inequalities.toml --explain
```

The catalogue also tests the provers for false proofs. `python -m benchmarks.mutation` changes a
sign, a constant, a threshold or a hypothesis of each claim, and holds the verdict against a
numerical oracle that shares only the parser with the provers. [Benchmarks](benchmarks.md) has
the counts.
"""


def page() -> str:
    files = sorted(HERE.glob("*.toml"))
    count = sum(len(_claims(path)) for path in files)
    sections = ("\n".join(_section(path)) + "\n" for path in [*files, UNDECIDED])
    return "\n".join([INTRODUCTION.format(count=count), *sections])


def _claims(path: Path) -> list[dict[str, Any]]:
    return tomllib.loads(path.read_text(encoding="utf-8"))["claim"]


def _section(path: Path) -> Iterator[str]:
    text = path.read_text(encoding="utf-8")
    title, summary = (line.removeprefix("# ") for line in text.splitlines()[:2])
    link = path.relative_to(HERE.parents[1]).as_posix()
    yield f"## {title}\n\n{summary} From [{path.name}](../{link}).\n"
    if path == UNDECIDED:
        obstacles = re.findall(r"^# (.*)\n\[\[claim\]\]", text, re.MULTILINE)
        yield "| Name | What stands in the way |\n|---|---|"
        for claim, obstacle in zip(_claims(path), obstacles, strict=True):
            yield f"| {claim['name']} | {obstacle} |"
    else:
        yield "| Name | Setting | Claim |\n|---|---|---|"
        for claim in _claims(path):
            yield f"| {claim['name']} | {_setting(claim)} | {_formulas(claim)} |"


def _setting(claim: dict[str, Any]) -> str:
    lines = ["any dimension" if claim["dim"] == "any" else f"dimension {claim['dim']}"]
    lines += [f"{', '.join(claim[key])} {kind}" for key, kind in KINDS.items() if key in claim]
    lines += [f"`{assumption}`" for assumption in claim.get("assume", [])]
    return "<br>".join(lines)


def _formulas(claim: dict[str, Any]) -> str:
    labels = {"function": "function ", "operator": "operator ", "statement": ""}
    labels["resolvent"] = "prox " if "function" in claim else "resolvent "
    lines = [f"{label}`{claim[key]}`" for key, label in labels.items() if key in claim]
    lines += [f"with `{definition}`" for definition in claim.get("let", [])]
    return "<br>".join(lines)


if __name__ == "__main__":
    write_text(PAGE, page())
