import os

import pytest

from numerics.atomic import check_output, replacing, write_text
from numerics.errors import InputError


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "a.csv"
    write_text(path, "old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.parametrize("name", ["absent/a.csv", "folder"])
def test_what_cannot_be_written_is_bad_input(tmp_path, name):
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        write_text(tmp_path / name, "text")
    assert list(tmp_path.iterdir()) == [tmp_path / "folder"]


def test_a_link_is_written_through(tmp_path):
    link, target = tmp_path / "latest.csv", tmp_path / "a.csv"
    link.symlink_to(target)
    write_text(link, "new")
    assert (link.is_symlink(), target.read_text()) == (True, "new")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_special_file_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="cannot be written"):
        write_text(tmp_path / "pipe", "text")
    assert (tmp_path / "pipe").is_fifo()


def test_the_early_check_tries_to_write_and_leaves_nothing(tmp_path):
    check_output(tmp_path / "a.csv")
    with pytest.raises(InputError, match="cannot be written"):
        check_output(tmp_path / ("a" * 300))
    assert not list(tmp_path.iterdir())
