import gzip

import pytest

from numerics.errors import InputError
from numerics.reading.text import read_text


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
        (gzip.compress(b"x" * 100_000, mtime=0), "larger than the limit"),
        (gzip.compress(b"some text", mtime=0)[:-6], "cut short"),
        (b"a\nPK\x03\x04", "line 2: binary data"),
        ("λ\n".encode() + "ö".encode("cp1252"), "line 2: unknown text encoding"),
        ("# План\nname = 'План'".encode("cp1251"), "line 2: unknown text encoding"),
    ],
)
def test_unreadable_files_are_refused(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_text(saved(content), max_bytes=1000, comment=b"#")


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    for path in (tmp_path / "absent", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            read_text(path, max_bytes=10**6)
