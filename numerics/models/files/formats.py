"""Tell a model's format from the name of its file."""

from pathlib import Path

from numerics.errors import InputError


def is_model_file(path: Path) -> bool:
    return _suffix(path) in ("mps", "lp")


def model_format(path: Path) -> str:
    """Either "mps" or "lp"."""
    if not is_model_file(path):
        raise InputError(f"{path}: a model's name must end in .mps or .lp, with or without .gz")
    return _suffix(path)


def _suffix(path: Path) -> str:
    return path.name.lower().removesuffix(".gz").rpartition(".")[2]
