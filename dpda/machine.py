"""Whether this machine can hold a process for each node."""

import contextlib
import resource
from pathlib import Path

import psutil

from coordinator.network import Network
from dpda.errors import InputError

# What a process adds, in MB. Its libraries' code is shared with the other nodes.
NODE_MB, SOLVER_MB = 25, 20
THREADS_PER_NODE = 4
SPARE_FILES = 64
ALTERNATIVES = "Use --engine memory, or spread the nodes over machines with `dpda deploy hosts`."


def check_room(network: Network) -> None:
    nodes = len(network.plans)
    solvers = sum(bool(plan.flows) for plan in network.plans.values())
    needed = nodes * NODE_MB + solvers * SOLVER_MB * (network.settings.method == "dpda")
    if needed > (free := _free_mb()):
        _refuse(nodes, f"about {needed} MB of memory, and {free} MB are free")
    # The launcher holds each node's port and the collector's connection to it.
    files = 2 * nodes + 3 * max(map(len, network.neighbours().values()), default=0) + SPARE_FILES
    if files > (limit := _raise_limit(resource.RLIMIT_NOFILE, files)):
        _refuse(nodes, f"{files} open files, and the limit (ulimit -n) is {limit}")
    threads = nodes * THREADS_PER_NODE
    if threads > (limit := _raise_limit(resource.RLIMIT_NPROC, threads)):
        _refuse(nodes, f"{threads} threads, and the limit (ulimit -u) is {limit}")


def _refuse(nodes: int, need: str) -> None:
    raise InputError(f"{nodes} node processes need {need}. {ALTERNATIVES}")


def _free_mb() -> int:
    free = psutil.virtual_memory().available
    for limit in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        with contextlib.suppress(OSError, ValueError):  # not in a container, or no limit
            free = min(free, int(Path(limit).read_text()))
    return free // 2**20


def _raise_limit(which: int, wanted: int) -> int:
    """Lift the soft limit as far towards `wanted` as the hard limit allows, and return it."""
    soft, hard = resource.getrlimit(which)
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return wanted
    soft = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    resource.setrlimit(which, (soft, hard))
    return soft
