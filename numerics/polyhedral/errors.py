"""Bad input that a caller may want to explain in its own words."""

from collections.abc import Iterable, Sequence

from numerics.errors import InputError
from numerics.polyhedral.aliases import Indices

_LISTED = 8


class HeldConflict(InputError):
    """No shift of the other bounds helps: the held ones contradict each other."""

    def __init__(self, coordinates: Iterable[int]) -> None:
        self.coordinates = tuple(int(index) for index in coordinates)
        super().__init__(
            "weights: the held bounds conflict among themselves "
            f"(coordinates {listing(self.coordinates)}, counted from 1)"
        )


def listing(indices: Sequence[int] | Indices) -> str:
    """The first few indices, counted from 1."""
    shown = ", ".join(str(index + 1) for index in indices[:_LISTED])
    return shown if len(indices) <= _LISTED else f"{shown} and {len(indices) - _LISTED} more"
