"""Claims with arrays: as they are read, and written out in coordinates for the provers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from numerics.errors import InputError
from numerics.reading.keys import quoted
from verify.language import keys, placement
from verify.language.arrays.building import ArrayBuilder, is_square
from verify.language.arrays.coordinates import Expansion, NoCoordinatesError, entry_names
from verify.language.arrays.elaboration import ArrayElaborator
from verify.language.claim import Claim, rewritten
from verify.language.errors import ExpressionError, pointing_into, within
from verify.language.expressions import Rule
from verify.language.limits import MAX_DIMENSION
from verify.language.registry import DECLARATIONS
from verify.language.scope import Scope
from verify.language.space import Shape, Space
from verify.language.tables import read_table
from verify.language.terms import Sort, Term, defined, name

MAX_ARRAY_ENTRIES = 2500
_FEW_LENGTHS = ((1,), (2,), (3,))
# These would act on all square matrices, and not on the symmetric ones alone.
_OF_OPERATORS = {"operator", *DECLARATIONS} - {"scalars", "vectors", "integers"}


@dataclass(frozen=True)
class ArrayClaim:
    """A claim whose terms keep their arrays whole, with the shapes of its names."""

    claim: Claim
    space: Space
    arrays: Mapping[str, Shape]

    def in_coordinates(self) -> Claim:
        """The same claim for the provers. Raises `NoCoordinatesError`."""
        claim, expand = self.claim, Expansion(self.space, self.arrays)
        if claim.sequences:
            raise NoCoordinatesError("sequences and arrays cannot be used together")
        entries = (entry_names(word, shape) for word, shape in self.arrays.items())
        written = rewritten(
            claim,
            expand,
            scalars=(*claim.scalars, *(word for words in entries for word in words)),
            rules=(),
            space=self.space,
        )
        if self.space.is_symmetric and written.resolvent is not None:
            written = replace(written, resolvent=expand.on_all_matrices(written.resolvent))
        whole = (expand(let) for let in claim.definitions if let.sort is not Sort.ARRAY)
        return replace(written, definitions=tuple(let for let in whole if isinstance(let, Term)))


def _read_in(
    table: Mapping[str, Any], builder: ArrayBuilder, default_name: str, restricts_x: bool
) -> ArrayClaim:
    """Read a claim's table in the builder's space. With `restricts_x`, `assume` may use x."""
    if builder.space.is_symmetric and (unfit := table.keys() & _OF_OPERATORS):
        raise InputError(f"the key 'symmetric' cannot be used with '{min(unfit)}'")
    with within("key 'arrays'"):
        arrays = _declared_arrays(table.get("arrays", {}))
    if (arrays or not builder.space.is_plain) and any(map(keys.has_latex, table.values())):
        # There ‖X‖₂ and xᵀy do not mean the norm and the inner product of the space.
        raise InputError("LaTeX is read for real vectors only; write a claim on arrays as text")
    scope = partial(_ArrayScope, arrays=arrays, restricts_x=restricts_x)
    claim = read_table({**table, "dim": builder.dim}, default_name, builder, scope)
    return ArrayClaim(claim, builder.space, arrays)


def _spaces(table: Mapping[str, Any], shapes_for_any: tuple[Shape, ...]) -> list[Space]:
    """The space that the keys name, or those of these shapes that `"any"` allows."""
    if "dim" not in table:
        raise InputError("the key 'dim' is missing")
    flags = [table.get(key, False) for key in ("symmetric", "complex")]
    if not all(isinstance(flag, bool) for flag in flags):
        raise InputError("keys 'symmetric' and 'complex': expected true or false")
    with within("key 'dim'"):
        sides = _sides(table["dim"])
        fitting = (shape for shape in shapes_for_any if len(shape) == len(sides))
        filled = (tuple(a or b for a, b in zip(sides, shape, strict=True)) for shape in fitting)
        shapes = list(dict.fromkeys(filled)) if None in sides else [tuple(filter(None, sides))]
        if not shapes:
            raise InputError('only tested code can have a matrix with "any" rows or columns')
        found = [Space(shape, *flags) for shape in shapes]
        if found[-1].size > MAX_DIMENSION:
            raise InputError(f"over the limit of {MAX_DIMENSION} real coordinates")
    found = [space for space in found if not space.is_symmetric or is_square(space.shape)]
    if not found:
        raise InputError("key 'symmetric': it needs a square matrix, as in 'dim = [3, 3]'")
    return found


def readings(
    table: Mapping[str, Any],
    default_name: str,
    shapes_for_any: tuple[Shape, ...],
    refusal: InputError | None,
    *,
    restricts_x: bool = False,
) -> list[ArrayClaim]:
    """The claim in each space that its keys allow and its expressions fit, the smallest first.

    `refusal` is why it could not be read without arrays. That stands if it shows no sign of
    any, since in a claim `x + 1` alone is likelier a slip than an entrywise sum. `restricts_x`
    is for tested code, which takes whatever reads.
    """
    try:
        candidates = _spaces(table, shapes_for_any)
    except InputError as error:
        raise refusal or error from None
    found: list[ArrayClaim] = []
    is_general = None in _sides(table["dim"]) and not restricts_x

    def shows_arrays(builder: ArrayBuilder) -> bool:
        """In every Hilbert space, `abs(x)` too is likelier a slip."""
        return builder.met_arrays or (builder.met_entrywise and not is_general)

    # The largest space goes first, since in dimension 1 a vector is a number.
    for space in reversed(candidates):
        builder = ArrayBuilder(space)
        builder.refuses_mixtures = is_general and "statement" in table
        try:
            found.append(_read_in(table, builder, default_name, restricts_x))
        except InputError:
            if found:
                continue
            if shows_arrays(builder) or refusal is None:
                raise
        is_wanted = shows_arrays(builder) or len(found) > 1 or (found and restricts_x)
        if refusal is not None and not is_wanted:
            raise refusal
    return found[::-1]


def for_the_provers(
    table: Mapping[str, Any], default_name: str, refusal: InputError | None
) -> Claim:
    """Read a table with arrays, and write it out in coordinates if that can be done."""
    found = readings(table, default_name, _FEW_LENGTHS, refusal)
    try:
        claims = [reading.in_coordinates() for reading in found]
    except NoCoordinatesError as error:
        return _unwritten(table, found[-1], str(error))
    if None not in _sides(table["dim"]):
        return claims[0]
    unwritten = _unwritten(table, found[-1], "entries need a fixed 'dim'")
    return replace(unwritten, dim=None, instances=tuple(claims))


def _unwritten(table: Mapping[str, Any], reading: ArrayClaim, obstacle: str) -> Claim:
    """A claim that shows its formulas as they were given, and that no stage can evaluate."""

    def shown(text: object, sort: Sort) -> Term:
        return Term("let", sort, (Term("unwritten", sort),), " ".join(str(text).split()))

    formulas: dict[str, Any] = {
        key: shown(table[key], sort) for key, sort in keys.FORMULAS.items() if key in table
    }
    assumptions = (shown(text, Sort.CONDITION) for text in keys.entries(table, "assume"))
    return replace(
        reading.claim,
        definitions=(),
        rules=(),
        sequences={},
        assumptions=tuple(assumptions),
        space=reading.space,
        obstacle=obstacle,
        **formulas,
    )


class _ArrayScope(Scope):
    _builder: ArrayBuilder
    _elaborator = ArrayElaborator

    def __init__(
        self,
        builder: ArrayBuilder,
        table: Mapping[str, Any],
        arrays: Mapping[str, Shape],
        has_argument: bool,
        restricts_x: bool,
    ) -> None:
        super().__init__(builder, table, has_argument=has_argument)
        self._restricts_x = restricts_x
        with within("key 'arrays'"):
            for word, shape in arrays.items():
                if self._new_name(word) != word:
                    raise ExpressionError(f"write {quoted(word)} in plain letters")
                self._names[word] = name(word, Sort.ARRAY)
                builder.shapes[self._names[word]] = shape
                for entry in entry_names(word, shape):
                    self._names[self._new_name(entry)] = name(entry, Sort.SCALAR)

    def read(self, text: str, sort: Sort | None, *rules: Rule) -> Term:
        if sort is Sort.CONDITION and self._restricts_x:
            rules = tuple(rule for rule in rules if rule is not placement.no_argument)
        term = super().read(text, sort, *rules)
        with pointing_into(text):
            return self._in_every_entry(term) if sort is Sort.CONDITION else term

    def _in_every_entry(self, condition: Term) -> Term:
        builder, definition = self._builder, defined(condition)
        if not builder.shape(condition):
            return condition
        if definition.head == "and":
            return builder.entrywise("and", *map(self._in_every_entry, definition.args))
        return builder.everywhere(condition)


def _sides(dim: object) -> list[int | None]:
    sides = dim if isinstance(dim, list | tuple) else [dim]
    if not 1 <= len(sides) <= 2:
        raise InputError("expected a length, or the numbers of rows and columns, as in [3, 4]")
    return [keys.dimension(side) for side in sides]


def _declared_arrays(declared: object) -> dict[str, Shape]:
    if not isinstance(declared, Mapping) or not all(isinstance(word, str) for word in declared):
        raise InputError("expected names with their shapes, as in {A = [2, 3], b = 2}")
    arrays = {}
    for word, dim in declared.items():
        with within(quoted(word)):
            if None in (sides := _sides(dim)):
                raise InputError("an array needs a fixed shape")
            arrays[word] = tuple(filter(None, sides))
    if sum(map(math.prod, arrays.values())) > MAX_ARRAY_ENTRIES:
        raise InputError(f"over the limit of {MAX_ARRAY_ENTRIES} entries")
    return arrays
