"""The error that users can do something about."""


class InputError(ValueError):
    """Bad input. The message names the file or setting, the place in it, and the cure."""
