"""What every built-in says of itself."""

from collections.abc import Mapping
from dataclasses import dataclass

from verify.language.terms import Sort


@dataclass(frozen=True, kw_only=True)
class BuiltIn:
    """A name that needs no declaration.

    Attributes
    ----------
    name
        How it is written and printed. `synonyms` are read as the same.
    head
        The head of its terms; by default its name.
    parameters
        The names and sorts of its arguments. A constant has none. None means that they vary, and
        that `vocabulary` has a reader for its calls.
    latex
        What stands before the arguments; by default its name, upright. After a closing ``_`` the
        first argument is a subscript, and a ``…`` shows where the arguments go between fences.
    numpy
        The function or constant in generated NumPy code, if there is one: a name in ``np``, or in
        SciPy's ``special``.
    needs_coordinates
        Whether it has a meaning only in a fixed dimension.
    """

    name: str
    synonyms: tuple[str, ...] = ()
    head: str = ""
    parameters: Mapping[str, Sort] | None
    result: Sort
    latex: str = ""
    numpy: str | None = None
    needs_coordinates: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "head", self.head or self.name)
        object.__setattr__(self, "latex", self.latex or rf"\operatorname{{{self.name}}}")

    @property
    def is_constant(self) -> bool:
        return self.parameters == {}
