"""Measuring a throughput again when a virtual machine's host has stalled it.

A shaper cannot make up for time in which it did not run, so a stall costs throughput. Nothing else
is ever tried again: a loss, a loop or a leak that shows only now and then is a race.
"""

import time

import psutil

SPOILS = 0.002  # of the time
ATTEMPTS = 5


def assert_throughput(measure, expected):
    """`measure()` must equal `expected`. An assertion that fails within it is final."""
    for _ in range(ATTEMPTS):
        began, before = time.monotonic(), stolen()
        found = measure()
        if found == expected or stolen() - before <= SPOILS * (time.monotonic() - began):
            break
    assert found == expected, f"measured {found}, and expected {expected}"


def stolen():
    return getattr(psutil.cpu_times(), "steal", 0.0)
