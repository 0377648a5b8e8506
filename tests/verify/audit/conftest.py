from pathlib import Path

import pytest

import verify


@pytest.fixture(scope="session")
def example_folder():
    return Path(__file__).parents[3] / "examples" / "ledger"


@pytest.fixture
def ledger_of(tmp_path):
    """Read a ledger from the TOML text that follows its [paper] table."""

    def read(text, **options):
        paper = '[paper]\ntitle = "Title"\nsource = "Source."\n'
        (tmp_path / "ledger.toml").write_text(paper + text, encoding="utf-8")
        return verify.read_ledger(tmp_path, **options)

    return read


@pytest.fixture
def statement():
    """The TOML text of a statement, from the keys of each part."""

    def write(identifier, *parts, verdict="proved"):
        head = f'[[statement]]\nid = "{identifier}"\ntext = "Text."\nverdict = "{verdict}"\n'
        return head + "".join(f'[[statement.part]]\ntext = "Part."\n{part}\n' for part in parts)

    return write
