"""The one error that bad input raises, in every package."""


class InputError(ValueError):
    """Bad input. The message names the cause and, for a file, the key and the place."""
