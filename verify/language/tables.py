"""One table of keys as a claim."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from numerics.errors import InputError
from verify.language import keys, placement
from verify.language.building import Builder
from verify.language.claim import Claim
from verify.language.errors import within
from verify.language.expressions import Rule
from verify.language.scope import Scope
from verify.language.spelling import known_spelling, plain
from verify.language.terms import Term

_ORDINARY = (placement.no_indicator, placement.no_property)
_RULES: dict[str, Sequence[Rule]] = {
    "function": [placement.no_property],
    "operator": [*_ORDINARY, placement.no_argument],
    "statement": [placement.no_indicator, placement.property_as_whole],
    "resolvent": _ORDINARY,
    "invariant": _ORDINARY,
}


def read_table(
    table: Mapping[str, Any],
    default_name: str,
    builder: Builder | None = None,
    new_scope: Callable[..., Scope] = Scope,
) -> Claim:
    """Read a table whose keys are spelt as in `keys.KEYS`. Arrays bring a builder and a scope."""
    subject = _subject(table)
    name = table.get("name", default_name)
    if not isinstance(name, str):
        raise InputError("key 'name': expected text in quotes")
    if "dim" not in table:
        raise InputError("the key 'dim' is missing; give a positive integer or 'any'")
    with within("key 'dim'"):
        dim = keys.dimension(table["dim"])
    has_argument = subject != "statement"
    read_as = _from_latex(table, dim, has_argument)
    table = {**table, **read_as}
    scope = new_scope(builder or Builder(dim), table, has_argument=has_argument)
    definitions = scope.define()
    assumptions = scope.each("assume", scope.assumption)
    formulas = _formulas(table, scope)
    return Claim(
        name=name.strip() or default_name,
        dim=dim,
        **scope.declared,
        definitions=definitions,
        assumptions=assumptions,
        constant=_constant(table, scope),
        rules=scope.definitions.rules(),
        sequences=scope.definitions.recurrences,
        read_as={
            key: str(text) if isinstance(text, str) else list(map(str, text))
            for key, text in read_as.items()
        },
        **formulas,
    )


def _from_latex(table: Mapping[str, Any], dim: int | None, has_argument: bool) -> dict[str, Any]:
    if "preamble" not in table and not any(map(keys.has_latex, table.values())):
        return {}
    from verify.language.translation import translated

    return translated(table, dim, has_argument=has_argument)


def _constant(table: Mapping[str, Any], scope: Scope) -> str | None:
    if "constant" not in table:
        return None
    given = table["constant"]
    word = isinstance(given, str) and known_spelling(
        plain(given.strip()), scope.declared["scalars"]
    )
    if not word:
        raise InputError("key 'constant': expected one of the names under 'scalars', in quotes")
    return word


def _subject(table: Mapping[str, Any]) -> str:
    given = [key for key in keys.SUBJECTS if key in table]
    if len(given) != 1:
        found = " and ".join(f"'{key}'" for key in given) or "none"
        raise InputError(f"expected one of 'function', 'operator' and 'statement', found {found}")
    if given == ["statement"] and "resolvent" in table:
        raise InputError("a 'resolvent' goes with a 'function' or an 'operator', not a 'statement'")
    for key in ("invariant", "constant"):
        if key in table and given != ["statement"]:
            raise InputError(f"the key '{key}' goes with a 'statement'")
    return given[0]


def _formulas(table: Mapping[str, Any], scope: Scope) -> dict[str, Any]:
    if "invariant" in table and len(scope.declared["integers"]) != 1:
        raise InputError("key 'invariant': an induction needs exactly one name under 'integers'")
    formulas: dict[str, Term] = {}
    for key, sort in keys.FORMULAS.items():
        if key in table:
            with within(f"key '{key}'"):
                formulas[key] = scope.read(keys.expression(table[key]), sort, *_RULES[key])
    return formulas
