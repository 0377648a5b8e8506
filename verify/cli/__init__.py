"""The `resolvent` command."""

from verify.cli.app import main

__all__ = ["main"]
