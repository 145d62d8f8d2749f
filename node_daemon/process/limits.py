"""The system's limits on a process. Their defaults are too low for a thousand connections."""

import resource

SPARE_FILES = 64  # for Python, ZeroMQ's own threads, logs and the live page
FILES_PER_NEIGHBOUR = 4  # a connection each way, and up to two inside a ZeroMQ socket


def raise_limit(which: int, wanted: int) -> int:
    """Lift the soft limit as far towards `wanted` as the hard limit allows, and return it."""
    soft, hard = resource.getrlimit(which)
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return wanted
    soft = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    resource.setrlimit(which, (soft, hard))
    return soft


class LimitError(OSError):
    """The system does not allow what the network needs, and trying again will not help."""


def allow_files(count: int, purpose: str) -> None:
    needed = count + SPARE_FILES
    # Twice that if allowed: a peer that dials again may leave its old connection open for a while.
    if (limit := raise_limit(resource.RLIMIT_NOFILE, 2 * needed)) < needed:
        raise LimitError(
            f"{purpose} need {needed} open files, and the hard limit (ulimit -Hn) is {limit}"
        )
