"""Write a file whole or not at all."""

import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from numerics.errors import InputError


def check_output(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse before the work, and not after it, a file that cannot or must not be written."""
    with _scratch_for(path):
        if path.resolve() in map(Path.resolve, inputs):
            raise InputError(f"{path}: this would overwrite an input; choose another name")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` if the block succeeds, and is removed if not."""
    with _scratch_for(path) as scratch:
        yield scratch
        scratch.replace(path.resolve())


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


@contextmanager
def _scratch_for(path: Path) -> Iterator[Path]:
    """An empty file beside `path`, or beside what it links to, for the length of the block."""
    try:
        # Renaming over a device or a named pipe would destroy it.
        if not path.parent.is_dir() or (path.exists() and not path.is_file()):
            raise InputError(f"{path}: cannot be written: expected a file in an existing folder")
        # The scratch name ends like the target's, since writers choose a format by the suffix.
        scratch = path.resolve().with_name(f".{uuid.uuid4().hex[:8]}.{path.name}")
        try:
            scratch.touch()
            yield scratch
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error
