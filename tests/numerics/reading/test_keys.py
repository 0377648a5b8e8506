import pytest

from numerics.errors import InputError
from numerics.reading.keys import canonical_keys


def test_keys_match_in_any_case():
    assert canonical_keys({"l": 1, "LOWER": 2}, ["L", "lower"], where="f") == {"L": 1, "lower": 2}


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"lowre": 0}, "f: unknown key 'lowre'; did you mean 'lower'"),
        ({"colour": 0}, "the keys are L, lower"),
        ({"lower": 0, "Lower": 1}, "given twice"),
    ],
)
def test_bad_keys_are_refused(table, cause):
    with pytest.raises(InputError, match=cause):
        canonical_keys(table, ["L", "lower"], where="f")
