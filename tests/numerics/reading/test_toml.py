from decimal import Decimal

import pytest

from numerics.errors import InputError
from numerics.reading.toml import read_toml


@pytest.mark.parametrize(
    "content",
    ["# 計画\r\n".encode("gbk") + b"a = '\xe9'", "```toml\na = 'é'\n```\n"],
    ids=["a comment in another code page", "a Markdown fence"],
)
def test_what_surrounds_the_keys_does_not_matter(saved, content):
    assert read_toml(saved(content)) == {"a": "é"}


def test_curly_quotes_delimit_strings_and_stay_inside_them(saved):
    text = 'a = “Young’s”\nb = [‘x’, ‘it’s’]\nc = "a “word” − 1" # “\nd\u00a0= −0.1\n'
    assert read_toml(saved(text)) == {
        "a": "Young’s",
        "b": ["x", "it’s"],
        "c": "a “word” − 1",
        "d": Decimal("-0.1"),
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = 1\nb = 1/7\n", "line 2, column 6.*need quotes"),
        ("a = 1\na = 2\n", "given twice"),
        ('L = "data\\L.csv"\n', "backslash"),
        ("a = " + "[" * 5000 + "]" * 5000, "nested deeper"),
        ("a = " + "[" * 40 + "]" * 40, "nested deeper"),
        ("a." * 50_000 + "a = 1", "nested deeper"),
        ("a = " + "9" * 5000, "too many digits"),
        ("a = 1e" + "9" * 30, "too many digits"),
        ("a = " + '\\"' * 100_000, "Invalid value"),
    ],
    ids=range(9),
)
def test_bad_toml_names_the_cause(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_toml(saved(text))
