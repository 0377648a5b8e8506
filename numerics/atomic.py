"""Write a file whole or not at all."""

import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from numerics.errors import InputError


def check_output(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse before the work, and not after it, a file that cannot or must not be written."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path}: cannot be written: expected a file in an existing folder")
    if path.resolve() in map(Path.resolve, inputs):
        raise InputError(f"{path}: this would overwrite an input; choose another name")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` if the block succeeds, and is removed if not."""
    # The scratch name ends like the target's, since writers choose a format by the suffix.
    scratch = path.with_name(f".{uuid.uuid4().hex[:8]}.{path.name}")
    try:
        try:
            scratch.touch()
            yield scratch
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8")
