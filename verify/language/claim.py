"""A typed claim."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from verify.language import nodes
from verify.language.keys import FORMULAS
from verify.language.printing import formula
from verify.language.registry import DECLARATIONS
from verify.language.sequences import Recurrence
from verify.language.space import Space
from verify.language.terms import Term, bottom_up
from verify.language.vocabulary import ARGUMENT
from verify.outcome import Step


@dataclass(frozen=True, kw_only=True, repr=False)
class Claim:
    """A formula with its declarations and assumptions, as `claim` and `read_claims` return it.

    Exactly one of `function`, `operator` and `statement` is set. The first two come with a
    `resolvent`, unless the claim is read to derive one, and have the vector `x` as an argument
    that `vectors` does not list. `dim` is None for every real Hilbert space.

    Calls of definitions, and elements of sequences at numbers, are already expanded in the terms.
    `sequences` define the elements whose index has a variable, and `rules` show both to a reader.
    `read_as` has each key that was given in LaTeX, in the plain language.

    Arrays are written out in the `dim` real coordinates of `space`. Where they cannot be,
    `obstacle` says why, and `instances` may hold the same claim in a few fixed dimensions.

    Examples
    --------
    >>> import verify
    >>> square = verify.claim(name="square", dim=1, scalars=["a"], statement="a^2 >= 0")
    >>> square.scalars
    ('a',)
    >>> print(square)
    square
      In dimension 1, with a real number a.
      For all values,
        a^2 >= 0
    """

    name: str
    dim: int | None
    scalars: tuple[str, ...] = ()
    vectors: tuple[str, ...] = ()
    skew: tuple[str, ...] = ()
    monotone: tuple[str, ...] = ()
    convex: tuple[str, ...] = ()
    sets: tuple[str, ...] = ()
    maps: tuple[str, ...] = ()
    linear: tuple[str, ...] = ()
    integers: tuple[str, ...] = ()
    definitions: tuple[Term, ...] = ()
    assumptions: tuple[Term, ...] = ()
    function: Term | None = None
    operator: Term | None = None
    resolvent: Term | None = None
    statement: Term | None = None
    invariant: Term | None = None
    constant: str | None = None
    rules: tuple[Term, ...] = ()
    sequences: Mapping[str, Recurrence] = field(default_factory=dict, compare=False)
    read_as: Mapping[str, str | list[str]] = field(default_factory=dict, compare=False)
    space: Space | None = None
    obstacle: str = ""
    instances: tuple["Claim", ...] = ()

    @property
    def declared(self) -> dict[str, str]:
        """Each declared name, with the key that declares it."""
        return {word: key for key in DECLARATIONS for word in getattr(self, key)}

    @property
    def all_vectors(self) -> tuple[str, ...]:
        """The declared vectors, and the argument if there is one."""
        return self.vectors if self.statement is not None else (*self.vectors, ARGUMENT)

    @property
    def terms(self) -> tuple[Term, ...]:
        """Every expression that the verdict depends on."""
        return (*self.assumptions, *formulas(self).values())

    def describe(self) -> tuple[Step, ...]:
        """The claim in words and formulas."""
        equations = [
            nodes.condition("eq", let, *let.args) for let in (*self.definitions, *self.rules)
        ]
        groups = {
            "Let": equations,
            "Assume": self.assumptions,
            "Then" if self.assumptions else "For all values,": [self.statement],
            "By induction, with the invariant": [self.invariant],
            "The function": [self.function],
            "The operator": [self.operator],
            f"has at every {ARGUMENT} the resolvent": [self.resolvent],
        }
        steps = (
            Step(words, tuple(formula(term) for term in terms if term is not None))
            for words, terms in groups.items()
        )
        return Step(self._setting()), *(step for step in steps if step.formulas)

    def _setting(self) -> str:
        kinds = ((kind, getattr(self, key)) for key, kind in DECLARATIONS.items())
        space = "any real Hilbert space" if self.dim is None else f"dimension {self.dim}"
        if self.space and not self.space.is_plain and self.dim is not None:
            space = f"{space} (the real coordinates of {self.space.described})"
        names = "; ".join(
            f"{kind.plural if names[1:] else kind.noun} {', '.join(names)}"
            for kind, names in kinds
            if names
        )
        return f"In {space}, with {names}." if names else f"In {space}."

    def __getstate__(self) -> tuple[list[Term], dict[str, object]]:
        # Pickle recurses, except into what it has met. A long iteration would be too deep for it.
        return bottom_up(*self.definitions, *self.terms), self.__dict__

    def __setstate__(self, state: tuple[list[Term], dict[str, object]]) -> None:
        self.__dict__.update(state[1])

    def __repr__(self) -> str:
        return f"<Claim {self.name!r}>"  # Its terms, spelt out, can be exponentially long.

    def __str__(self) -> str:
        return str(Step(self.name, steps=self.describe()))

    def _repr_html_(self) -> str:
        from verify.display.templating import notebook_html

        return notebook_html(heading=self.name, shown=self.describe(), folded=())


def formulas(claim: Claim) -> dict[str, Term]:
    """The function, statement and so on that a claim has, by their keys."""
    return {key: term for key in FORMULAS if (term := getattr(claim, key)) is not None}


def rewritten(claim: Claim, change: Callable[[Term], Term], **fields: Any) -> Claim:
    """The claim with its formulas and assumptions changed, and then these fields replaced."""
    changed: dict[str, Any] = {key: change(term) for key, term in formulas(claim).items()}
    changed["assumptions"] = tuple(map(change, claim.assumptions))
    return replace(claim, **changed | fields)
