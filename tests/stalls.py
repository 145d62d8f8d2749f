"""Measuring again when a virtual machine's host has stalled it.

A shaper cannot make up for time in which it did not run, so a stall costs packets. The limits stay
as they are, and a failure on a steady machine is final.
"""

import time

import psutil
import pytest

SPOILS = 0.002  # of the time: the tests allow losses about this small


class Stalls:
    """True if the host has taken much time from this machine since the test began."""

    def begin(self):
        self._began, self._stolen = time.monotonic(), stolen()

    def __bool__(self):
        return stolen() - self._stolen > SPOILS * (time.monotonic() - self._began)


def stolen():
    return getattr(psutil.cpu_times(), "steal", 0.0)


STALLS = Stalls()
again_if_stalled = pytest.mark.flaky(
    reruns=10, reruns_delay=10, only_rerun="AssertionError|^assert", condition=STALLS
)
