"""The two ways in which a command fails: the user's input, or the program."""


class InputError(ValueError):
    """Bad input. Each line of the message names a file, a place and a cause. Exit status 2."""


class RunError(RuntimeError):
    """A failure of the program, or of the machine under it. Exit status 1."""
