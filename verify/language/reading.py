"""Claims from their keys, given in Python or in a TOML file."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from numerics.errors import InputError
from numerics.models.files.formats import is_model_file
from numerics.reading.keys import canonical_keys, quoted
from numerics.reading.toml import read_toml
from verify.language import keys
from verify.language.claim import Claim
from verify.language.errors import within
from verify.language.limits import MAX_FILE_BYTES
from verify.language.tables import read_table


def claim(**table: Any) -> Claim:
    """Build a claim from the keys that a `[[claim]]` table has.

    Parameters
    ----------
    **table
        `dim`, a positive integer or "any"; lists of names, such as `scalars`, `vectors`,
        `monotone` and `convex`; `let` and `assume`; and a `statement`, or a `function` or an
        `operator` with its `resolvent`. `name` may be left out, and so may `resolvent` in a claim
        that is meant for `derive`. The manual's page on the language has every key.

    Returns
    -------
    Claim
        Read and checked for sorts, but not yet decided.

    Raises
    ------
    numerics.InputError
        Naming the key, the place and the cause.

    Examples
    --------
    >>> import verify
    >>> verify.claim(
    ...     name="ridge",
    ...     dim=1,
    ...     scalars=["t"],
    ...     assume=["t > 0"],
    ...     function="t*x^2/2",
    ...     resolvent="x/(1 + t)",
    ... )
    <Claim 'ridge'>
    """
    return _claim(canonical_keys(table, keys.KEYS, where="claim"), "claim")


def read_claims(path: str | os.PathLike[str], *, to_derive: bool = False) -> list[Claim]:
    """Read the claims of a TOML file. Reading never runs code.

    Parameters
    ----------
    path : str or path
        A file with one `[[claim]]` table for each claim.
    to_derive : bool
        Whether the claims are meant for `derive`. Then a `resolvent` is neither needed nor read.

    Returns
    -------
    list of Claim
        In the order of the file.

    Raises
    ------
    numerics.InputError
        Naming the file, the claim, the key, the place and the cause.

    Examples
    --------
    >>> import pathlib, verify
    >>> lines = ["[[claim]]", "name = 'root'", "dim = 1", "statement = 'sqrt(2) < 3/2'"]
    >>> _ = pathlib.Path("claims.toml").write_text("\\n".join(lines))
    >>> verify.read_claims("claims.toml")
    [<Claim 'root'>]
    """
    if is_model_file(Path(path)):
        raise InputError(f"{path}: this file holds a model, so it is for `resolvent solve`")
    document = read_toml(Path(path), max_bytes=MAX_FILE_BYTES)
    tables = enumerate(_tables(document, str(path)), start=1)
    with within(str(path)):
        folder = Path(path).parent
        return [_claim_in_file(table, position, folder, to_derive) for position, table in tables]


def _tables(document: Mapping[str, Any], source: str) -> list[dict[str, Any]]:
    given = set(map(str.casefold, document))
    if {"l", "b"} <= given or {"a", "b"} <= given:
        raise InputError(f"{source}: this file holds a problem, so it is for `resolvent solve`")
    if stray := [key for key in document if key.casefold() in keys.KEYS]:
        raise InputError(f"{source}: the key {quoted(stray[0])} needs a line '[[claim]]' above it")
    tables = []
    for key, value in document.items():
        # Checked one by one, since a file may mix [[claim]] with [[Claim]].
        canonical_keys({key: value}, ["claim"], where=source)
        tables += value if isinstance(value, list) else [value]
    if not tables or not all(isinstance(table, dict) for table in tables):
        raise InputError(f"{source}: no claim found; each claim starts with a line '[[claim]]'")
    return tables


def _claim_in_file(table: dict[str, Any], position: int, folder: Path, to_derive: bool) -> Claim:
    label = f"claim {position}"
    names = [value for key, value in table.items() if key.casefold() == "name"]
    place = f"{label} ({quoted(str(names[0]))})" if names else label
    table = keys.beside(folder, canonical_keys(table, keys.KEYS, where=place))
    with within(place):
        if to_derive:
            table.pop("resolvent", None)
        result = _claim(table, label)
        if not to_derive:
            require_resolvent(result)
        return result


def require_claim(claim: object) -> None:
    if not isinstance(claim, Claim):
        raise InputError(
            f"expected a claim from 'verify.claim' or 'verify.read_claims', "
            f"not a {type(claim).__name__}"
        )


def require_resolvent(claim: Claim) -> None:
    if claim.statement is None and claim.resolvent is None:
        raise InputError("the key 'resolvent' is missing; 'derive' can look for one")


def _claim(table: Mapping[str, Any], default_name: str) -> Claim:
    """What reads without arrays keeps that meaning, in every dimension that it has one."""
    refusal = None
    if "dim" not in table or not keys.declares_arrays(table):
        try:
            return read_table(table, default_name)
        except InputError as error:
            refusal = error
    from verify.language.arrays.claims import for_the_provers

    return for_the_provers(table, default_name, refusal)
