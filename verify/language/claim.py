"""A typed claim."""

from dataclasses import dataclass

from verify.language.terms import Term

ARGUMENT = "x"


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A formula with its declarations and assumptions.

    Exactly one of `function`, `operator` and `statement` is set. The first two come with a
    `resolvent`, unless the claim is read to derive one, and have the vector `x` as an argument
    that `vectors` does not list. `dim` is None for every real Hilbert space.
    """

    name: str
    dim: int | None
    scalars: tuple[str, ...] = ()
    vectors: tuple[str, ...] = ()
    skew: tuple[str, ...] = ()
    monotone: tuple[str, ...] = ()
    definitions: tuple[Term, ...] = ()
    assumptions: tuple[Term, ...] = ()
    function: Term | None = None
    operator: Term | None = None
    resolvent: Term | None = None
    statement: Term | None = None

    @property
    def all_vectors(self) -> tuple[str, ...]:
        """The declared vectors, and the argument if there is one."""
        return self.vectors if self.statement is not None else (*self.vectors, ARGUMENT)

    @property
    def terms(self) -> tuple[Term, ...]:
        """Every expression that the verdict depends on."""
        parts = (self.function, self.operator, self.resolvent, self.statement)
        return (*self.assumptions, *(part for part in parts if part is not None))
