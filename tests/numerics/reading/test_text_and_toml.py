import gzip
from decimal import Decimal

import pytest

from numerics.errors import InputError
from numerics.reading.keys import canonical_keys
from numerics.reading.text import read_text
from numerics.reading.toml import read_toml


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "input.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_gives_the_same_text(saved, encoding, line_end):
    text = "name = “Hölder”\nf = 2·x²\n"
    path = saved(text.replace("\n", line_end).encode(encoding))
    assert read_text(path, max_bytes=1000) == text


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"x" * 1001, "larger than the limit"),
        (gzip.compress(b"x" * 100_000), "larger than the limit"),
        (gzip.compress(b"some text")[:-6], "cut short"),
        (b"a\nPK\x03\x04", "line 2: binary data"),
        ("λ\n".encode() + "ö".encode("cp1252"), "line 2: unknown text encoding"),
        ("# План\nname = 'План'".encode("cp1251"), "line 2: unknown text encoding"),
    ],
)
def test_unreadable_files_are_refused(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_text(saved(content), max_bytes=1000, comment=b"#")


@pytest.mark.parametrize(
    "content",
    ["# 計画\r\n".encode("gbk") + b"a = '\xe9'", "```toml\na = 'é'\n```\n"],
    ids=["a comment in another code page", "a Markdown fence"],
)
def test_what_surrounds_the_keys_does_not_matter(saved, content):
    assert read_toml(saved(content)) == {"a": "é"}


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    for path in (tmp_path / "absent", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            read_text(path, max_bytes=10**6)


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
