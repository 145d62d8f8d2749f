"""The two ways in which a command fails: the user's input, or the program."""

from node_daemon.model.rules.faults import InputError

__all__ = ["InputError", "RunError"]


class RunError(RuntimeError):
    """A failure of the program, or of the machine under it. Exit status 1."""
