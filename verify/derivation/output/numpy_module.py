"""Resolvents as a Python module that needs NumPy, and SciPy for Lambert W."""

import keyword
import re
from collections.abc import Iterator, Sequence

from verify.derivation.output.claim_file import table
from verify.derivation.output.naming import unused
from verify.derivation.output.numpy_expressions import Printer
from verify.display.characters import printable
from verify.language.claim import Claim
from verify.language.terms import subterms
from verify.language.vocabulary import ARGUMENT

_HEADER = '"""Resolvents, derived and proved in exact arithmetic, to run in float64."""\n'
_HELPERS = {
    "_applied": '''def _applied(operator, vector):
    """A linear operator may be a function or a matrix."""
    return operator(vector) if callable(operator) else operator @ vector
''',
    "_lambertw": """def _lambertw(z):
    return special.lambertw(z).real
""",
    "_lambertw_exp": '''def _lambertw_exp(c, a):
    """W(c exp(a)), which for c > 0 does not overflow where exp(a) would."""
    if np.all(c > 0):
        return special.wrightomega(np.log(c) + a)
    return special.lambertw(c * np.exp(a)).real
''',
}
# What the body of a function refers to. No name in a claim starts with an underscore.
_RESERVED = {*keyword.kwlist, "np", "special", "float", "names"}


def numpy_module(claims: Sequence[Claim], *, is_only_claim: bool) -> str:
    """A function for each claim: `resolvent` for the only one, else `resolvent_` and its name."""
    functions: dict[str, str] = {}
    for claim in claims:
        slug = "_".join(["resolvent", *re.findall("[a-z0-9]+", claim.name.lower())])
        name = "resolvent" if is_only_claim else unused(slug, functions)
        functions[name] = "\n".join(_function(name, claim)) + "\n"
    code = "".join(functions.values())
    helpers = [source for name, source in _HELPERS.items() if f"{name}(" in code]
    imports = "\nimport numpy as np\n"
    if re.search(r"\bspecial\.\w+\(", "".join([code, *helpers])):
        imports += "from scipy import special\n"
    return "\n\n".join([_HEADER + imports, *functions.values(), *helpers])


def _function(name: str, claim: Claim) -> Iterator[str]:
    assert claim.resolvent is not None
    declared, words = claim.declared, _python_names(claim)
    plain = [word for word in declared if words[word] == word]
    awkward = [word for word in declared if words[word] != word]
    parameters = [ARGUMENT, *["*"] * bool(plain), *plain, *["**names"] * bool(awkward)]
    # In dimension 1 an array is taken entry by entry. NumPy does that itself but for branches.
    if claim.dim == 1 and any(term.head == "cases" for term in subterms(claim.resolvent)):
        yield "@np.vectorize(otypes=[float])"
    yield f"def {name}({', '.join(parameters)}):"
    body = [
        *_docstring(claim),
        *(f"{words[w]} = names[{words[w]!r} if {words[w]!r} in names else {w!r}]" for w in awkward),
        *(
            f"{words[word]} = np.asarray({words[word]}, float)"
            for word in (ARGUMENT, *claim.scalars, *claim.vectors)
        ),
        *Printer(words).returning(claim.resolvent),
    ]
    yield from (f"    {line}".rstrip() for line in body)


def _python_names(claim: Claim) -> dict[str, str]:
    names = [ARGUMENT, *claim.declared, *(let.value for let in claim.definitions)]
    return {
        name: unused(name, {*_RESERVED, *names}) if name in _RESERVED else name for name in names
    }


def _docstring(claim: Claim) -> list[str]:
    """The claim. Its name is anyone's text, so nothing in it may end the string or the line."""
    keys = table(claim)
    rows = [
        f"{key}: {', '.join(keys[key]) if isinstance(keys[key], list) else keys[key]}"
        for key in ("dim", "let", "assume", "function", "operator")
        if key in keys
    ]
    title = printable(claim.name).replace("\\", "\\\\").replace('"', '\\"')
    return [f'"""{title}', "", *rows, '"""']
