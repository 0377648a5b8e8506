"""What code is held against in one space, and the choice of a judge for it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from numerics.errors import InputError
from verify.implementation.calling import Signature
from verify.implementation.floats.assumptions import ArraySampler, Domain, as_intervals
from verify.implementation.floats.black_box import BlackBox
from verify.implementation.floats.bounds import Bounds
from verify.implementation.floats.functions import Function, WrittenFunction
from verify.implementation.floats.intervals import Interval
from verify.implementation.floats.judge import FloatJudge
from verify.implementation.inputs import plain_points
from verify.implementation.jets import Jets
from verify.implementation.judge import Judge, judge_for
from verify.implementation.parameters import JetSampler, Parameters, Sampler
from verify.language import arrays, keys
from verify.language.arrays.claims import ArrayClaim, readings
from verify.language.arrays.coordinates import NoCoordinatesError, entry_names
from verify.language.claim import Claim
from verify.language.space import Shape, Space
from verify.language.tables import read_table
from verify.language.terms import Term, subterms
from verify.language.vocabulary import ARGUMENT
from verify.semantics.errors import Unsupported

LENGTHS_FOR_ANY = (1, 2, 3, 5)
SHAPES_FOR_ANY: tuple[Shape, ...] = (
    *((length,) for length in LENGTHS_FOR_ANY),
    *((1, 1), (2, 2), (2, 4), (3, 3), (4, 3), (5, 5)),
)
MOST_FOR_JETS = 8  # Their cost grows with the square of the dimension, or faster.


def definitions(
    table: Mapping[str, Any], function: Callable[..., Any] | None
) -> list["Definition"]:
    """The definition in each space to test in. `function` takes the place of the table's."""
    refusal = None
    if not keys.declares_arrays(table):
        try:
            claim = read_table(table, "claim")
        except InputError as error:
            refusal = error
        else:
            lengths = LENGTHS_FOR_ANY if claim.dim is None else (claim.dim,)
            plain = (ArrayClaim(claim, Space((length,)), {}) for length in lengths)
            return [Definition(stated, function, is_plain=True) for stated in plain]
    found = readings(table, "claim", SHAPES_FOR_ANY, refusal, restricts_x=True)
    return [Definition(stated, function, is_plain=False) for stated in found]


class Definition:
    """`is_plain` says that the claim was read without arrays."""

    def __init__(
        self, stated: ArrayClaim, function: Callable[..., Any] | None, *, is_plain: bool
    ) -> None:
        claim, space = stated.claim, stated.space
        self._stated, self._is_plain = stated, is_plain
        self.claim, self.space = claim, space
        self.names = (*claim.scalars, *claim.vectors, *stated.arrays)
        self.spaces = dict.fromkeys([ARGUMENT, *claim.vectors], space)
        self.spaces |= {name: Space(shape) for name, shape in stated.arrays.items()}
        self._shapes = {**dict.fromkeys(claim.vectors, (space.size,)), **stated.arrays}
        self.function = function and Signature(function, [ARGUMENT, *self.names], "function")
        self._arithmetic = Jets()
        if not is_plain and not all(map(self._has_bounds, claim.assumptions)):
            raise InputError("key 'assume': beside arrays, it cannot speak of operators")
        self.is_for_floats = function is not None or self._suits_floats()

    def sampler(self, rng: np.random.Generator) -> Sampler:
        claim = self.claim
        if self._is_plain:
            return JetSampler(claim, self.space.size, self._arithmetic, rng)
        return ArraySampler(claim.scalars, self.spaces, self._shapes, claim.assumptions, rng)

    def domain(self, parameters: Parameters) -> Domain:
        assumptions = () if self._is_plain else self.claim.assumptions
        return Domain(assumptions, self.space, self._intervals(parameters))

    def judge(
        self,
        parameters: Parameters,
        output: Callable[[np.ndarray], np.ndarray],
        rng: np.random.Generator,
    ) -> Judge | FloatJudge:
        """`output` is the code, with NaN for no answer."""
        if not self.is_for_floats:
            values = dict(parameters)
            for name, shape in self._stated.arrays.items():
                values |= zip(entry_names(name, shape), values.pop(name).tolist(), strict=True)
            return judge_for(self._bare_claim, self.space.size, values, self._arithmetic, rng)

        def landmarks() -> np.ndarray:
            points = plain_points(parameters, self.spaces, rng, is_structured=True)
            found = np.array([*points, *map(output, points)])
            return found[np.isfinite(found).all(axis=1)]

        function: Function
        if self.function:
            function = BlackBox(self.function, self.spaces, parameters, landmarks, rng)
        else:
            assert self.claim.function is not None
            function = WrittenFunction(self.claim.function, self.space, self._intervals(parameters))
        return FloatJudge(function, output, rng)

    def in_coordinates(self) -> Claim:
        """The claim as the provers take it. Raises `Unsupported`."""
        return self._written_out(self._stated)

    @cached_property
    def _bare_claim(self) -> Claim:
        return self._written_out(replace(self._stated, claim=replace(self.claim, assumptions=())))

    def _written_out(self, stated: ArrayClaim) -> Claim:
        try:
            return stated.claim if self._is_plain else stated.in_coordinates()
        except NoCoordinatesError as error:
            raise Unsupported(str(error)) from None

    def _suits_floats(self) -> bool:
        function = self.claim.function
        if function is None or not self._has_bounds(function):
            return False
        has_arrays = any(term.head in arrays.HEADS for term in subterms(function))
        return has_arrays or not self.space.is_plain or self.space.size > MOST_FOR_JETS

    def _has_bounds(self, term: Term) -> bool:
        ones = {name: np.ones(self.spaces[name].size) for name in self.spaces}
        values = self._intervals(dict.fromkeys(self.claim.scalars, 1.0) | ones)
        try:
            with np.errstate(all="ignore"):
                Bounds(self.space.size, values, takes_ties=False)(term)
        except Unsupported:
            return False
        return True

    def _intervals(self, values: Parameters) -> dict[str, Interval]:
        return as_intervals(values, {ARGUMENT: (self.space.size,), **self._shapes})
